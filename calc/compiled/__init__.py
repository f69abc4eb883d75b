"""The engines' inner loops, which Numba turns into machine code at their first use. Each works on one case.

Import the modules here only inside a function: Numba is slow to load, and reading a workbook has no need of it.
"""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
_HERE = Path(__file__).parent
_SOURCES = [*sorted(_HERE.glob("*.py")), _HERE.parent / "records.py"]
_VERSION = hashlib.sha256(b"".join(path.read_bytes() for path in _SOURCES)).hexdigest()[:8]


def _compiled(function: Function, **options: bool) -> Function:
    """The function, compiled by Numba. As in NumPy, dividing by zero raises nothing."""
    import numba

    settings: dict[str, Any] = {"error_model": "numpy", **options}
    return cast(Function, numba.njit(**settings)(function))


def inner(function: Function) -> Function:
    """Compiles a function that only compiled code calls."""
    return _compiled(function, no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True)


def entry(function: Function) -> Function:
    """Compiles a function that Python calls.

    Its machine code is kept, beside this file or else in the user's own cache.
    """
    # Numba files the code under this name, and would itself notice a change only in the function's own file.
    function.__qualname__ += f"_{_VERSION}"
    try:
        return _compiled(function, cache=True, nogil=True)
    except RuntimeError:  # there is nowhere to write
        return _compiled(function, nogil=True)


def is_first_use() -> bool:
    """Whether the loops have yet to be compiled. False too where the code is kept elsewhere, and so we cannot tell."""
    is_kept_here = os.access(_HERE, os.W_OK) and not os.environ.get("NUMBA_CACHE_DIR")
    return is_kept_here and not any(_HERE.glob(f"__pycache__/*_{_VERSION}-*.nbi"))
