"""4.4.1: cover for bond and durability."""

import re
from dataclasses import dataclass

from calc.units import LENGTH
from codes.checking.departures import judge_cover
from codes.checking.subject import Subject
from codes.en1992.parameters import Parameters
from codes.formulas.expressions import Constant, Symbol, Term, greatest
from codes.formulas.workings import NOT_CHECKED, Workings


@dataclass(frozen=True)
class _ExposureClass:
    covers: tuple[int, ...]  # Table 4.4N, in mm, for S1 to S6
    strong_from: int  # Table 4.3N: the fck that earns one structural class


_XC2 = _ExposureClass((10, 15, 20, 25, 30, 35), 35)
_XD1 = _ExposureClass((20, 25, 30, 35, 40, 45), 40)
_XD3 = _ExposureClass((30, 35, 40, 45, 50, 55), 45)
CLASSES = {
    "X0": _ExposureClass((10, 10, 10, 10, 15, 20), 30),
    "XC1": _ExposureClass((10, 10, 10, 15, 20, 25), 30),
    "XC2": _XC2,
    "XC3": _XC2,
    "XC4": _ExposureClass((15, 20, 25, 30, 35, 40), 40),
    "XD1": _XD1,
    "XD2": _ExposureClass((25, 30, 35, 40, 45, 50), 40),
    "XD3": _XD3,
    "XS1": _XD1,
    "XS2": _ExposureClass((25, 30, 35, 40, 45, 50), 45),
    "XS3": _XD3,
}
_MIX_ONLY = re.compile("XF[1-4]|XA[1-3]")  # these bear on the concrete's mix (4.4.1.2(12))


def check(s: Subject, w: Workings) -> Term | None:
    p, geometry, tie = Parameters.of(s.code), s.section.geometry, s.section.tie
    durable = _for_durability(p, s, w)
    if durable is None:
        return None
    to_bars = Symbol("c_bars", geometry.bar_covers.min().round(9), LENGTH)
    largest = Symbol("φ_max" if geometry.largest_bundle == 1 else "φ_eq", geometry.bundled.bar_diameters.max(), LENGTH)
    covers = [(nominal_cover(p, largest, durable, "bars", w), to_bars)]
    if tie:
        to_links = Symbol("c_links", max(float(to_bars) - tie.diameter, 0), LENGTH)
        covers.append((nominal_cover(p, Symbol("φ_w", tie.diameter, LENGTH), durable, "links", w), to_links))
    U = judge_cover(s, "4.4.1", covers, "The cover is less than the nominal cover", w, cited="4.4.1.1")
    w.find(NOT_CHECKED, "4.4.1", "Cover to the links is not checked. Give Tie", tie is None)
    return U


def nominal_cover(p: Parameters, size: Symbol, durable: Symbol, what: str, w: Workings) -> Symbol:
    """(4.1) and (4.2), with aggregate up to 32 mm."""
    least_cover = greatest(size, durable, Constant(10, "mm", LENGTH))
    return w.let(
        "(4.1), (4.2)",
        f"Nominal cover to the {what}",
        f"c_nom,{what}",
        least_cover + Symbol("Δc_dev", p.cover_deviation, LENGTH),
        LENGTH,
    )


def classes_in(text: str) -> list[str] | None:
    """The exposure classes in "XC4, XF1" or "XC3/4" that bear on the cover. None if any is not known."""
    spelt_out = re.sub(r"(X[A-Z])(\d) ?/ ?(?=\d)", r"\1\2 \1", text.upper().replace("XO", "X0"))
    names = [name for name in re.split(r"[\s,;/+&]+", spelt_out) if name and not _MIX_ONLY.fullmatch(name)]
    return names if set(names) <= set(CLASSES) else None


def _for_durability(p: Parameters, s: Subject, w: Workings) -> Symbol | None:
    """4.4.1.2(5)."""
    asked = s.column.inputs
    if asked.durability_cover is not None:
        return w.state("4.4.1.2(5)", "For durability, as given", "c_min,dur", asked.durability_cover, LENGTH)
    names = classes_in(asked.exposure or "")
    if not names:
        w.find(
            NOT_CHECKED, "4.4.1.2", f"Cover is not checked: no class given sets it. Add one of: {', '.join(CLASSES)}"
        )
        return None
    if p.national_annex == "UK":
        text = "Cover is not checked: the UK annex takes cmin,dur from BS 8500. Give Durability cover"
        w.find(NOT_CHECKED, "4.4.1.2", text)
        return None

    def structural_class(name: str) -> int:
        return 4 + 2 * (p.design_life > 50) - (round(s.section.fc, 6) >= CLASSES[name].strong_from)

    def cover(name: str) -> int:
        return CLASSES[name].covers[structural_class(name) - 1]

    worst = max(names, key=cover)
    text = (
        f"For {worst} in class S{structural_class(worst)}: {p.design_life:g} years, and the strength's credit if earned"
    )
    return w.state("Tables 4.3N, 4.4N", text, "c_min,dur", cover(worst), LENGTH)
