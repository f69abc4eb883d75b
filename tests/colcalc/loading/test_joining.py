import pytest

import colcalc
from colcalc import Section
from tests.builders import column, load, materials, quick_run, said, verdict, write_book
from tests.colcalc.exports.layouts import etabs, piece, row, run_model, sap, table, written

SECTION = Section.rectangle(
    b="400 mm", h="400 mm", cover="40 mm", tie="10 mm", bar="20 mm", bars_along_b=3, bars_along_h=3, **materials(30)
)
FREE = piece("Mezz/K", "U", 1200, (60, 60)) + piece("Roof/K", "U", 1200, (60, 60))
HALVES = [row("Lower", "Mezz/K"), row("Upper", "Roof/K")]


def typed(length, *loads, **more):
    return verdict(column(SECTION, length, **more), *loads).utilisation


def test_a_free_column_cut_at_a_storey_is_not_passed_as_two(tmp_path):
    job = run_model(tmp_path, HALVES, FREE)
    assert [each.status for each in job] == ["not checked"] * 2
    assert "Mezz/K + Roof/K may be one column for Mx and My" in said(job["Upper"])


@pytest.mark.parametrize("rows", [[row(members="K", length=7, Join="both")], [row(members="Roof/K", length=7)]])
def test_joined_it_is_the_whole_column(rows, tmp_path):
    # EI = (0.2 × 25743 × 2.133e9 + 200000 × 36.95e6) / 1.6, so Pc = 2313 kN, and δ = 1/(1 − 1200/1735) = 3.244.
    result = run_model(tmp_path, rows, FREE)["K"]
    assert result.governing.design.Mx.m_as("kN*m") == pytest.approx(3.244 * 60, rel=1e-3)
    assert (result.status, result.governing_member) == ("fail", "Mezz/K + Roof/K")


def test_the_engineer_may_say_that_it_is_held(tmp_path):
    result = run_model(tmp_path, [each | {"Join": "no"} for each in HALVES], FREE)["Lower"]
    assert result.utilisation == pytest.approx(typed(3500, load(1200, 60)))
    assert "as Join says" in " ".join(result.assumptions)


def test_joining_needs_the_whole_length_and_another_piece(tmp_path):
    job = run_model(tmp_path, [row("A", "K", Join="both"), row("B", "Mezz/K", Join="x")], FREE)
    assert "is 7000\u00a0mm long, but the row gives 3500\u00a0mm" in said(job["A"])
    assert "no other piece" in said(job["B"])


@pytest.mark.parametrize("order", [1, -1])
def test_a_side_load_at_the_joint_is_in_the_whole_diagram(order, tmp_path):
    pieces = [piece("Mezz/K", "U", 650, (0, 150), length=3), piece("Roof/K", "U", 650, (150, 0), length=3)][::order]
    result = run_model(tmp_path, [row(members="K", length=6)], pieces[0] + pieces[1])["K"]
    assert result.utilisation == pytest.approx(typed(6000, load(650, 0, Mx_mid=150)))


# Mx falls by 20 a metre throughout, with 0.5 m of beam between the pieces. The beam bends My, and adds load.
ONE_WAY = piece("L1/K", "U", 900, (75, 15), (-20, 40), 3) + piece("L2/K", "U", 700, (5, -55), (-45, 30), 3)


def test_a_beam_in_one_direction_leaves_the_other_free(tmp_path):
    problem = said(run_model(tmp_path, [row(members="K", length=3)], ONE_WAY)["K"])
    assert "one column for Mx, 6500\u00a0mm long" in problem
    assert "My" not in problem


def test_joined_for_one_axis_each_piece_keeps_its_own_moments_about_the_other(tmp_path):
    result = run_model(tmp_path, [row(members="K", length=3, Join="x", **{"Length x [m]": 6.5})], ONE_WAY)["K"]
    pairings = [load(P, (75, -55), My[::way]) for P in (900, 700) for My in ((-20, 40), (-45, 30)) for way in (1, -1)]
    assert result.utilisation == pytest.approx(typed(3000, *pairings, length_x="6.5 m"))
    assert len(result.cases) == 4


