import numpy as np
import pytest

import colcalc
from codes.register import design_code
from colcalc.loading.kinds import is_dead_only, kind_by_name
from colcalc.workbook.read.job import read_job
from tests.builders import EN, quick_run, said, write_book
from tests.colcalc.exports.layouts import columns_sheet, etabs, old_etabs, piece, row, run_model, table, written

LOADS = [
    ["Column", "Case", "P [kN]", "Mx bottom [kNm]", "Mx top [kNm]"],
    ["K", "G", 600, 10, -20],
    ["K", "Use", 300, 5, -10],
    ["K", "Gust", 40, 50, -50],
]
KINDS = [["Case", "Kind"], ["G", "dead"], ["Use", "live"], ["Gust", "wind"]]
FACTORS = [["Combination", "G", "Use", "Gust"], ["A", 1.4], ["B", 1.2, 1.6], ["C", 1.2, 1, -1]]
SWAYING = {"Sway x": "yes", "kx": 1.2, "Qx": 0.1}


def book(tmp_path, own=None, **changes):
    sheets = {
        "Columns": columns_sheet([own or row()]),
        "Loads": LOADS,
        "Combinations": FACTORS,
        "Cases": KINDS,
    } | changes
    return write_book(tmp_path / "job.xlsx", {name: rows for name, rows in sheets.items() if rows})


def loads_of(workbook, *more):
    job = read_job(workbook, *more)
    assert job.remarks.faults == ()
    return job.columns[0].loads


def exported(kind="LinStatic"):
    return [each for _, case, P, *M in LOADS[1:] for each in piece("L1/K", case, P, M, kind=kind)]


@pytest.mark.parametrize("source", ["typed", etabs, old_etabs])
def test_forces_sustained_share_and_sway_part_by_hand(source, tmp_path):
    workbook = book(tmp_path, row(**SWAYING), **({} if source == "typed" else {"Loads": source(*exported())}))
    loads = loads_of(workbook)
    assert loads.names.tolist() == ["A", "B", "C"]
    assert pytest.approx([840, 1200, 980]) == loads.P / 1e3
    assert loads.sustained == pytest.approx([1, 720 / 1200, 720 / 980])
    assert loads.moments[0] / 1e6 == pytest.approx(np.array([[14, 20, 17], [-28, -40, -34]]))
    assert loads.sway_moments[0] / 1e6 == pytest.approx(np.array([[0, 0, -50], [0, 0, 50]]), abs=1e-9)
    assert np.isnan(loads.sway_moments[1]).all()
    assert loads.seismic.tolist() == [0, 0, 0]
    assert loads.sources[2].startswith("1.2 G + 1 Use − 1 Gust")


def test_a_braced_column_takes_the_whole_moment_and_is_checked(tmp_path):
    workbook = book(tmp_path)
    assert loads_of(workbook).moments[0, :, 2] / 1e6 == pytest.approx([-33, 16])
    assert quick_run(workbook).exit_code == 0


def test_a_live_load_may_be_partly_sustained(tmp_path):
    kinds = [["Case", "Kind", "Sustained"], *KINDS[1:2], ["Use", "live", 0.25], KINDS[3]]
    assert loads_of(book(tmp_path, Cases=kinds)).sustained[1] == pytest.approx((720 + 120) / 1200)


@pytest.mark.parametrize("source", ["typed", "exported"])
def test_a_spectrum_acts_in_both_senses_in_single_curvature(source, tmp_path):
    rows = exported()[:4] + piece("L1/K", "Gust", 40, (50, 0, 50), kind="LinRespSpec", step="Max")
    changes = (
        {"Cases": [*KINDS[:3], ["Gust", "spectrum"]]}
        if source == "typed"
        else {"Loads": etabs(*rows), "Cases": KINDS[:3]}
    )
    loads = loads_of(book(tmp_path, **changes)).take(np.arange(2, 6))
    found = {(round(P / 1e3), *np.round(ends / 1e6)) for P, ends in zip(loads.P, loads.end_moments[0].T, strict=True)}
    assert found == {(1020 + dP, 17 + dM, -34 + dM) for dP in (40, -40) for dM in (50, -50)}
    assert loads.seismic.tolist() == [1] * 4
    assert np.isnan(loads.mid_moments).all()
    assert loads.shears[1] / 1e3 == pytest.approx([(51 + 100) / 3.5] * 4)


def test_typed_shears_add_by_size_and_a_blank_one_comes_from_its_moments(tmp_path):
    loads = [[*LOADS[0], "Vy [kN]"], *LOADS[1:3], [*LOADS[3], 30]]
    shears = loads_of(book(tmp_path, Loads=loads)).shears[1] / 1e3
    assert np.isnan(shears[:2]).all()
    assert shears[2] == pytest.approx(30 + 51 / 3.5)


