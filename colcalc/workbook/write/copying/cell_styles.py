"""The styles of designed cells: each cell's own, shaded. They are added, so that no other cell changes."""

import re

from colcalc.reading.styles import Style
from colcalc.workbook.write.copying.new_cells import NewCell
from colcalc.workbook.write.copying.xml_part import Element

SHADE = "FFFFF2B3"
_BUILT_IN = {"0": "General", "1": "0", "2": "0.00", "3": "#,##0", "4": "#,##0.00"}
_LITERAL = re.compile(r'"[^"]*"|\\.| ')
_PLAIN = re.compile(r"General|(?:#,#*)?[#0]*0(?:\.([0#]+))?", re.IGNORECASE)


class CellStyles:
    """`root` is that of styles.xml, if the workbook has one."""

    def __init__(self, root: Element | None) -> None:
        self._lists = {each.name: each for each in root.children} if root else {}
        formats = root.all("numFmts", "numFmt") if root else ()
        self._formats = _BUILT_IN | {each.get("numFmtId"): each.get("formatCode") for each in formats}

    def designed(self, number: int, cell: NewCell) -> int:
        """The style for a new value in a cell of that style. It loses only what would mislead."""
        styles, fills, fonts = (self._lists.get(name) for name in ("cellXfs", "fills", "fonts"))
        if not styles or number >= len(styles.children):
            return 0
        style = styles.add_copy(styles.children[number])
        if not self._shows(self._formats.get(style.get("numFmtId", "0"), ""), cell):
            style.set(numFmtId=0, applyNumberFormat=1)
        if fills and len(fills.children) >= 2:  # Excel keeps the first two for itself
            pattern = fills.add("fill").add("patternFill", {"patternType": "solid"})
            pattern.add("fgColor", {"rgb": SHADE})
            style.set(fillId=_settle_last(fills), applyFill=1)
        if fonts and (own := int(style.get("fontId", "0"))) < len(fonts.children):
            strike = fonts.children[own].find("strike")
            if strike and strike.get("val") not in ("0", "false"):
                font = fonts.add_copy(fonts.children[own])
                font.remove(*font.all("strike"))
                style.set(fontId=_settle_last(fonts), applyFont=1)
        return _settle_last(styles)

    @staticmethod
    def _shows(number_format: str, cell: NewCell) -> bool:
        """Whether a format shows the value in full, and with its own meaning."""
        if isinstance(cell.value, str):
            return number_format.count(";") < 3 and "@" not in number_format.removeprefix("@")
        plain, style = _PLAIN.fullmatch(_LITERAL.sub("", number_format)), Style(number_format)
        if not plain or not cell.is_read_from(cell.value, style):
            return False
        return plain[0].lower() == "general" or round(cell.value, len(plain[1] or "")) == cell.value


def _settle_last(listing: Element) -> int:
    """The number of the item just added; or, in its place, of an earlier one that is the same."""
    *earlier, last = listing.children
    number = next((n for n, each in enumerate(earlier) if _are_alike(each, last)), len(earlier))
    if number < len(earlier):
        listing.remove(last)
    listing.set(count=len(listing.children))
    return number


def _are_alike(one: Element, other: Element) -> bool:
    if (one.tag, one.attributes, len(one.children)) != (other.tag, other.attributes, len(other.children)):
        return False
    return all(map(_are_alike, one.children, other.children))
