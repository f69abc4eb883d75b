"""Names with * and ? in them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from fnmatch import translate
from functools import cached_property, lru_cache

_RUN = 3  # letters


@lru_cache(maxsize=4096)
def pattern(text: str) -> re.Pattern[str]:
    """A regular expression for a name with * and ?, in any letter case.

    Brackets are plain characters, since case names often hold them.
    """
    return re.compile(translate(text.replace("[", "[[]")), re.IGNORECASE)


def _runs(text: str) -> set[str]:
    """Each few letters in a row, the name's two ends counted, that have no wildcard among them."""
    pieces = re.split(r"[*?]", f"\0{text.casefold()}\0")
    return {piece[n : n + size] for piece in pieces for size in (_RUN, 2 * _RUN) for n in range(len(piece) - size + 1)}


class NameIndex:
    """Finds the names that a pattern matches without trying them all, which would take the square of a job."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = list(names)

    @cached_property
    def _holding(self) -> dict[str, list[str]]:
        holding = defaultdict(list)
        for name in self._names:
            for run in _runs(name):
                holding[run].append(name)
        return holding

    def candidates(self, wanted: str) -> list[str]:
        """The names that hold the rarest of the pattern's runs of letters."""
        return min((self._holding.get(run, []) for run in _runs(wanted)), key=len, default=self._names)

    def matching(self, wanted: str) -> list[str]:
        return list(filter(pattern(wanted).fullmatch, self.candidates(wanted)))
