"""The entries for what a column must meet besides its loads: exposure, fire, seismic design and splices."""

import re

from calc.inputs.entries import Choice, EndMeasures, Entry, Flag, Measure, NameList, key_of
from calc.inputs.parsing import DecimalMark, tidy
from calc.plain import COUPLER, LAP, NO_SPLICE, SPLICES, STAGGERED
from calc.units import LENGTH, MOMENT, TIME

NONE = "none"  # lets one row do without a default that Project gives


class _Minutes(Measure):
    """It is held as a plain number, and needs no unit."""

    def read(self, value: object, unit: str = "", mark: DecimalMark = DecimalMark.UNKNOWN) -> float:
        if key_of(value) in (NONE, "no", "na", ""):
            return 0.0
        text = f"{value:g}" if isinstance(value, float) else tidy(str(value))
        found = re.fullmatch(r"(REI|R)? ?(\d+(?:[.,]\d+)?) ?([a-z]*)\.?", text, re.IGNORECASE)
        own_unit = found[3] or ("min" if found[1] else unit) or "min" if found else ""
        minutes = float(found[2].replace(",", ".")) * TIME.size_of(own_unit) if found else -1
        if not (minutes == 0 or 15 <= minutes <= self.high):
            raise ValueError(f"'{text}' is not a time from 15 to {self.high:g} minutes. Write 90, R90 or 2 h.")
        return minutes

    def wrap(self, plain: float) -> float:
        return plain


def _beams(header: str, text: str) -> EndMeasures:
    return EndMeasures(header, f"{text} 0: no beams, as at a footing.", MOMENT, 0, 1e13)


def beam_strength(axis: str) -> EndMeasures:
    text = (
        f"Sum of the nominal moments of the beams at the joint, slab steel included, that bend the column in M{axis}."
    )
    return _beams(f"Beams Mn {axis}", text)


def probable_beam_strength(axis: str) -> EndMeasures:
    return _beams(f"Beams Mpr {axis}", f"The same at 1.25 fy. Blank: 1.25 times Beams Mn {axis}.")


EXPOSURE = Entry(
    "Exposure",
    "For the check of cover. ACI: interior, weather or cast against ground. Eurocode: X0 to XS3, one or several. "
    "IS 456: mild to extreme.",
    aliases=("Exposure class",),
)
DURABILITY_COVER = Measure(
    "Durability cover", "Eurocode cmin,dur. Blank: from Table 4.4N; the UK annex needs it.", LENGTH, 10, 150,
    aliases=("cmin,dur",),
)  # fmt: skip
FIRE = _Minutes(
    "Fire",
    "Minutes of fire resistance: 90, R90 or 2 h.",
    TIME,
    low=0,
    high=360,
    aliases=("Fire rating", "Fire resistance", "Fire period"),
)
FIRE_LENGTH = Measure("Fire length", "Effective length in fire, l0,fi. Blank: the longer l0.", LENGTH, 500, 150e3)
FIRE_LOAD_RATIO = Measure(
    "Fire load ratio", "μfi, the load in fire over the cold resistance. Blank: 0.7 NEd/NRd.", low=0.05, high=1
)
FRAME = Choice(
    "Frame",
    "The seismic system to ACI 318 chapter 18; gravity is for 18.14. Blank: not seismic.",
    ("ordinary", "intermediate", "special", "gravity", NONE),
    {
        name: kind
        for kind in ("ordinary", "intermediate", "special")
        for name in (f"{kind[0]}MF", f"{kind[0]}MRF", f"{kind} moment frame", f"{kind} moment resisting frame")
    },
)
JOINT_SHARE = EndMeasures(
    "Joint share",
    "This column's share of the beams' moments at the joint: 0.5 if a like column stands beyond, 1 if none does. "
    "Blank: it must take them all.",
    low=0.05,
    high=1,
)
DRIFT_FORCES = Flag(
    "Drift forces", "For a gravity column: yes if its seismic cases hold the forces at the design displacement."
)
SPLICE = Choice(
    "Splice",
    "How the bars are joined to those below. none: they run through. Blank: a lap if one fits; the sheet says which.",
    SPLICES,
    dict.fromkeys(("laps", "lapped", "lap splice"), LAP)
    | dict.fromkeys(("staggered", "staggered laps"), STAGGERED)
    | dict.fromkeys(("couplers", "coupled", "mechanical", "mechanical splice"), COUPLER)
    | dict.fromkeys(("no", "no splice", "continuous"), NO_SPLICE),
    aliases=("Splices", "Splice type"),
)
CHECKED_ELSEWHERE = NameList(
    "Checked elsewhere",
    "The checks that you make yourself where colcalc cannot, such as torsion, fire. One that it makes can still fail.",
)