def test_a_typed_side_load_is_added_to_the_worse_end(tmp_path):
    loads = [[*LOADS[0], "Mx mid [kNm]"], *LOADS[1:3], ["K", "Gust", 0, 0, 0, 60]]
    assert loads_of(book(tmp_path, Loads=loads)).mid_moments[0, 2] / 1e6 == pytest.approx(-60 - 34)


def test_each_step_of_a_case_makes_a_combination(tmp_path):
    title, headers, units, *rows = etabs(*exported(), *piece("L1/K", "Gust", -40, (9, 9), kind="LinStatic"))
    steps = [[*each, None if each[3] != "Gust" else 1 + (n > 5)] for n, each in enumerate(rows)]
    loads = loads_of(book(tmp_path, Loads=[title, [*headers, "Step Number"], units, *steps]))
    assert dict(zip(loads.names[2:], loads.P[2:], strict=True)) == {"C (Gust step 1)": 980e3, "C (Gust step 2)": 1060e3}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"Loads": [*LOADS, ["K", "Finishes", 200, 0, 0]]}, "'Finishes' is in no combination"),
        (
            {"Loads": etabs(*exported(), *piece("L1/K", "SDL", 9, (0, 0), kind="LinStatic"))},
            "'SDL' is in no combination",
        ),
        ({"Combinations": None}, "'G' is in no combination"),
        ({"Combinations": [["Name", *FACTORS[0][1:]], *FACTORS[1:]], "Cases": None}, "lacks the header Combination"),
        ({"Combinations": [["Combination", "D", "L"], ["A", 1.2, 1.6]], "Cases": None}, "'D' is no case of the loads"),
        ({"Combinations": [*FACTORS, ["D", "1.2x"]]}, "Combinations!B5"),
        ({"Combinations": [*FACTORS, [None, 1.2, 1.6]]}, "needs a name"),
        ({"Combinations": [*FACTORS, ["D"]]}, "needs a name, and a factor"),
        ({"Combinations": [*FACTORS, ["a", 1.5]]}, "Rename one"),
        ({"Combinations": [*FACTORS, ["D", 1.2, None, None, 1.6]]}, "no case above it"),
        ({"Combinations": [[*FACTORS[0], "g"], ["A", 1, 1, 1, 0.4]]}, "two headers"),
        ({"Loads": [*LOADS, LOADS[1]]}, "more than once"),
        ({"Loads": [LOADS[0], *LOADS[2:], ["J", *LOADS[1][1:]]]}, "no dead load"),
        ({"Cases": [*KINDS[:3], ["Gust", "not used"]]}, "marked not used, but it has factors"),
        ({"Cases": [*KINDS[:3], ["Gust", "breeze"]]}, "'breeze' is not a choice"),
        ({"Loads": [[*LOADS[0], "Qx"], *LOADS[1:3], [*LOADS[3], 0.1]]}, "not those of an unfactored case"),
    ],
)
def test_no_unfactored_load_is_dropped_or_checked_as_it_stands(changes, message, tmp_path):
    result = quick_run(book(tmp_path, **changes))["K"]
    assert result.status == "not checked"
    assert message in said(result)


def test_a_factored_case_may_stand_among_unfactored_ones(tmp_path):
    changes = {"Loads": [*LOADS, ["K", "Impact", 900, 0, 0]], "Cases": [*KINDS, ["Imp*", "combination"]]}
    assert loads_of(book(tmp_path, **changes)).names.tolist() == ["Impact", "A", "B", "C"]


def test_a_sheet_of_factors_that_is_only_a_record_changes_nothing(tmp_path):
    job = quick_run(book(tmp_path, Loads=[LOADS[0], ["K", "A", 840, 14, -28]], Cases=None))
    assert (job.exit_code, len(job["K"].cases)) == (0, 1)
    assert "Combinations is not used" in " ".join(job.warnings)


def test_a_case_of_unknown_kind_is_taken_at_its_worst(tmp_path):
    kinds = [*KINDS[:2], ["Gust", "seismic"]]
    workbook = book(tmp_path, row(Frame="special"), Cases=kinds)
    loads = loads_of(workbook)
    assert (loads.sustained[1], loads.seismic.tolist()) == (1, [0, 1, 1])
    assert "The kind of Use is not known" in " ".join(quick_run(workbook).warnings)


PATTERNS = table(
    "Load Pattern Definitions",
    "Name|Type|Self Weight Multiplier",
    *(("G", "Super Dead", 1), ("Use", "Reducible Live", 0), ("Gust", "Seismic", 0)),
)


def definitions(*rows):
    return table("Load Combination Definitions", "Name|Type|Load Name|SF", *rows)


