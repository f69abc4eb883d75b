"""The zip archive of an .xlsx or .xlsm workbook. A part that is not edited is copied byte for byte."""

import posixpath
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from urllib.parse import unquote
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from colcalc.reading.earlier_folders import FOLDER_PROPERTY
from colcalc.workbook.write.copying.xml_part import Element, XmlPart

WORKBOOK, _TYPES = "xl/workbook.xml", "[Content_Types].xml"
_SCHEMAS = "http://schemas.openxmlformats.org/officeDocument/2006"
_OFFICE = "application/vnd.openxmlformats-officedocument"
_USER_PROPERTIES = "{D5CDD505-2E9C-101B-9397-08002B2CF9AE}"


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self.archive, self.names = archive, list(dict.fromkeys(archive.namelist()))
        self._opened: dict[str, XmlPart] = {}

    def xml(self, part: str) -> Element:
        """A part's root. Changes to it are saved."""
        if part not in self._opened:
            self._opened[part] = XmlPart(self.archive.read(part))
        return self._opened[part].root

    def links(self, part: str, kind: str = "") -> Iterator[tuple[Element, str]]:
        """Each relationship of a part whose type ends so, with the part that it leads to. "" is the package itself."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        for link in list(self.xml(listing).children) if listing in self.names else ():
            target = posixpath.normpath(posixpath.join("/", folder, link.get("Target"))).lstrip("/")
            found = [each for each in self.names if unquote(each).lower() == unquote(target).lower()]
            if found and link.get("Type").endswith(kind):
                yield link, found[0]

    def sheet_parts(self) -> dict[str, str]:
        """Each sheet's part, by the sheet's name, in the workbook's order. Blank if it has none."""
        parts = {link.get("Id"): part for link, part in self.links(WORKBOOK)}
        return {
            sheet.get("name"): parts.get(link, "")
            for sheet in self.xml(WORKBOOK).all("sheets", "sheet")
            for attribute, link in sheet.attributes.items()
            if attribute.endswith(":id")
        }

    def _add_properties(self) -> str:
        part, kind = "docProps/custom.xml", "custom-properties"
        self._opened[part] = XmlPart(f'<Properties xmlns="{_SCHEMAS}/{kind}"/>'.encode())
        if part not in self.names:
            self.names.append(part)
        types, links = self.xml(_TYPES), self.xml("_rels/.rels")
        types.remove(*(each for each in types.children if each.get("PartName") == f"/{part}"))
        types.add("Override", {"PartName": f"/{part}", "ContentType": f"{_OFFICE}.{kind}+xml"})
        taken = {link.get("Id") for link in links.children}
        name = next(name for n in count(1) if (name := f"rId{n}") not in taken)
        links.add("Relationship", {"Id": name, "Type": f"{_SCHEMAS}/relationships/{kind}", "Target": part})
        return part

    def drop(self, owner: str, kind: str) -> bool:
        """Takes out the parts of a kind, with those that they lead to, and says whether there were any."""
        links = list(self.links(owner, kind))
        for link, part in links:
            self.drop(part, "")
            folder, name = posixpath.split(part)
            self.names = [each for each in self.names if each not in (part, f"{folder}/_rels/{name}.rels")]
            types = self.xml(_TYPES)
            types.remove(*(each for each in types.children if each.get("PartName").lower() == f"/{part}".lower()))
            assert link.parent
            link.parent.remove(link)
        return bool(links)

    def record_folders(self, folders: Sequence[str]) -> None:
        """Keeps the folders as custom document properties, in place of any kept before."""
        part = next((part for _, part in self.links("", "/custom-properties")), None)
        if part is None and not folders:
            return
        root = self.xml(part or self._add_properties())
        root.remove(*(each for each in root.children if each.get("name").startswith(FOLDER_PROPERTY)))
        last = max((int(each.get("pid", "1")) for each in root.children), default=1)
        for n, folder in enumerate(folders, start=1):
            kept = root.add("property", {"fmtid": _USER_PROPERTIES, "pid": last + n, "name": f"{FOLDER_PROPERTY}{n}"})
            value = kept.add("lpwstr", {"xmlns:vt": f"{_SCHEMAS}/docPropsVTypes"})
            value.tag, value.text = "vt:lpwstr", folder

    def save(self, target: Path) -> None:
        # Excel opens no template under a workbook's name.
        for each in self.xml(_TYPES).children:
            kind = each.get("ContentType").replace("spreadsheetml.template.", "spreadsheetml.sheet.")
            each.set(ContentType=kind.replace("ms-excel.template.", "ms-excel.sheet."))
        with ZipFile(target, "w") as copy:
            for name in self.names:
                content = self._opened[name].content() if name in self._opened else self.archive.read(name)
                copy.writestr(ZipInfo(name), content, ZIP_DEFLATED)
