"""A script's tables as the sheets of a workbook."""

import datetime
import io
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Protocol, TypeAlias

from calc.errors import Fault, InputError
from calc.units import bare
from colcalc.reading import limits
from colcalc.workbook.schema import PROJECT


class DataFrame(Protocol):
    """A table of pandas or of Polars, neither of which is needed."""

    @property
    def columns(self) -> Any: ...


Table: TypeAlias = DataFrame | Iterable[Mapping[str, object]]


@dataclass(frozen=True)
class SheetRows:
    """A sheet's rows, of which the first has its headers; and what the script calls each."""

    rows: Sequence[Sequence[Any]]
    names: Sequence[str] = ()

    @classmethod
    def of(cls, records: Sequence[Mapping[str, Any]], names: Iterable[str]) -> "SheetRows":
        headers = list(dict.fromkeys(header for record in records for header in record))
        return cls([headers, *([record.get(each) for each in headers] for record in records)], ["its headers", *names])


def rows_of(table: object, argument: str, what: str) -> SheetRows:
    """A DataFrame or a list of dicts. `what` are the other things that the argument may be, for the error."""
    if hasattr(table, "itertuples"):  # pandas
        frame: Any = table
        names = [f"row {label!r}" for label in frame.index.tolist()]
        frame = frame.reset_index() if any(frame.index.names) else frame  # a named index holds the columns' names
        return SheetRows([list(map(str, frame.columns)), *frame.itertuples(index=False)], ["its headers", *names])
    if hasattr(table, "to_dicts"):  # Polars
        table = table.to_dicts()
    records: list[Any] = list(table) if isinstance(table, Iterable) and not isinstance(table, str | Mapping) else [None]
    if not all(isinstance(each, Mapping) for each in records):
        problem = f"Give {what}a DataFrame, or a list of dicts with the workbook's headers."
        raise InputError([Fault(argument, f"This {type(table).__name__} will not do. {problem}")])
    return SheetRows.of(records, (f"row {n}" for n in range(len(records))))


def as_a_cell(value: Any) -> float | str | None:
    """A value as a cell holds it. NaN and pandas's other missing values are blank."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return None
    if hasattr(value, "magnitude"):  # with an exponent, its point cannot be taken for a thousands mark
        return None if math.isnan(bare(value)) else f"{bare(value):.15e} {value.units:~}"
    if type(value).__name__ in ("bool", "bool_"):
        return "yes" if value else "no"
    if isinstance(value, Real) or type(value).__name__ == "Decimal":
        number = float(value)
        return None if math.isnan(number) else number if math.isfinite(number) else str(number)
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    return "; ".join(map(str, value)) if isinstance(value, list | tuple | set) else str(value)


def workbook_of(sheets: Mapping[str, SheetRows]) -> bytes:
    """The bytes of a plain workbook. The same sheets always give the same bytes."""
    import xlsxwriter

    with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"author": "colcalc", "created": datetime.datetime(2000, 1, 1)})
        heading = book.add_format({"bold": True, "bg_color": "#D9E2EC", "text_wrap": True, "valign": "vcenter"})
        for name, own in sheets.items():
            limits.refuse_above(len(own.rows), limits.ROWS, name, "rows", "Split the job.")
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 200, 26 if name == PROJECT.name else 13)
            for row, cells in enumerate(own.rows):
                style = heading if row == 0 and name != PROJECT.name else None
                for column, cell in enumerate(map(as_a_cell, cells)):
                    if isinstance(cell, float):
                        sheet.write_number(row, column, cell, style)
                    elif cell:
                        sheet.write_string(row, column, cell, style)
            if name != PROJECT.name:
                sheet.freeze_panes(1, 1)
    return content.getvalue()
