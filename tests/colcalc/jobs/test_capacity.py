"""Spare capacity, against hand calculations and against a plain scan with `check`."""

import math
import re

import numpy as np
import openpyxl
import pytest
from typer.testing import CliRunner

import colcalc
from codes.capacity.scan import ONE, Scan, ladder
from colcalc import InputError
from colcalc.cli.commands import app
from tests.builders import (
    ACI,
    EN,
    GRADES,
    IS,
    JOB_UTILISATIONS,
    ROOT,
    both_ways,
    caged,
    column,
    job_sheets,
    load,
    verdict,
    write_book,
)
from tests.colcalc.exports.layouts import row
from tests.colcalc.loading.test_combinations import KINDS, LOADS, book

BLANK_LEGS = {"legs_along_b": None, "legs_along_h": None}
BARS = 8 * math.pi * 12.5**2
AXIAL_CAP = 0.8 * 0.65 * (0.85 * 35 * (500**2 - BARS) + 420 * BARS) / 1e3  # of `caged`, by ACI 318, 22.4.2


def just_below(value):
    return pytest.approx(value * (1 - 6e-4) - 5e-4, abs=6e-4 * value + 5e-4)


class Seeded:
    """A column, and its check at any factor with given ties, made by the public names alone."""

    def __init__(self, seed):
        random = np.random.default_rng(seed)
        self.code, self.grow = (ACI, EN, IS)[seed % 3], ("all", "P", "1")[seed // 3 % 3]
        b = int(random.choice([350, 450, 550]))
        self.section = {"b": b, "h": b + 100, "bar": 25 if b < 550 else 32, "code": self.code}
        self.length, self.inputs = b * random.uniform(5, 16), {}
        self.Q = 0.05 if seed % 4 == 3 else None
        if self.Q:
            self.inputs, self.length = {"sway_x": True, "kx": 1.2}, 0.7 * self.length
        elif self.code == EN and seed % 2:
            self.inputs, self.length = {"fire": "90 min"}, 2500
        sizes = np.array([1.2, 1.2, 0.4, 0.4]) * b**3 / 1e6 * (0.1 if "fire" in self.inputs else 1)
        P = b * (b + 100) * GRADES[self.code][0] / 1e3 * random.uniform(0.03, 0.3, 2)
        self.forces = [(each, *(random.uniform(-1, 1, 4) * sizes), random.uniform(0, 0.9) * b**2 / 1e3) for each in P]

    def column(self, ties=None):
        cells, inputs = dict(BLANK_LEGS), self.inputs
        if ties:
            cells = {"legs_along_b": ties.legs_along_b, "legs_along_h": ties.legs_along_h}
            spacings = {"tie_spacing": ties.spacing, "end_tie_spacing": ties.end_spacing}
            spacings["lap_tie_spacing"] = ties.lap_spacing
            cells |= {name: each.m_as("mm") for name, each in spacings.items() if each is not None}
            inputs = inputs | {"splice": ties.splice}
        return column(caged(**self.section, **cells), self.length, **inputs)

    def loads(self, factor=1.0):
        made = []
        for n, (P, *others) in enumerate(self.forces):
            on_P = factor if self.grow in ("all", "P", str(n)) else 1
            a, b, c, d, V = np.array(others) * (1 if self.grow == "P" else on_P)
            storey = {"Qx": self.Q * on_P} if self.Q else {}
            made.append(load(P * on_P, (a, b), (c, d), str(n), Vy=V, **storey))
        return made

    def passes(self, factor, ties):
        result = verdict(self.column(ties), *self.loads(factor), code=self.code)
        return result.status == "pass" and (ties.lap_length is None or result.ties.lap_length <= ties.lap_length)


@pytest.mark.parametrize("seed", range(12))
def test_the_factor_passes_a_little_more_fails_and_nothing_fails_before(seed):
    each = Seeded(seed)
    found = colcalc.capacity(each.column(), each.loads(), each.code, grow=each.grow)
    ties, start = found.given.ties, 1 if found.status == "pass" else 0.2 * found.factor
    assert found.factor > 0
    assert not each.passes(found.factor * 1.001 + 0.001, ties)
    assert [f for f in np.linspace(start, found.factor, 16) if not each.passes(f, ties)] == []


@pytest.mark.parametrize("P", [2000, 6000])
def test_a_stocky_column_reaches_its_axial_cap_from_below_or_above(P):
    found = colcalc.capacity(column(caged(), 2000), [load(100, name="light"), load(P, name="heavy")])
    assert found.factor == just_below(AXIAL_CAP / P)
    assert found.nonlinear_factor == just_below(AXIAL_CAP / P)
    assert (found.check, found.case, found.status) == ("bending", "heavy", "pass" if P < AXIAL_CAP else "fail")
    assert found.at_factor.status == "pass"


def test_a_slender_column_carries_less_than_its_load_over_its_utilisation():
    slender, loads = column(caged(), 7500), load(700, 130)
    found = colcalc.capacity(slender, loads)
    assert 1 < found.factor < 0.95 / found.given.utilisation
    analysis = colcalc.check(slender, loads, methods="nonlinear").cases[0].methods["nonlinear"]
    assert found.nonlinear_factor == just_below(1 / analysis.utilisation)


def test_chosen_ties_are_not_chosen_again():
    squat = column(caged(**BLANK_LEGS), 2000)
    found = colcalc.capacity(squat, load(1500, both_ways(20), Vy=280))
    assert found.check == "shear"
    assert found.at_factor.ties == found.given.ties
    more = 1.05 * found.factor
    assert verdict(squat, load(1500 * more, both_ways(20 * more), Vy=280 * more)).status == "pass"
    assert found.conditions[0].startswith("Build the ties as")


def test_a_compression_lap_is_too_short_once_a_bar_is_in_tension():
    slender = column(caged(), 6000)
    found = colcalc.capacity(slender, load(900, 25))
    assert (found.check, found.case) == ("laps", None)
    assert "is too short" in found.messages[0]
    laps = [verdict(slender, load(900 * f, 25 * f)).ties.lap_length for f in (1, found.factor, found.factor + 0.005)]
    assert laps[0] == laps[1] < laps[2]


def test_a_failure_between_two_rungs_is_found_before_a_later_one():
    def trial(_, factors):
        utilisation = np.where(factors < 1250, 0.5, np.maximum(1.02 - (factors - 1250) / 1000, factors / 3000))
        return utilisation > 1, utilisation

    assert Scan(trial, 1, 100).first_failure(ladder(ONE, 9000, 0.1), looks_between=True).passing == 1249


def test_a_column_that_needs_more_compression_says_so():
    bent = column(caged(), 2000, splice="none")
    found = colcalc.capacity(bent, load(6000, 380), grow="P")
    assert 0 < found.factor < 1
    assert verdict(bent, load(6, 380)).status == "fail"
    assert verdict(bent, load(6000 * found.factor, 380)).status == "pass"
    assert "Much less load fails too" in " ".join(found.messages)


def test_a_column_that_fails_at_any_load_is_not_checked_or_never_fails():
    wide = colcalc.capacity(column(caged(tie_spacing=600), 2000), load(500))
    assert (wide.factor, wide.check, wide.at_factor) == (0, "detailing", None)
    assert wide.nonlinear_factor == just_below(AXIAL_CAP / 500)
    refused = colcalc.capacity(column(caged(), 2000, kx=2), load(500))
    assert (refused.factor, refused.status, refused.messages) == (None, "not checked", refused.given.messages)
    idle = colcalc.capacity(column(caged(), 2000), load(0, 50), grow="P")
    assert (idle.factor, idle.check) == (1000, None)


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ({"grow": "Live"}, "Give 'all', 'P', or one of these: 1"),
        ({"grow": 1.5}, "Give 'all', 'P'"),
        ({"column": "job.xlsx"}, "use job_capacity"),
        ({"loads": 500}, "A Load is needed"),
        ({"methods": "all"}, "Leave it out"),
    ],
)
def test_a_wrong_argument_says_what_to_pass(arguments, advice):
    with pytest.raises(InputError, match=advice):
        colcalc.capacity(**{"column": column(), "loads": load(500)} | arguments)


