"""A checker's pocket calculator: every printed line, recomputed from its own printed numbers and units."""

import math
import re
from itertools import takewhile
from xml.etree import ElementTree

import pint
import pytest

import colcalc
from codes.checking.torsion import AGAIN
from codes.formulas.expressions import BareNumber, Symbol
from codes.formulas.workings import Line
from codes.verdict.governing import work_through
from reports.text.numbers import ratio, significant
from tests.builders import EN, box, circle, column, load, polygon, rectangle

POWERS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
NUMBER = re.compile(r"(\d+(?:\u202f\d{3})*(?:\.\d+)?)(?:\u202f×\u202f10([⁰¹²³⁴-⁹⁻]+))?(?:\u00a0([A-Za-z·/²⁴⁻¹]+))?")
ROUNDING = 5e-4  # of four significant figures


def flatten(node):
    """The markup as a Python expression, with the numbers still as printed."""
    inside = (node.text or "") + "".join(flatten(child) + (child.tail or "") for child in node)
    if node.tag == "sup":
        return f"**({inside})"
    return {"frac": "({})", "num": "({})/", "den": "({})", "radicand": "({})"}.get(node.get("class"), "{}").format(
        inside
    )


def evaluate(text):
    """The value in base units, its dimension, and how far the rounding of its numbers could move it."""
    numbers = []

    def slot(match):
        unit = (match[3] or "").replace("·", "*")
        numbers.append(
            pint.Quantity(
                float(match[1].replace("\u202f", "")) * 10.0 ** int((match[2] or "0").translate(POWERS)), unit
            )
        )
        return f"n[{len(numbers) - 1}]"

    code = NUMBER.sub(slot, text).replace("×", "*").replace("−", "-").replace(";", ",").replace("√", "sqrt")
    code = re.sub(r"\|([^|]*)\|", r"abs(\1)", code)
    names = {"sqrt": lambda x: x**0.5, "π": math.pi, "max": max, "min": min, "ln": math.log}
    exact = pint.Quantity(eval(code, names | {"n": numbers})).to_base_units()
    plain = [each.to_base_units().m for each in numbers]
    nudged = [
        eval(code, names | {"n": [v * (1 + ROUNDING * (i == j)) for j, v in enumerate(plain)]})
        for i in range(len(plain))
    ]
    return exact, sum(abs(value - exact.m) for value in nudged)


def tables(html, kind):
    for table in re.findall(rf'<table class="[^"]*{kind}.*?</table>', html, re.DOTALL):
        yield ElementTree.fromstring(re.sub("<colgroup>.*?</colgroup>", "", table))


def check_lines(html):
    checked = 0
    for row in (row for table in tables(html, "workings") for row in table.iter("tr")):
        numbers, value, compared = (row.find(f".//span[@class='{name}']") for name in ("numbers", "value", "compared"))
        where = "".join(row.itertext())
        assert not re.search("nan|∞|–|_", where), where
        if numbers is not None:
            (found, slack), (printed, own_slack) = evaluate(flatten(numbers)), evaluate(value.text)
            assert found.dimensionality == printed.dimensionality, where
            assert (
                abs(found.m - printed.m)
                <= slack + max(own_slack, 5e-4 * ("".join(row[-1].itertext())[0] == "U")) + 1e-12
            ), where
            checked += 1
        if compared is not None:
            left, relation, right = re.split(" ([≤<≥>]) ", flatten(compared))
            (left, slack), (right, more) = evaluate(left), evaluate(right)
            assert left.m == 0 or left.dimensionality == right.dimensionality, where
            assert (right.m - left.m if relation in "≤<" else left.m - right.m) >= -slack - more, where
            checked += 1
    return checked


def check_section_table(html):
    for table in tables(html, "anatomy"):
        units = [(re.findall(r"\[([^‰]*)\]", "".join(cell.itertext())) or [""])[0] for cell in table.iter("th")]
        rows = [
            [
                evaluate(f"{cell.text}\u00a0{unit}".strip())[0].m if cell.text and cell.text != "–" else 0
                for cell, unit in zip(row[1:], units[1:], strict=True)
            ]
            for row in table.find("tbody")
        ]
        *parts, total = rows
        for x, y, area, _, stress, displaced, force, Mx, My in parts:
            assert not stress or force == pytest.approx(area * (stress - displaced), rel=2e-3, abs=area * 2e4)
            assert (Mx, My) == pytest.approx((force * y, force * x), rel=2e-3, abs=1e-3)
        for n in (-3, -2, -1):
            assert total[n] == pytest.approx(
                sum(row[n] for row in parts), abs=1e-3 * sum(abs(row[n]) for row in parts) + 1e-6
            )


