"""The parts of a cell's formatting that change what a person reads in it: a unit, a percentage, a line through."""

import re
from dataclasses import dataclass
from functools import cached_property

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|General|.', re.IGNORECASE | re.DOTALL)


@dataclass(frozen=True)
class NumberFormat:
    """What a number format puts round a number. A `scaled` one shows it in thousands."""

    prefix: str = ""
    suffix: str = ""
    percent: bool = False
    scaled: bool = False


@dataclass(frozen=True)
class Style:
    """A cell's number format, and whether it is struck through."""

    number_format: str = "General"
    struck: bool = False

    @cached_property
    def shown(self) -> NumberFormat:
        before, after, pattern = "", "", ""
        for token in _TOKEN.finditer(self.number_format):
            literal = token[1] or token[2] or token[3] or ("'" if token[0] == "'" else "")
            if token[0] == ";":  # the forms for negatives and zero follow
                break
            if literal:
                before, after = (before, after + literal) if pattern else (before + literal, after)
            elif token[0] in "0#?,.%" or token[0].lower() == "general":
                pattern += token[0]
        return NumberFormat(before.strip(), after.strip(), "%" in pattern, scaled=pattern.endswith(","))

    @property
    def matters(self) -> bool:
        shown = self.shown
        return self.struck or shown.percent or bool(re.search(r"[^\W\d]|[#%\"']", shown.prefix + shown.suffix))
