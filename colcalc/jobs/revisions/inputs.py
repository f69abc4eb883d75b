"""The copy of a job's input files that is filed with a revision."""

import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from reports.files import file_stems

_LEVELS_UP = 2


def copy_inputs(files: Sequence[Path], target: Path) -> None:
    """Copies the files, of which the first is the workbook.

    Those near it keep their places beside it, so that the filed workbook runs as it is. The rest go to `elsewhere`.
    """
    paths = list(dict.fromkeys(Path(os.path.abspath(path)) for path in files))
    around = paths[0].parents[min(_LEVELS_UP, len(paths[0].parents) - 1)]
    near = [path for path in paths if path.is_relative_to(around)]
    root, far = os.path.commonpath([path.parent for path in near]), [path for path in paths if path not in near]
    places = {path: target / path.relative_to(root) for path in near}
    for path, stem in zip(far, file_stems(path.stem for path in far), strict=True):
        places[path] = target / "elsewhere" / (stem + path.suffix)
    for path, place in places.items():
        place.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, place)