STRONG = rectangle(fc=65, fy=500, tie_spacing="300 mm")
SWAY = {"sway_x": True, "psi_x": (1, 2), "flexibility_x": ("fixed", 0.8), "psi_y": 1, "flexibility_y": 0.5}
ASKED = {"exposure": "XC3", "fire": 120}
COLUMNS = {
    "slender, biaxial": (column(STRONG, 7000), load(2000, (200, 250), (-120, -120))),
    "minimum moment": (column(rectangle(fy=560 - 10), 5000, creep=1.5), load(2500, 5)),
    "transition": (column(rectangle(fc=25), 3000), load(900, 500, 10, transverse_y=True)),
    "sway by Q": (column(STRONG, 4000, **SWAY), load(1500, (-80, 150), 40, Mx_sway=(-90, 100), Qx=0.2, Mx_mid=60)),
    "sway by the sums": (column(STRONG, 4000, **SWAY), load(1500, (-80, 150), sum_Pu=15000, sum_Pcx=100000)),
    "spiral, bending": (column(circle(transverse="spiral"), 4000), load(-20, 150, 60)),
    "L": (column(polygon(), 2000), load(1500, (100, -50), 80)),
    "L, slender": (column(polygon(), 5000), load(1500, (100, -50), (5, 10))),
    "L, in sway": (column(polygon(), 4000, **SWAY), load(1200, (60, -50), 30, Mx_sway=(-40, 40), Qx=0.1)),
    "oversized": (column(rectangle(bar=14, fy=500), 3000), load(1500, (100, 95), 40)),
    "heavy shear": (column(STRONG, 3500, **ASKED), load(-100, (-300, 300), (-150, 150), T=5)),
    "light ties, in fire": (column(rectangle(bar=32, fy=500), 4000, **ASKED), load(2500, (-20, 30), Vx=15, T=1)),
    "hollow": (column(box(fy=500), 4000), load(3000, (-900, 900), Vx=300, T=20)),
    "round, in shear": (column(circle(fy=500, transverse="spiral"), 3000, **ASKED), load(3000, (-20, 20), Vx=300)),
    "exposed": (column(rectangle(fy=500), 3000, exposure="moderate"), load(800, (-90, 90), (-20, 20), T=6)),
    "torsion": (column(rectangle(fy=500, tie=13), 3000), load(900, (-200, 200), (-150, 150), T=60)),
    "torsion alone": (column(rectangle(fy=500), 3000), load(-400, T=30)),
    "torsion, round": (column(circle(fy=500, transverse="spiral"), 3000), load(500, (-90, 90), T=40)),
    "torsion, hollow": (column(box(fy=500), 3000), load(1500, (-500, 500), Vx=300, T=300)),
    "torsion, a tube": (column(box(True, fy=500), 3000), load(1500, (-300, 300), T=200)),
    "torsion, an L": (column(polygon(fy=500), 2000), load(600, (-90, 90), (-40, 40), T=30)),
    "bundled": (column(rectangle(bar=20, along=(3, 3), tie=13, corner_bundle=3), 4000), load(900, (-200, 200))),
    "couplers": (column(rectangle(bar=40, tie=13, along=(3, 3)), 3000), load(900, 200)),
    "buckles": (column(length=16000), load(3500, 50)),
}
CODES = [
    {"code": "ACI 318-14", "EI": "gross"},
    {"code": "ACI 318-19"},
    {"code": "ACI 318-25", "EI": "detailed"},
    {"code": EN},
    {"code": EN, "second_order": "nominal stiffness", "national_annex": "UK"},
    {"code": EN, "second_order": "general"},
    {"code": "IS 456:2000", "least_steel_on": "area needed"},
]


def suited(post, code):
    """With an exposure that the code knows."""
    return (
        post.replace(exposure={"ACI": "weather", "EN": "XC3", "IS": "moderate"}[code.split()[0]])
        if post.exposure
        else post
    )


