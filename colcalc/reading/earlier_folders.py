"""The folders that a designed copy came from, where the files that it names may still be.

Each is a custom document property, which Excel and LibreOffice keep, and is relative to the copy's own folder.
"""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import IO
from xml.etree import ElementTree
from zipfile import BadZipFile, ZipFile

FOLDER_PROPERTY = "colcalc folder "  # and its number


def earlier_folders(workbook: Path | IO[bytes], folder: Path) -> list[Path]:
    """The folders that a workbook in `folder` records, the latest first."""
    found = {}
    try:
        with ZipFile(workbook) as archive:
            for part in {"docProps/custom.xml", "meta.xml"}.intersection(archive.namelist()):  # .xlsx and .ods
                for element in ElementTree.fromstring(archive.read(part)).iter():
                    name = next((text for key, text in element.items() if key.rpartition("}")[2] == "name"), "")
                    if name.startswith(FOLDER_PROPERTY):
                        found[len(name), name] = "".join(element.itertext()).strip("\r\n\t ")
    except (OSError, BadZipFile, ElementTree.ParseError):
        return []
    return [Path(os.path.normpath(folder.resolve() / found[name])) for name in sorted(found)]


def as_recorded(folders: Iterable[Path], home: Path) -> list[str]:
    """Folders as a workbook in `home` records them."""
    texts = []
    for folder in folders:
        try:
            texts.append(Path(os.path.relpath(folder.resolve(), home.resolve())).as_posix())
        except ValueError:  # it is on another drive
            texts.append(folder.resolve().as_posix())
    return [text for text in dict.fromkeys(texts) if text != "."]