def test_an_unfactored_case_grows_in_its_combinations(tmp_path):
    def status(factor):
        more = [*LOADS[:2], [*LOADS[2][:2], *(factor * each for each in LOADS[2][2:])], LOADS[3]]
        return colcalc.run(book(tmp_path, row(Splice="none"), Loads=more), methods="none", jobs=1).status

    (found,) = colcalc.job_capacity(book(tmp_path, row(Splice="none")), grow="Use", jobs=1)
    assert (found.case, status(found.factor), status(found.factor * 1.002)) == ("B", "pass", "fail")
    assert found.grown.startswith("Use grows in every combination")


def test_a_case_that_came_factored_is_not_left_behind_in_silence(tmp_path):
    workbook = book(tmp_path, Loads=[*LOADS, ["K", "Impact", 900, 5, 5]], Cases=[*KINDS, ["Impact", "combination"]])
    result = colcalc.job_capacity(workbook, grow="Use", jobs=1)
    assert (result.factor, result.exit_code) == (None, 2)
    assert result["K"].messages[0].startswith("Impact came factored")


def test_the_command_prints_a_table_and_writes_a_workbook(tmp_path):
    sheets = job_sheets()
    sheets["Columns"].append(["=C3", "rectangle", "wide"])
    workbook, out = write_book(tmp_path / "job.xlsx", sheets), tmp_path / "out"
    ran = CliRunner().invoke(app, ["capacity", str(workbook), "--out", str(out), "--jobs", "1"])
    headers, *rows = openpyxl.load_workbook(out / "capacity.xlsx")["Capacity"].values
    records = {each[0]: dict(zip(headers, each, strict=True)) for each in rows}
    assert ran.exit_code == 2
    assert [each["Status"] for each in records.values()] == ["pass", "pass", "not checked"]
    assert f"{records['C1']['Factor']:.3f}" in ran.output
    assert records["C1"]["Factor"] <= 1.001 / JOB_UTILISATIONS["C1"]


def test_the_manuals_example_runs():
    names = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs/capacity.md").read_text("utf-8"), re.DOTALL)[1], names)
    assert names["result"].factor > 1
    assert names["result"].at_factor.highest_utilisation == pytest.approx(1, abs=0.005)
