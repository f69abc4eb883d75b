"""A grown case must give the very loads that the job gives with that case's forces typed larger."""

from dataclasses import replace

import numpy as np
import pytest

from calc.plain import LoadTable
from colcalc.loading.growth import growth_of
from colcalc.loading.senses import _with_signs
from colcalc.workbook.read.job import read_job
from tests.colcalc.exports.layouts import etabs, piece, row
from tests.colcalc.loading.test_combinations import KINDS, SWAYING, book

FORCES = [
    "P",
    "other_P",
    "moments",
    "sway_moments",
    "mid_moments",
    "sustained",
    "storey_load",
    "shears",
    "torque",
    "shear_is_exact",
]
HEADERS = ["P [kN]", "Mx bottom [kNm]", "Mx top [kNm]", "My top [kNm]", "Mx mid [kNm]", "Vx [kN]", "T [kNm]"]
TYPED = {
    "G": [600, 10, -20, 5, None, 4, 1, 9000],
    "Use": [300, 5, -10, -8, 30, None, -2, 4000],
    "Gust": [40, 50, -50, 12, None, None, None, None],
}
EXPORTED = {"G": (600, (10, -5, -20)), "Use": (300, (5, 25, -10)), "Gust": (40, (50, 5, 45))}


def typed(name, factor, _):
    def forces(case):
        return [each and each * (factor if case == name else 1) for each in TYPED[case]]

    return [["Column", "Case", *HEADERS, "Sum Pu [kN]"], *(["K", case, *forces(case)] for case in TYPED)]


def exported(name, factor, kind):
    rows = []
    for case, (P, moments) in EXPORTED.items():
        scale = factor if case == name else 1
        more = {"kind": "LinRespSpec", "step": "Max"} if (case, kind) == ("Gust", "spectrum") else {"kind": "LinStatic"}
        rows += piece("L1/K", case, P * scale, tuple(scale * each for each in moments), **more)
    return etabs(*rows)


def column_of(tmp_path, loads, kind="wind", cells=SWAYING):
    job = read_job(book(tmp_path, row(**cells), Loads=loads, Cases=[*KINDS[:3], ["Gust", kind]]))
    assert job.remarks.faults == ()
    return job.columns[0]


def grown(entered, name, factor, is_unfactored=True):
    cases = np.arange(len(entered.loads))
    return growth_of(entered.column, entered.loads, name, is_unfactored).at(cases, np.full(len(cases), factor))


@pytest.mark.parametrize("source", [typed, exported])
@pytest.mark.parametrize(
    ("name", "kind", "cells"),
    [("G", "wind", SWAYING), ("Use", "spectrum", {}), ("Gust", "wind", {}), ("Gust", "spectrum", SWAYING)],
)
def test_an_unfactored_case_grows_as_if_it_were_typed_larger(source, name, kind, cells, tmp_path):
    found = grown(column_of(tmp_path, source(name, 1, kind), kind, cells), name.lower(), 2.5)
    expected = column_of(tmp_path, source(name, 2.5, kind), kind, cells).loads
    assert found.names.tolist() == expected.names.tolist()
    for force in FORCES:
        assert getattr(found, force) == pytest.approx(getattr(expected, force), nan_ok=True, abs=1e-3), force


def test_the_stability_index_grows_with_the_storeys_load(tmp_path):
    entered = column_of(tmp_path, typed("", 1, None))
    by_storey = [1, (10800 + 2 * 6400) / (10800 + 6400), (10800 + 2 * 4000) / (10800 + 4000)]
    assert grown(entered, "Use", 2).stability_index[0] == pytest.approx(0.1 * np.array(by_storey))
    assert grown(entered, "Gust", 2).stability_index[0] == pytest.approx([0.1] * 3)
    assert grown(entered, "P", 2).stability_index[0] == pytest.approx([0.2] * 3)
    assert grown(entered, "B", 2, is_unfactored=False).stability_index[0] == pytest.approx([0.1, 0.2, 0.1])
    by_column = [1, (720 + 2 * 480) / 1200, (720 + 2 * 300) / 1020]
    found = grown(column_of(tmp_path, exported("", 1, "wind")), "Use", 2)
    assert found.stability_index[0] == pytest.approx(0.1 * np.array(by_column))


def test_a_combination_grows_in_every_sense_of_its_spectrum(tmp_path):
    entered = column_of(tmp_path, typed("", 1, None), "spectrum")
    ratios = grown(entered, "C", 2, is_unfactored=False).P / entered.loads.P
    assert ratios.tolist() == [1, 1, *[2] * 8]


def test_a_case_grows_in_each_sense_in_which_an_unsymmetrical_column_is_checked(tmp_path):
    def turned(factor):
        entered = column_of(tmp_path, exported("Use", factor, "wind"))
        return replace(entered, loads=LoadTable.join([entered.loads, _with_signs(entered.loads, (-1, 1))]))

    found, expected = grown(turned(1), "Use", 3), turned(3).loads
    assert found.moments == pytest.approx(expected.moments)
    assert found.mid_moments == pytest.approx(expected.mid_moments, nan_ok=True)
