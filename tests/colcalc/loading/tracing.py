"""Adding up a trace's printed rows, as a checker would."""

import math

import numpy as np

from calc.units import FORCE, MOMENT
from codes.formulas.workings import PASS
from codes.verdict.outcome import CaseOutcomes, Outcome
from reports.sheet.load_trace import trace_of


def number(cell):
    digits, _, power = cell.replace("\u202f", "").replace("−", "-").partition("×10")
    return float(digits) * 10.0 ** int(power.translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")) or 0)


def unchecked(code, loads):
    """An outcome with those loads, and no work done."""
    return Outcome("K", code, PASS, cases=CaseOutcomes(loads, *[np.zeros(len(loads))] * 5, {}, {}))


def checked_forces(outcome, case):
    loads, units = outcome.cases.loads, outcome.code.units
    forces = {"P": (loads.P[case], FORCE), "T": (loads.torque[case], MOMENT)}
    for n, axis in enumerate("xy"):
        moments = (*loads.end_moments[n, :, case], loads.mid_moments[n, case])
        forces |= {f"M_{axis},{at}": (M, MOMENT) for at, M in zip(("bot", "top", "mid"), moments, strict=True)}
        forces[f"V_{axis}"] = loads.shears[n, case], FORCE
    return {name: units.convert(value, kind) for name, (value, kind) in forces.items() if not math.isnan(value)}


def assert_traces(outcome):
    """Holds every case's table to the case, within the printed figures. Returns the tables."""
    tables = [trace_of(outcome, case) for case in range(len(outcome.cases.loads))]
    for case, table in enumerate(tables):
        assert (table is None) == (outcome.cases.loads.sources[case] == "")
        if table:
            columns = dict(zip((name for name, _ in table.headers), zip(*table.rows, strict=True), strict=True))
            (_assert_sums if "Factor" in columns else _assert_holds)(columns, checked_forces(outcome, case), table.note)
    return tables


def _assert_sums(columns, checked, note):
    assert columns["Case"][-1] == "Sum"
    factors = np.array([number(cell) for cell in columns["Factor"][:-1]])
    for name, value in checked.items():
        if name not in columns:
            assert value == 0 or (name.endswith("mid") and "not a plain sum" in note)
            continue
        *cells, total = map(number, columns[name])
        assert abs(total - value) <= 5.01e-4 * abs(value) + 1e-7
        assert abs(factors @ cells - value) <= 5.01e-4 * np.abs(factors) @ np.abs(cells) + 1e-6


def _assert_holds(columns, checked, note):
    """The rows of a force table hold the case's axial force and end moments."""
    for name, value in checked.items():
        if name.endswith(("bot", "top")) or name == "P":
            header = name.partition(",")[0]
            cells = np.array([number(cell) for cell in columns.get(header, ["0"])])
            cells = np.concatenate([cells, -cells]) if "Spectrum" in "".join(columns["Case"]) else cells
            sign = -1 if header in note.partition("The case has")[2] else 1
            assert np.abs(sign * cells - value).min() <= 5.01e-4 * abs(value) + 1e-3