@pytest.mark.parametrize("units", ["SI", "US", "MKS"])
@pytest.mark.parametrize("options", CODES, ids=lambda options: " ".join(options.values()))
def test_every_printed_line_recomputes(options, units, monkeypatch):
    monkeypatch.setattr("reports.sheet.column.embedded", lambda *args, **more: "")
    for post, case in COLUMNS.values():
        result = colcalc.check(suited(post, options["code"]), case, methods="none", units=units, **options)
        if result.clause == "5.8.8.3(1)":  # nominal curvature does not serve an L
            continue
        html = result.to_html()
        assert check_lines(html) >= 10
        check_section_table(html)
        assert ("anatomy" in html) != ("The column buckles, so" in html)


@pytest.mark.parametrize("frame", ["ordinary", "intermediate", "special", "gravity"])
@pytest.mark.parametrize(("year", "units"), [(14, "MKS"), (19, "US"), (25, "SI")])
def test_every_seismic_line_recomputes(frame, year, units, monkeypatch):
    monkeypatch.setattr("reports.sheet.column.embedded", lambda *args, **more: "")
    beams = {"beams_Mn_x": "300 kN*m", "joint_share": (0.5, 1), "exposure": "weather", "drift_forces": True}
    for section in (rectangle(500, tie=13, fy=550), circle(600, 10, tie=16, fc=75)):
        cases = load(100, (-50, 50), 20), load(4500, (-90, 90), name="2")
        post = column(section, 2400, frame=frame, **beams)
        html = colcalc.check(post, cases, methods="none", code=f"ACI 318-{year}", units=units, overstrength=3).to_html()
        assert "Design shear" in html and check_lines(html) >= 40


def symbols_in(term):
    if isinstance(term, Symbol):
        yield term
    for part in (*getattr(term, "operands", ()), getattr(term, "left", None), getattr(term, "right", None)):
        yield from symbols_in(part) if part is not None else ()


def before_the_repeat(lines):
    """Under its own heading, torsion works the section's strength again, with the same symbols."""
    return takewhile(lambda line: not line.text.startswith(AGAIN), lines)


@pytest.mark.parametrize("options", CODES, ids=lambda options: " ".join(options.values()))
def test_a_symbol_has_one_value_on_a_sheet_or_one_for_each_axis(options):
    by_place = {"M_Edx", "M_Edy", "M_ux", "M_uy"}  # the design moment, at whichever place is being worked
    for post, case in COLUMNS.values():
        worked, seen, axis = (
            work_through(colcalc.check(suited(post, options["code"]), case, methods="none", **options)._outcome),
            {},
            None,
        )
        if worked is None:
            continue
        lines = [line for part in worked.parts for line in (Line(is_heading=True), *before_the_repeat(part.lines))]
        for line in (*worked.materials, *lines):
            if line.is_heading:
                axis = (re.findall(r"for M_([xy])", line.text) or [None])[0]
            for symbol in (s for part in (line.result, line.formula, line.condition) for s in symbols_in(part)):
                if isinstance(symbol, BareNumber) or symbol.name in by_place | {"(M_bow or 0)"}:
                    continue
                for other_axis, value in seen.setdefault(symbol.name, {}).items():
                    if None in (axis, other_axis) or axis == other_axis:
                        assert float(symbol) == pytest.approx(value), symbol.name
                seen[symbol.name][axis] = float(symbol)


def test_the_calculator_notices_a_wrong_line():
    html = colcalc.check(column(), load(2000, 250), methods="none").to_html()
    with pytest.raises(AssertionError, match="Critical load"):
        check_lines(html.replace("π", "3.1"))


@pytest.mark.parametrize(
    ("value", "text"),
    [(1.004, "1.004"), (1.00001, "1.001"), (1, "1.000"), (0.9996, "1.000"), (math.inf, "∞"), (None, "–")],
)
def test_a_failing_ratio_never_reads_as_one(value, text):
    assert ratio(value) == text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.65, "0.65"),
        (2000.04, "2000"),
        (-123.456, "−123.5"),
        (27805.6, "27 806"),
        (7.2e9, "7.2 × 10⁹"),
        (1.25e-5, "12.5 × 10⁻⁶"),
        (0.0021, "0.0021"),
    ],
)
def test_significant_figures(value, text):
    assert significant(value).replace("\u202f", " ") == text
