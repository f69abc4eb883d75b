"""What there is to say of one column's loads."""

from dataclasses import dataclass, field


@dataclass
class LoadRemarks:
    """What there is to say of one column's loads.

    `problems` stop the column. `about_sustained` matters only under a code that uses the sustained share.
    """

    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    about_sustained: list[str] = field(default_factory=list)
    wholes: list[tuple[str, ...]] = field(default_factory=list)  # members that are joined for both axes
