"""`check`: one column, from a script."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from calc.errors import InputError
from calc.models.base import expect
from calc.models.column import Column
from calc.models.load import Load, listed_loads, plain_loads
from codes.methods.crosschecks import choose_methods
from codes.register import DEFAULT_CODE, design_code
from codes.verdict.column import check_column, with_advice_on_units
from colcalc.jobs.arguments import Names
from colcalc.jobs.digests import fingerprint
from colcalc.loading.kinds import unfactored_among
from colcalc.loading.plan import listed
from colcalc.pictures import SKETCH, read_picture
from colcalc.results.column import ColumnResult
from reports.project import FULL, SheetChoices


def check(
    column: Column,
    loads: Load | Iterable[Load],
    code: str = DEFAULT_CODE,
    *,
    methods: Names = None,
    units: str = "SI",
    **options: Any,
) -> ColumnResult:
    """Check a column for its load cases.

    `methods` picks the cross-checks (default all; "none" for the code check alone). `units` are those
    of the sheet; "US" also selects inch-pound constants. `options` are the code's own, such as
    `national_annex="UK"` or `second_order="general"`; or any code's `torsion_from` and `if_analysis_fails`.
    """
    expect("column", column, Column)
    cases = listed_loads(loads)
    chosen, data, table = design_code(code, units, options), column.plain(), plain_loads(cases)
    # A wrong Exposure leaves the column not checked, as scripts that pass one have never been stopped.
    if faults := [fault for fault in chosen.input_faults(data) if fault.where == "checked_elsewhere"]:
        raise InputError(faults)
    used = choose_methods(methods)
    sheet = SheetChoices(
        FULL, column.sheet_text or "", read_picture(Path(column.sketch), SKETCH) if column.sketch else ""
    )
    outcome = with_advice_on_units(check_column(chosen, data, table, used), table)
    if names := unfactored_among(table):
        outcome = outcome.with_warnings(f"{listed(names)} looks unfactored, but is checked as a factored case.")
    return ColumnResult(replace(outcome, fingerprint=fingerprint(chosen, data, table, used)), sheet=sheet)
