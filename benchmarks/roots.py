"""Our root finder beside SciPy's, on the work that uses it: `python -m benchmarks.roots`.

Both are Chandrupatla's method. The figure is the time with SciPy's over the time with ours, in one run.
"""

import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from unittest.mock import patch

import numpy as np
from scipy.optimize.elementwise import find_root

import colcalc
from benchmarks.jobs import MIXED
from benchmarks.random_jobs import write_job
from calc.arrays import Array, find_roots

_USERS = ("calc.section.curves", "codes.checking.utilisation", "codes.methods.rays", "codes.methods.okada")


def by_scipy(function: Callable[[Array, Array], Array], low: Array, high: Array, tolerance: float = 1e-10) -> Array:
    tolerances = {"xrtol": tolerance, "xatol": 1e-3 * tolerance}
    with np.errstate(all="ignore"):
        found = find_root(function, (low, high), args=(np.arange(len(low)),), tolerances=tolerances)
    return np.where(found.success, found.x, np.nan)


def _seconds(finder: Callable[..., Array], work: Callable[[], object]) -> float:
    with ExitStack() as patches:
        for module in _USERS:
            patches.enter_context(patch(f"{module}.find_roots", finder))
        start = time.process_time()
        work()
        return time.process_time() - start


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        workbook, _, loads = write_job(Path(folder), 30, 20, MIXED)
        section = colcalc.Section.rectangle(
            b="400 mm",
            h="600 mm",
            cover="40 mm",
            tie="10 mm",
            bar="25 mm",
            bars_along_b=4,
            bars_along_h=4,
            concrete=colcalc.Concrete(fc="35 MPa"),
            steel=colcalc.Steel(fy="420 MPa"),
        )
        works: dict[str, Callable[[], object]] = {
            "30 columns of 20 cases": lambda: colcalc.run(workbook, loads=loads, jobs=1),
            "A moment contour": lambda: [
                colcalc.moment_contour(section, P="1500 kN", code="ACI 318-19") for _ in range(100)
            ],
        }
        for title, work in works.items():
            work()
            ratios = [_seconds(by_scipy, work) / _seconds(find_roots, work) for _ in range(5)]
            print(f"{title}: {np.median(ratios):.2f}, from {min(ratios):.2f} to {max(ratios):.2f}")
