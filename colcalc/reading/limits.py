"""Limits on input, far above any real job, so that a wrong or damaged file is refused quickly."""

from calc.errors import Fault, InputError

FILE_BYTES = 200_000_000
UNPACKED_BYTES = 800_000_000
ROWS = 1_000_000  # that hold something, on one sheet; also the load cases of one job
CELLS = 30_000_000  # in the rectangle from A1 to a sheet's last value
WIDTH = 16_384  # cells up to a CSV line's last value, as in Excel
LINE = 2_000_000  # characters of a CSV's line
LABEL = 1000  # characters of a cell that could be a header or a label; matching a longer one could take minutes
COLUMNS = 20_000  # rows of the Columns sheet
STATION = 10**9  # mm along an exported member; a far larger one would overflow its moments


def refuse_above(amount: float, limit: int, where: str, what: str, remedy: str) -> None:
    if amount > limit:
        raise InputError([Fault(where, f"It has {amount:,.0f} {what}; the limit is {limit:,}. {remedy}")])