def test_new_joins_the_pieces_and_says_so(tmp_path):
    path = colcalc.new_workbook(
        tmp_path / "j.xlsx", members_from=write_book(tmp_path / "m.xlsx", {"F": etabs(*ONE_WAY)})
    )
    lengths = {"Length [m]": 3, "Length x [m]": 6.5, "Join": "x"}
    assert written(path) == [{"Column": "L1/K + L2/K", "Members": "L1/K, L2/K"} | lengths]


@pytest.mark.parametrize(
    "pieces",
    [
        piece("L1/K", "U", 900, (-30, 40)) + piece("L2/K", "U", 600, (-35, 35)),  # a rigid floor
        piece("L1/K", "U", 900, (0, 20)) + piece("L2/K", "U", 600, (20, 0)),  # a pinned one
        piece("L1/K", "U", 30000, (0, 0)) + piece("L2/K", "U", 29700, (0, 0)),  # one floor of a hundred
    ],
)
def test_an_ordinary_floor_raises_no_doubt(pieces, tmp_path):
    assert "one column" not in said(run_model(tmp_path, [row(members="K")], pieces)["K"])


def connected(pieces, *beams, angle=None):
    joints = "Unique Name|Story|{}Bay|UniquePtI|UniquePtJ"
    points = [(1, 0, 0, 0), (2, 0, 0, 3.5), (3, 0, 0, 7), (4, 5, 0, 7), (5, 5, 0, 3.5)]
    summary = [(storey, "K", "Column", 3.5, "S", angle) for storey in ("L1", "L2")]
    return {
        "Forces": etabs(*pieces),
        "C": table("Column Object Connectivity", joints.format("Column"), (1, "L1", "K", 1, 2), (2, "L2", "K", 2, 3)),
        "B": table("Beam Object Connectivity", joints.format("Beam"), (3, "L2", "B1", 3, 4), *beams),
        "P": table("Point Object Connectivity", "UniqueName|X:m|Y:m|Z:m", *points),
        "S": table("Summary", "Story|Label|Design Type|Length:m|Analysis Section|Axis Angle:deg", *summary),
    }


AXIAL = piece("L1/K", "U", 900, (0, 0)) + piece("L2/K", "U", 600, (0, 0))


@pytest.mark.parametrize(("angle", "free"), [(None, "My"), (90, "Mx")])
def test_the_connectivity_shows_which_axis_a_beam_holds(angle, free, tmp_path):
    job = run_model(tmp_path, [row(members="K")], connected(AXIAL, (4, "L1", "B1", 2, 5), angle=angle))
    assert f"may be one column for {free}, 7000" in said(job["K"])


def test_a_load_with_no_beam_is_taken_as_a_slab_and_said(tmp_path):
    pieces = piece("L1/K", "U", 900, (-30, 40), (-9, 9)) + piece("L2/K", "U", 600, (-35, 35), (-9, 9))
    job = run_model(tmp_path, [row(members="K")], connected(pieces))
    assert job["K"].status == "pass"
    assert "no beam holds the top of L1/K" in " ".join(job["K"].assumptions)
    assert "No beam holds the top of L1/K" in " ".join(job.warnings)


def test_frames_with_no_connectivity_are_matched_by_their_forces(tmp_path):
    pieces = piece("7", "U", 1200, (90, 60)) + piece("9", "U", 1200, (60, 30)) + piece("8", "U", 500, (10, -10))
    job = run_model(tmp_path, [row(name) for name in "789"], {"F": sap(*pieces)})
    assert [each.status for each in job] == ["not checked", "pass", "not checked"]


