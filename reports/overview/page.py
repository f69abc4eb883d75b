"""The overview as one file, with the columns' cards and the plotting library inside it."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from urllib.parse import quote

from markupsafe import Markup

from calc.units import FORCE, MOMENT
from codes.checking.interface import DesignCode
from reports.etabs_comparison import NOTES, MemberComparison, steel_headers
from reports.overview.etabs_comparison import comparison_rows
from reports.overview.live import LIVE_STATUS
from reports.printing.pages import PageSetup
from reports.project import JobRemarks, TitleBlock

_POLICY = "default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; script-src 'unsafe-inline' 'unsafe-eval'"


@dataclass(frozen=True)
class BuildingGrid:
    """The building's storeys and lines.

    `names` are from the bottom up. `lines` gives, for each storey of each, the numbers of the columns there.
    `unmapped` pairs the name of a storey or a line with the number of a column that gives only the one.
    """

    names: Sequence[str]
    lines: Mapping[str, Mapping[str, Sequence[int]]]
    notes: Sequence[str]
    unmapped: Sequence[tuple[str, int]] = ()


def _in_a_script(json_text: str) -> Markup:
    """JSON made safe for a script element. No name can then close the element, or open a comment in it."""
    return Markup(json_text.replace("<", "\\u003c"))


def write_overview(
    target: Path,
    cards: Sequence[str],
    code: DesignCode,
    title: TitleBlock,
    remarks: JobRemarks,
    storeys: BuildingGrid,
    sheets: Sequence[str],
    is_watched: bool,
    compared: Sequence[MemberComparison] = (),
) -> str:
    """Writes the overview. Returns its edition: a digest of what it shows."""
    from plotly.offline import get_plotlyjs

    job = {
        "units": {"force": code.units.unit(FORCE), "moment": code.units.unit(MOMENT)},
        "storeys": storeys.names,
        # As lists, since JavaScript would put names that are numbers in its own order.
        "lines": [[name, [line.get(storey, []) for storey in storeys.names]] for name, line in storeys.lines.items()],
        "unmapped": storeys.unmapped,
        "sheets": [quote(name) for name in sheets],
        "liveStatus": LIVE_STATUS if is_watched else None,
    }
    data = json.dumps(job)[:-1] + ', "columns": [\n' + ",\n".join(cards) + "]}"
    beside = comparison_rows(compared, code.units)
    edition = hashlib.sha256((data + ascii((asdict(title), remarks, storeys.notes, beside))).encode()).hexdigest()[:16]
    page = PageSetup(title).render(
        "overview/page.html",
        "Overview",
        code=code,
        not_covered=", ".join(code.left_out()),
        remarks=remarks,
        storey_notes=storeys.notes,
        etabs={"rows": beside, "steel": steel_headers(code.units), "notes": NOTES},
        edition=edition,
        policy=_POLICY + (" file:" if is_watched else ""),
        data=_in_a_script(data),
        plotly=Markup(get_plotlyjs()),
    )
    target.write_text(page, encoding="utf-8", errors="replace", newline="")
    return edition
