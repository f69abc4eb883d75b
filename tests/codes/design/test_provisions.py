"""`design` provides for torsion, splices and bundles, and never gains a pass by leaving a check out."""

import pytest

import colcalc
from tests.builders import ACI, EN, GRADES, IS, quick_run, write_book
from tests.colcalc.exports.layouts import columns_sheet, row


def designed(tmp_path, cells, forces, code=ACI, project=(), **options):
    """The design of a 3 m column, and the run of the workbook that it writes. `forces` are P, ±Mx and T."""
    blank = dict.fromkeys(("Tie [mm]", "Bar [mm]", "Bars along b", "Bars along h"))
    grades = dict(zip(("fc [MPa]", "fy [MPa]"), GRADES[code], strict=True))
    P, M, T = forces
    sheets = {
        "Project": [["Code", code], *project],
        "Columns": columns_sheet([row(length=3) | blank | grades | cells]),
        "Loads": [["Column", "Case", "P [kN]", "Mx bottom [kNm]", "Mx top [kNm]", "T [kNm]"], ["K", "U", P, M, -M, T]],
    }
    options = {"jobs": 1, "nonlinear": False, "bars": "16, 20, 25, 32"} | options
    result = colcalc.design(write_book(tmp_path / "job.xlsx", sheets), tmp_path / "out", **options)
    return result["K"], quick_run(result.workbook)["K"]


def test_a_heavily_loaded_column_takes_a_splice_that_works(tmp_path):
    """0.52 (29.75 (Ag − As) + 420 As) is 4000 kN at 4.7 % of steel, which is too much to lap at one level."""
    design, run = designed(tmp_path, {"Length [m]": 2.5}, (4000, 10, None))
    assert (design.status, run.status) == ("pass", "pass")
    assert run.ties.splice in ("staggered lap", "coupler") and design.conditions
    assert designed(tmp_path, {"Splice": "lap"}, (4000, 10, None))[0].status == "fail"


@pytest.mark.parametrize("code", [ACI, EN, IS])
@pytest.mark.parametrize(
    "cells", [{"b [mm]": 500, "h [mm]": 500}, {"Shape": "circle", "b [mm]": None, "h [mm]": None, "Diameter [mm]": 600}]
)
def test_a_torque_takes_more_steel_and_the_run_agrees(code, cells, tmp_path):
    (plain, _), (twisted, run) = (
        designed(tmp_path, cells | {"Tie [mm]": 12}, (300, 200, T), code, bars="20") for T in (None, 70)
    )
    assert (twisted.status, run.status, run.checks["torsion"].status) == ("pass", "pass", "pass")
    assert twisted.after.mass_kg > plain.after.mass_kg


def test_a_torque_that_crushes_the_section_is_named(tmp_path):
    design, _ = designed(tmp_path, {"Tie [mm]": 12}, (300, 20, 150), bars="25", sizes="400")
    assert design.status == "fail" and "too small for the torsion" in " ".join(design.messages)


def test_a_size_is_not_chosen_for_being_outside_the_fire_check(tmp_path):
    cells = {"b [mm]": None, "h [mm]": None, "Cover [mm]": 30, "Fire": 180}
    design, run = designed(tmp_path, cells, (900, 30, None), EN, sizes="250, 300, 350, 400, 450, 500")
    assert (design.status, run.checks["fire"].status) == ("pass", "pass")


def test_a_size_is_chosen_to_meet_the_table_for_fire(tmp_path):
    cells = {"b [mm]": None, "h [mm]": None, "Cover [mm]": 70, "Fire": 180}
    design, run = designed(tmp_path, cells, (300, 5, None), sizes="300, 350")  # 12 in. is 304.8 mm
    assert (design.status, run.checks["fire"].utilisation) == ("pass", pytest.approx(75 / 80))
    assert design.cells["b"] == "350 mm"


def test_a_check_that_no_cage_could_have_stops_it_unless_it_is_taken_on(tmp_path):
    assert designed(tmp_path, {"Fire": 360}, (900, 30, None))[0].status == "not checked"
    design, run = designed(tmp_path, {"Fire": 360, "Checked elsewhere": "fire"}, (900, 30, None))
    assert (design.status, run.status) == ("pass", "pass")


def test_a_bundle_and_the_ties_along_the_lap_are_kept(tmp_path):
    design, run = designed(tmp_path, {"Corner bundle": 2, "Lap tie spacing [mm]": 90}, (1500, 150, None))
    ties = run.to_dict()["ties"]
    assert (design.status, run.status, ties["lap_spacing"], ties["splice"]) == ("pass", "pass", 90, "staggered lap")


def test_the_overstrength_is_named_where_it_would_save_the_size(tmp_path):
    cells = {"b [mm]": 400, "h [mm]": 1000, "Length [m]": 1.6, "Tie [mm]": 13, "Frame": "ordinary", "Sway x": "no"}
    design, _ = designed(tmp_path, cells, (3000, 100, None), bars="32", sizes="400")
    assert design.status == "fail" and "Overstrength given on Project" in " ".join(design.messages)
    assert designed(tmp_path, cells, (3000, 100, None), project=[["Overstrength", 3]], bars="32")[1].status == "pass"


@pytest.mark.parametrize("size", [{}, {"b [mm]": None, "h [mm]": None}])
def test_a_dcm_column_with_no_behaviour_factor_is_asked_for_that_and_not_for_another_size(tmp_path, size):
    found, _ = designed(tmp_path, {"Frame": "DCM"} | size, (1500, 100, 0), EN)
    assert found.status == "not checked"
    assert ["needs q0, T1 and TC" in each for each in found.messages] == [True]
