"""A digest of the program itself, so that nothing is reused across a change to it."""

import platform
from functools import cache
from importlib import metadata
from pathlib import Path

import calc
from colcalc.jobs.digests import digest

_PACKAGES = ("calc", "codes", "colcalc", "reports", "templates")
_LIBRARIES = ("jinja2", "numba", "numpy", "plutoprint", "scipy", "shapely", "weasyprint")


def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return ""


def _own_files() -> list[Path]:
    root = Path(calc.__file__).parents[1]
    ours = (path for name in _PACKAGES for path in (root / name).rglob("*.*") if "__pycache__" not in path.parts)
    return sorted(path for path in ours if path.is_file())


def _stamps() -> list[tuple[Path, int, int]]:
    return [(path, (found := path.stat()).st_mtime_ns, found.st_size) for path in _own_files()]


_AS_LOADED = _stamps()


def is_as_loaded() -> bool:
    """Whether our files are as they were when the program was loaded.

    False once our files have changed under a running process. `program` then describes code that is not running.
    """
    return _stamps() == _AS_LOADED


@cache
def program() -> str:
    """A digest of our own files, since a version number does not tell of an edit; and of what they run on."""
    files = [path.read_bytes() for path in _own_files()]
    return digest(files, list(map(_version, _LIBRARIES)), platform.system(), platform.machine())
