"""Other programs' files that we know but do not read, and what to do with each."""

import re
from dataclasses import dataclass
from pathlib import Path

from calc.errors import Fault, InputError
from calc.inputs.entries import key_of
from colcalc.reading.grid import Grid
from colcalc.reading.headers import split_unit

_RETYPE = "Put its forces in our Loads layout, one row for each case, with both ends' moments."
_PROVE_SIGNS = (
    "Its signs are not confirmed here, so prove them on a case that you know: P is positive in compression, and a "
    "column in single curvature has end moments of one sign. For an unsymmetrical section, enter both senses."
)
_AXES = "With the depth h along local z, its My is our Mx, and its Mz is our My."
_EXPORT = "Export Element Forces - Columns instead."
_STAAD = "Copy the Beam End Forces table from the postprocessor into Excel, with its units, and use that."
_TEXT_FILES = {
    (".edb",): "This is ETABS's own file. Export the model as an .e2k text file, or its tables to Excel, and use that.",
    (".sdb",): "This is a SAP2000 model, not its tables. Export the tables to Excel or .s2k, and use that.",
    (".std", ".anl"): f"This is a STAAD.Pro model or report, whose units can change part way. {_STAAD}",
}


@dataclass(frozen=True)
class _ForeignTable:
    """Another program's table that we know but do not read.

    Each of `headers` is a pattern that some cell of one row matches.
    """

    name: str
    headers: tuple[str, ...]
    advice: str


_TABLES = (
    _ForeignTable(
        "ETABS's pier forces",
        ("pier", "location", "m3"),
        "A pier's axes and length are not a column's, and its Top row comes first. Model it as a column. "
        f"Or: {_RETYPE} Reverse the sign of P; with h along the pier's length, M3 is Mx and M2 is My.",
    ),
    _ForeignTable(
        "a concrete design summary of ETABS or SAP2000",
        ("pmmcombo", "pmmratio.*|pmmarea"),
        "It holds one case at each station, not the forces to check. Export Element Forces - Columns too. Given "
        "beside them, ETABS's Column Design Summary is compared with our results.",
    ),
    _ForeignTable("ETABS's forces in beams or braces", ("beam|brace", "station", "m3"), _EXPORT),
    _ForeignTable("STAAD.Pro's report of member forces", ("member", "jt", "momz"), _STAAD),
    _ForeignTable(
        "Autodesk Robot's member forces",
        ("(member|bar|barra|barre|stab|pret).+(case|caso|cas|lastfall|przypadek)", "fx", "my", "mz"),
        f"{_RETYPE} P is its FX, with the sign kept. With h = HZ, its MY is our Mx, and its MZ reversed is our My. "
        "Its MX is torsion, our T. Both ends keep their signs.",
    ),
    _ForeignTable(
        "the beam forces of midas Civil or Gen",
        ("elem", "part", "momenty", "momentz"),
        f"It has no units, and lists elements, not whole columns. {_RETYPE} With the depth h along local z, its "
        f"Moment-y is our Mx, and its Moment-z is our My. {_PROVE_SIGNS}",
    ),
    _ForeignTable(
        "the internal forces of a SAF file, as from SCIA Engineer",
        ("resulton", "member", "my", "mz"),
        f"{_RETYPE} {_AXES} Its Mx is torsion, our T. {_PROVE_SIGNS}",
    ),
)
_RFEM = (
    "This is a table of internal forces from RFEM or RSTAB, which colcalc does not read. "
    f"{_RETYPE} Reverse the sign of N. {_AXES} Its MT is our T. Moments may be in kNcm. "
    "For an unsymmetrical section, enter both senses."
)


def refuse_model_file(path: Path) -> None:
    for suffixes, problem in _TEXT_FILES.items():
        if path.suffix.lower() in suffixes:
            raise InputError([Fault(str(path), problem)])


def recognise(grid: Grid) -> Fault | None:
    """A fault with advice, if the sheet is a table that we know but do not read. Nothing of the table is echoed."""
    if re.search(r"\b4\.\d+ Members?\b", grid.name):
        return Fault(grid.label, _RFEM)
    for row in grid.rows[:12]:
        texts = [cell for cell in row if isinstance(cell, str)]
        texts = texts[0].split() if len(texts) == 1 else texts  # a report's line
        keys = [key_of(split_unit(text)[0]) for text in texts]
        for table in _TABLES:
            if all(any(re.fullmatch(header, key) for key in keys) for header in table.headers):
                return Fault(grid.label, f"This is {table.name}, which colcalc does not read as loads. {table.advice}")
    return None