SUMS = [
    ("Gravity", "Linear Add", "G", 1.2),
    (None, None, "Use", 1),
    ("C", "Linear Add", "Gravity", 1),
    ("C", None, "Gust", -1),
]


def model_loads(tmp_path, rows, *defined, cases=()):
    model = write_book(tmp_path / "model.xlsx", {"F": etabs(*rows), "P": PATTERNS, "D": definitions(*defined)})
    job = read_job(write_book(tmp_path / "job.xlsx", {"Columns": columns_sheet([row(**SWAYING)])}), model, cases)
    return job.columns[0]


@pytest.mark.parametrize("ready_made", [[], piece("L1/K", "C", 980, (-33, 16))])
def test_the_models_own_combinations_are_made_or_explained(ready_made, tmp_path):
    loads = model_loads(tmp_path, exported() + ready_made, *SUMS, cases=["C"]).loads
    assert (loads.names.tolist(), loads.seismic.tolist()) == (["C"], [1])
    assert loads.sustained == pytest.approx([720 / 980])
    assert loads.sway_moments[0, :, 0] / 1e6 == pytest.approx([-50, 50])


def test_a_definition_that_the_forces_belie_is_not_trusted(tmp_path):
    entered = model_loads(tmp_path, exported() + piece("L1/K", "C", 1500, (-33, 16)), *SUMS, cases=["C"])
    assert (entered.loads.P[0], np.isnan(entered.loads.sustained[0])) == (1500e3, True)
    assert "is not the sum that the model defines" in " ".join(entered.warnings)


def test_an_envelope_inside_a_sum_gives_each_of_its_choices(tmp_path):
    either = [("E", "Envelope", "Gust", 1), ("E", None, "Gust", -1), ("U", "Linear Add", "G", 1.2), ("U", None, "E", 1)]
    assert sorted(model_loads(tmp_path, exported(), *either, cases=["U"]).loads.P / 1e3) == pytest.approx([680, 760])


def test_a_combination_that_cannot_be_made_stops_the_job(tmp_path):
    assert (
        "U cannot be made, as it is not a plain sum"
        in model_loads(tmp_path, exported(), ("U", "SRSS", "G", 1)).faults[0]
    )
    assert "the force table lacks Snow" in model_loads(tmp_path, exported(), ("U", "Linear Add", "Snow", 1)).faults[0]


def test_an_envelope_of_combinations_that_are_checked_is_left_out(tmp_path):
    rows = piece("L1/K", "C", 980, (-33, 16))
    rows += [each for step in ("Max", "Min") for each in piece("L1/K", "All", 980, (-33, 16), step=step)]
    assert model_loads(tmp_path, rows, *SUMS, ("All", "Envelope", "C", 1)).loads.names.tolist() == ["C"]


def test_ready_made_combinations_take_their_sustained_share_from_cases_or_from_dead_load_alone(tmp_path):
    rows = [each for name in ("1.4D", "DCon1", "DCon2", "ULS") for each in piece("L1/K", name, 900, (9, 9))]
    cases = [["Case", "Sustained", "Seismic"], ["DCon*", 0.8, "no"], ["DCon2", 0.3, "yes"]]
    loads = loads_of(book(tmp_path, Loads=etabs(*rows), Combinations=None, Cases=cases))
    assert loads.sustained == pytest.approx([1, 0.8, 0.3, np.nan], nan_ok=True)
    assert loads.seismic == pytest.approx([np.nan, 0, 1, np.nan], nan_ok=True)


def test_identical_max_and_min_rows_are_one_concurrent_case(tmp_path):
    twice = [each for step in ("Max", "Min") for each in piece("L1/K", "U", 1500, (110, -100), (20, -20), step=step)]
    results = [
        run_model(tmp_path, [row()], rows)["K"] for rows in (twice, piece("L1/K", "U", 1500, (110, -100), (20, -20)))
    ]
    assert [case.name for case in results[0].cases] == ["U"]
    assert results[0].utilisation == pytest.approx(results[1].utilisation)


@pytest.mark.parametrize("name", ["1.4D", "1.4 Dead + 1.4 SDL", "1.35(DL+SDL)", "100 1.4DLO", "ULS1: 1,35*Gk"])
def test_names_of_dead_load_alone(name):
    assert is_dead_only(name)


@pytest.mark.parametrize(
    "name", ["1.2D+1.6L", "0.9D - W", "DCon1", "D1", "1.4X+1.2D", "101 1.4DLO + +1.0T", "G2", "1", "D"]
)
def test_names_that_prove_nothing(name):
    assert not is_dead_only(name)


@pytest.mark.parametrize("name", ["S", "T", "Roof", "ULS", "Soil", "Water", "Equipment", "Wall"])
def test_a_doubtful_name_has_no_kind(name):
    assert kind_by_name(name) is None


