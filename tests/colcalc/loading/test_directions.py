"""One column, however its pieces are drawn."""

from itertools import product

import pytest

from tests.builders import ELL, ELL_BARS, said
from tests.colcalc.exports.layouts import piece, row, run_model, sap, table
from tests.colcalc.loading.test_foundations import feet

# M3 and M2 at the four joints, from the bottom up.
M3, M2 = (60, 40, 20, 0), (-30, -10, 10, 30)
CSI, ABOUT_3 = (1, -1), (-1, 1)  # the signs of M3 and M2 in a downward piece: local 3 is reversed, or local 2


def model(downward, signs=CSI, case="U", kind="Combination"):
    rows, members = [], []
    for n, is_down in enumerate(downward):
        moments, ends = [each[n : n + 2] for each in (M3, M2)], (f"J{n}", f"J{n + 1}")
        if is_down:
            moments, ends = (
                [[sign * M for M in each[::-1]] for sign, each in zip(signs, moments, strict=True)],
                ends[::-1],
            )
        rows += piece(str(n + 1), case, 900, *moments, length=2, kind=kind)
        members.append((n + 1, *ends))
    return {
        "F": sap(*rows),
        "C": table("Connectivity - Frame", "Frame|JointI|JointJ", *members),
        "J": table(
            "Joint Coordinates", "Joint|GlobalX:m|GlobalY:m|GlobalZ:m", *((f"J{n}", 0, 0, 2 * n) for n in range(4))
        ),
    }


def joined(tmp_path, *args, **more):
    return run_model(tmp_path, [row(members="1, 2, 3", length=6, Join="both")], model(*args, **more))["K"]


@pytest.mark.parametrize("signs", [CSI, ABOUT_3])
@pytest.mark.parametrize("downward", list(product((0, 1), repeat=3))[1:-1])
def test_the_result_is_that_of_pieces_drawn_upward(downward, signs, tmp_path):
    result, upward = joined(tmp_path, downward, signs), joined(tmp_path, (0, 0, 0))
    assert (result.status, result.governing_member) == (upward.status, "1 + 2 + 3")
    assert (result.governing.design.Mx, result.governing.design.My) == (
        upward.governing.design.Mx,
        upward.governing.design.My,
    )
    assert result.checks["shear"].utilisation == pytest.approx(upward.checks["shear"].utilisation)
    assert result.warnings == upward.warnings


def test_moments_that_do_not_show_the_axes_are_refused(tmp_path):
    result = joined(tmp_path, (0, 1, 0), signs=(1, 1))
    assert (result.status, "drawn in opposite directions" in said(result)) == ("not checked", True)


def test_join_does_not_stack_opposed_pieces_whose_forces_differ(tmp_path):
    tables = model((0, 1)) | {
        "F": sap(*piece("1", "U", 900, (60, 40), length=2), *piece("2", "U", 700, (5, 15), length=2))
    }
    result = run_model(tmp_path, [row(members="1, 2", length=4, Join="both")], tables)["K"]
    assert (result.status, "drawn in opposite directions" in said(result)) == ("not checked", True)


def test_a_shape_with_a_hand_is_checked_both_ways_round(tmp_path):
    shape = {
        "Outlines": [["Shape", "x [mm]", "y [mm]"], *(["E", *point] for point in ELL.tolist())],
        "Bars": [["Shape", "x [mm]", "y [mm]", "Bar [mm]"], *(["E", *point, 25] for point in ELL_BARS.tolist())],
    }
    cells = {
        "Column": "K",
        "Shape": "E",
        "Tie [mm]": 10,
        "fc [MPa]": 30,
        "fy [MPa]": 420,
        "Length [m]": 6,
        "Members": "2",
    }

    def utilisation(downward, view):
        return run_model(tmp_path, [cells | {"View": view}], model(downward), shape)["K"].utilisation

    either = [utilisation((0, 0, 0), view) for view in ("from above", "from below")]
    assert either[0] != pytest.approx(either[1])
    assert utilisation((0, 1, 0), "from above") == utilisation((0, 1, 0), "from below") == pytest.approx(max(either))


def test_the_foot_is_the_lowest_joint(tmp_path):
    tables = model((1, 0, 0), case="Dead", kind="LinStatic")
    sheets = {"Combinations": [["Combination", "Dead"], ["U", 1.4]]}
    run_model(tmp_path, [row(members="1, 2, 3", length=6, Join="both")], tables, sheets, out=tmp_path / "out")
    assert feet(tmp_path)[0][4:7] == ("Dead", 900, 60)
