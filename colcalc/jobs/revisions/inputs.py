"""The copy of a job's input files that is filed with a revision."""

import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from colcalc.reading.source import Source
from reports.files import file_stems

_LEVELS_UP = 2


def _around(folder: Path) -> Path:
    return (folder, *folder.parents)[: _LEVELS_UP + 1][-1]


def copy_inputs(workbook: Source, files: Sequence[Path], target: Path) -> None:
    """Copies the workbook and the other files.

    Those near it, or near a workbook that it was designed from, keep their places relative to it, so that the filed
    workbook runs as it is. The rest go to `elsewhere`.
    """
    paths = list(dict.fromkeys(Path(os.path.abspath(path)) for path in (workbook.path, *files)))
    folder = paths[0].parent
    earlier = [each for each in workbook.earlier_folders if each.anchor == folder.resolve().anchor]
    home = folder.resolve() if earlier else folder  # earlier folders are counted from where a link leads
    near = {}
    for path in paths:
        if path.is_relative_to(folder):
            near[path] = home / path.relative_to(folder)
        elif any(path.is_relative_to(_around(each)) for each in (home, *earlier)):
            near[path] = path
    root = os.path.commonpath([path.parent for path in near.values()])
    far = [path for path in paths if path not in near]
    places = {path: target / place.relative_to(root) for path, place in near.items()}
    for path, stem in zip(far, file_stems(path.stem for path in far), strict=True):
        places[path] = target / "elsewhere" / (stem + path.suffix)
    for path, place in places.items():
        place.parent.mkdir(parents=True, exist_ok=True)
        if path == paths[0]:
            place.write_bytes(workbook.content)
        else:
            shutil.copyfile(path, place)