def basic(code, **kinds):
    return [factors for _, factors in design_code(code).combinations.for_cases(kinds)]


def assert_same(found, expected):
    assert sorted(sorted(each.items()) for each in found) == sorted(sorted(each.items()) for each in expected)


def with_and_without(**factors):
    return {}, factors


def test_table_5_3_1():
    live, snow = with_and_without(L=1), with_and_without(S=0.5)
    expected = [
        {"D": 1.4},
        *({"D": 1.2, "L": 1.6} | S for S in snow),
        *({"D": 1.2, "S": 1.6} | other for other in (*live, {"W": 0.5}, {"W": -0.5})),
        *({"D": 1.2, "W": W} | L | S for W in (1, -1) for L in live for S in snow),
        *({"D": 1.2, "E": 1} | L | S for L in live for S in with_and_without(S=0.2)),
        *({"D": 0.9, "W": W} for W in (1, -1)),
        {"D": 0.9, "E": 1},
    ]
    assert_same(basic("ACI 318-19", D="dead", L="live", S="snow", W="wind", E="spectrum"), expected)


def test_expression_6_10():
    expected = [
        {"G": 1.35},
        *({"G": G, "Q": 1.5} | W for G in (1.35, 1) for W in ({}, {"W": 0.9}, {"W": -0.9})),
        *({"G": G, "W": W} | Q for G in (1.35, 1) for W in (1.5, -1.5) for Q in with_and_without(Q=1.05)),
    ]
    assert_same(basic(EN, G="dead", Q="live", W="wind"), expected)


def test_new_fills_in_the_basic_combinations_to_be_confirmed(tmp_path):
    path = colcalc.new_workbook(tmp_path / "job.xlsx", combinations=True)
    assert written(path, "Combinations")[1] == {
        "Combination": "1.2 Dead + 1.6 Live + 0.5 Roof live",
        "Dead": 1.2,
        "Live": 1.6,
        "Roof live": 0.5,
        "Note": "5.3.1b",
    }
    job = quick_run(path)
    P = 1.2 * 1000 + 1.6 * 400 + 0.5 * 100
    assert (job.exit_code, job["C1"].cases[1].design.P.m_as("kN")) == (0, pytest.approx(P))
    assert job.warnings == ("The combinations are not confirmed. Check them, and set Combinations confirmed to yes.",)


@pytest.mark.parametrize("step", [None, "Max"])
def test_cases_can_say_that_an_exported_case_is_a_spectrum(step, tmp_path):
    rows = old_etabs(*exported()[:4], *piece("L1/K", "Gust", 40, (50, 50), step=step))
    loads = loads_of(book(tmp_path, Loads=rows, Cases=[*KINDS[:3], ["Gust", "spectrum"]]))
    assert sorted(loads.end_moments[0, 0, 2:] / 1e6) == pytest.approx([-33, -33, 67, 67])


def test_a_combination_that_was_not_exported_is_made_too(tmp_path):
    entered = model_loads(tmp_path, exported() + piece("L1/K", "C", 980, (-33, 16)), *SUMS, cases=["*C", "Grav*"])
    assert dict(zip(entered.loads.names, entered.loads.P, strict=True)) == {"C": 980e3, "Gravity": 1020e3}


@pytest.mark.parametrize(("again", "P"), [(1.4, [840e3]), (1.5, None)])
def test_definitions_in_two_files_are_not_added(again, P, tmp_path):
    first, second = (definitions(("U", "Linear Add", "G", factor)) for factor in (1.4, again))
    result = run_model(tmp_path, [row()], {"F": etabs(*exported()), "A": first, "B": second})["K"]
    assert ([case.design.P.m_as("N") for case in result.cases] or None) == pytest.approx(P)


@pytest.mark.parametrize(("case", "outcome"), [("Impact", "fail"), ("Use", "not checked")])
def test_a_typed_case_beside_a_force_table_is_never_dropped(case, outcome, tmp_path):
    write_book(tmp_path / "model.xlsx", {"F": etabs(*exported(), *piece("L1/K", "U1", 9, (1, 1)))})
    changes = {
        "Project": [["Force table", "model.xlsx"], ["Cases to check", "U?"]],
        "Combinations": None,
        "Cases": None,
    }
    assert quick_run(book(tmp_path, Loads=[LOADS[0], ["K", case, 9000, 0, 0]], **changes))["K"].status == outcome


def test_typed_and_exported_unfactored_cases_are_not_checked_apart(tmp_path):
    write_book(tmp_path / "model.xlsx", {"F": etabs(*exported())})
    assert "they are not added" in said(quick_run(book(tmp_path, Project=[["Force table", "model.xlsx"]]))["K"])
