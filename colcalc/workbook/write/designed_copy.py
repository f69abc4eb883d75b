"""The engineer's own workbook, copied with the designed cells in it."""

import io
from pathlib import Path
from zipfile import ZipFile

from colcalc.reading.earlier_folders import as_recorded
from colcalc.workbook.read.job import JobWorkbook
from colcalc.workbook.write.copying.copy_of_values import copy_values
from colcalc.workbook.write.copying.edited_copy import edit_package
from colcalc.workbook.write.copying.new_cells import Changes
from colcalc.workbook.write.copying.package import Package
from reports.files import file_stems


def copy_name(workbook: Path, original: JobWorkbook) -> str:
    """The copy's file name. A workbook with macros stays one."""
    has_macros = original.source.package is not None and workbook.suffix.lower() in (".xlsm", ".xltm")
    return f"{file_stems([workbook.stem])[0]}-designed{'.xlsm' if has_macros else '.xlsx'}"


def write_revised(target: Path, original: JobWorkbook, changes: Changes, folder: Path | None = None) -> list[str]:
    """Writes a copy of the workbook with new cells, and returns warnings.

    `changes` gives the new cells by field, for each column by name. None clears a cell, and a cell that has its value
    already is left alone. `folder` is where the copy will end up, if `target` is only on the way there.
    """
    source = original.source
    if source.package is None:
        warnings = copy_values(target, original, changes)
        package = Package(ZipFile(io.BytesIO(target.read_bytes())))
    else:
        package = Package(source.package)
        warnings = edit_package(package, original, changes)
    package.record_folders(as_recorded([source.path.parent, *source.earlier_folders], folder or target.parent))
    if package.drop("", "/digital-signature/origin"):
        warnings.append("The workbook's digital signature does not hold for the copy, and is left out. Sign the copy.")
    package.save(target)
    return warnings
