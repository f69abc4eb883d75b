"""What a result has to say, as data. `reports/text/messages.py` makes the sentences."""

from dataclasses import dataclass

from calc.units import QuantityKind

Values = tuple[tuple[float, QuantityKind], ...]


@dataclass(frozen=True)
class Message:
    """A reason for a status, a warning or a condition.

    Each {} in `text` stands for one of `values`, in N and mm. Code tells messages apart by `kind`, never by their
    words. A condition's kind is a few words that a drawing has room for.
    """

    text: str
    clause: str = ""
    kind: str = ""
    values: Values = ()
    cases: tuple[str, ...] = ()  # the names of the first few that it holds for
    more_cases: int = 0
    is_of_all_cases: bool = False
