"""A damaged .s2k or .e2k gives the right value or none. benchmarks/fuzz.py looks for more."""

import pytest

import colcalc
from colcalc.reading import limits
from tests.colcalc.exports.test_models import S2K
from tests.colcalc.exports.test_text_model import LATER, cells, read, saved

END = "\nEND TABLE DATA\n"
FORCES = 'TABLE:  "ELEMENT FORCES - FRAMES"\n' + "".join(
    f"  Frame=3 Station={at} OutputCase=U CaseType=Combination P=-900 V2=0 V3=0 T=0 M2=0 M3=10\n" for at in (0, 2.5)
)


def s2k(tmp_path, text):
    return saved(tmp_path, text, "model.s2k")


@pytest.mark.parametrize("gap", [" ", "\n"])
def test_a_broken_number_is_not_read_as_its_first_part(gap, tmp_path):
    assert cells(s2k(tmp_path, S2K.replace("t2=0,6", f"t2=0,6{gap}5")))["3"].get("b") is None
    assert cells(saved(tmp_path, LATER.replace("B 0.4", "B 0.4 5")))["L2/K1"].get("b") is None


def test_names_with_inch_marks_stay_apart(tmp_path):
    text = LATER.replace('"K"', '"16""x24"""').replace('"V"', '"16""x20"""')
    assert cells(saved(tmp_path, text)) == cells(saved(tmp_path, LATER))
    assert cells(s2k(tmp_path, S2K.replace('"R 30"', '"R 12""x24"""')))["3"]["b"] == 600


def test_a_table_in_two_parts_keeps_both(tmp_path):
    more = 'TABLE:  "FRAME SECTION PROPERTIES 01 - GENERAL"\n  SectionName=S Material=Mix Shape=Rectangular t3=1 t2=1\n'
    assert cells(s2k(tmp_path, S2K + more))["3"]["b"] == 600


def test_an_s2k_with_no_end_warns(tmp_path):
    assert "may be cut short" in " ".join(read(s2k(tmp_path, S2K + FORCES)).warnings)
    assert read(s2k(tmp_path, S2K + FORCES + END)).warnings == []


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("m.s2k", S2K.replace("GlobalZ=0\n", "GlobalZ=0 "), "line 29: This row has two values of Joint"),
        ("m.s2k", S2K + END + S2K.replace("KN, m", "N, mm"), "different units"),
        ("m.e2k", LATER.replace('POINT "2"', 'POINT "1"'), "This POINT differs"),
        ("m.e2k", LATER.replace('LINE  "K2"', 'LINE  "K1"'), "This LINE differs"),
    ],
    ids=["row", "units", "point", "line"],
)
def test_two_values_of_one_thing_are_refused(name, text, message, tmp_path):
    with pytest.raises(colcalc.InputError, match=message):
        cells(saved(tmp_path, text, name))


def test_an_s2k_is_held_to_the_limit_on_cells(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 99)
    with pytest.raises(colcalc.InputError, match="100 cells"):
        read(s2k(tmp_path, 'TABLE:  "T"\n' + "".join(f"  K{n}=1\n" for n in range(10))))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("number", ["1e999", "inf", "nan"])
def test_numbers_that_would_overflow_are_not_read(number, tmp_path):
    assert "plan_angle" not in cells(saved(tmp_path, LATER.replace("ANG 90", f"ANG {number}")))["L2/K1"]
    assert read(s2k(tmp_path, S2K.replace("GlobalX=4", "GlobalX=1e200"))).model.point("3") is None


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("number", ["1e308", "-1e305", "1e200"])
@pytest.mark.parametrize(("field", "sound"), [("Station", "2.5"), ("P", "-900"), ("M2", "0"), ("T", "0")])
def test_a_force_or_station_too_large_to_convert_is_a_fault_of_its_cell(field, sound, number, tmp_path):
    member = read(s2k(tmp_path, S2K + FORCES.replace(f"{field}={sound}", f"{field}={number}", 1) + END)).members["3"]
    assert any(f": {field}: " in str(fault) for fault in member.case_faults["U"])


def test_a_row_of_keys_with_no_values_is_a_blank_row(tmp_path):
    more = 'TABLE:  "FRAME SECTION PROPERTIES 01 - GENERAL"\n  SectionName=\nTABLE:  "OTHER"\n  Key=\n'
    assert cells(s2k(tmp_path, S2K + more)) == cells(s2k(tmp_path, S2K))


@pytest.mark.parametrize("piece", ["_", "-", "()", "a ", "a"])
def test_a_very_long_title_is_only_a_title(piece, tmp_path):
    """At this length, a pattern that takes quadratic time would take minutes."""
    text = f"Frame{piece * (120_000 // len(piece))} x\nColumn,Case,P [kN],Mx [kNm]\nC1,U1,900,40\n"
    assert read(saved(tmp_path, text, "loads.csv")).members["C1"].loads.P.tolist() == [900e3]