def test_joining_where_no_joint_is_in_doubt_stacks_the_pieces_by_their_load(tmp_path):
    pieces = piece("L2/K", "U", 600, (20, 0)) + piece("L1/K", "U", 900, (0, 20))
    result = run_model(tmp_path, [row(members="K", length=7, Join="both")], pieces)["K"]
    assert result.governing_member == "L1/K + L2/K"
    assert result.utilisation == pytest.approx(typed(7000, load(900, 0, Mx_mid=20)))


def test_design_sizes_the_whole_column(tmp_path):
    run_model(tmp_path, [row(members="K", length=7, b=500, h=500)], FREE)
    designed = colcalc.design(tmp_path / "job.xlsx", tmp_path / "out", loads=tmp_path / "model.xlsx", jobs=1)
    result = quick_run(designed.workbook, loads=tmp_path / "model.xlsx")["K"]
    assert (result.status, result.governing_member) == ("pass", "Mezz/K + Roof/K")


def test_a_beams_twist_does_not_pass_for_holding_the_column(tmp_path):
    pieces = piece("L1/K", "U", 900, (-30, 40), (0, 15)) + piece("L2/K", "U", 600, (-35, 35), (15.5, 30))
    assert "one column for My" in said(
        run_model(tmp_path, [row(members="K")], connected(pieces, (4, "L1", "B1", 2, 5)))["K"]
    )


def test_a_flat_slabs_column_with_no_moment_is_not_joined(tmp_path):
    assert run_model(tmp_path, [row(members="K")], connected(AXIAL))["K"].status == "pass"


RISING = piece("S2/K", "U", 1200, (30, 40)) + piece("S1/K", "U", 1200, (20, 30))


@pytest.mark.parametrize(
    "model",
    [
        {"F": etabs(*RISING)},
        {
            "F": etabs(*RISING),
            "S": table("Story Definitions", "Name|Height:m|Master Story", ("S1", 3, "No"), ("S2", 3, "No")),
        },
        {"F": etabs(*piece("S2/J", "U", 1200, (30, 40)), *RISING[2:])},
    ],
)
def test_the_forces_show_which_piece_is_below_whatever_the_order_or_labels(model, tmp_path):
    result = run_model(tmp_path, [row(members="S1/K", length=7)], model)["K"]
    assert result.governing_member.startswith("S1/K + S2/")
    assert result.utilisation == pytest.approx(typed(7000, load(1200, (20, 40))))


def test_a_piece_drawn_downward_is_found(tmp_path):
    model = {"F": sap(*piece("1", "U", 1200, (20, 30)), *piece("2", "U", 1200, (40, 30)))}
    model["C"] = table("Connectivity - Frame", "Frame|JointI|JointJ", (1, 1, 2), (2, 3, 2))
    assert "drawn in opposite directions" in said(run_model(tmp_path, [row("1")], model)["1"])


@pytest.mark.parametrize("upper", ["U", "V"])
def test_a_piece_that_lacks_a_case_stops_the_whole(upper, tmp_path):
    pieces = FREE[:2] + piece("Mezz/K", "W", 1, (1, 1)) + piece("Roof/K", upper, 1200, (60, 60))
    result = run_model(tmp_path, [row(members="K", length=7, Join="both")], pieces)["K"]
    assert (result.status, "has no rows for" in said(result)) == ("not checked", True)


def test_pieces_of_different_sections_each_take_the_whole_length(tmp_path):
    sections = table(
        "X - Concrete Rectangular", "Name|Material|Depth:mm|Width:mm", ("A", "C", 500, 450), ("B", "C", 400, 450)
    )
    model = {"F": etabs(*FREE), "S": sections}
    model["A"] = table("Assignments", "Story|Label|Section Property", ("Mezz", "K", "A"), ("Roof", "K", "B"))
    rows = [row(name, "K", 7, 450, h, Join="both") for name, h in (("A", 500), ("B", 400))]
    assert run_model(tmp_path, rows, model).faults == ()
