"""The first factor at which any of several items fails, found in few batches.

An item is a load case, or a check of the whole column. Factors are whole thousandths, so that none is rounded up when
it is printed.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calc.arrays import Array

ONE = 1000  # a factor of 1
LEAST, GREATEST = 1, 1000 * ONE
_NEARLY = 0.85  # a utilisation from which a failure could hide between two rungs
_FINE = 8  # steps from one rung to the next, there
_MOST_AT_ONCE = 12  # factors in one batch; any beyond the first failure are wasted

# For items, each at its own factor: whether it stops the column from passing, and its utilisation or NaN.
Trial = Callable[[Array, Array], tuple[Array, Array]]


def ladder(start: int, end: int, step: float) -> Array:
    """Factors from `start` to `end`, with both: `step` apart up to 1, and then each that share above the last."""
    rungs = [start]
    while rungs[-1] < end:
        rungs.append(min(rungs[-1] + round(step * max(rungs[-1], ONE)), end))
    return np.array(rungs)


@dataclass(frozen=True)
class Bracket:
    """A factor that passes, and the next that does not; None if none was found."""

    passing: int
    failing: int | None


class Scan:
    """The trials of `count` items, each made once. `batch` is about as many as cost no more than the call itself."""

    def __init__(self, trial: Trial, count: int, batch: int) -> None:
        self._trial, self._items, self._batch = trial, list(range(count)), batch
        self._tried: dict[tuple[int, int], tuple[bool, float]] = {}

    def _try(self, pairs: list[tuple[int, int]]) -> None:
        if new := [pair for pair in dict.fromkeys(pairs) if pair not in self._tried]:
            stops, utilisation = self._trial(*np.array(new).T)
            self._tried |= zip(new, zip(stops.tolist(), utilisation.tolist(), strict=True), strict=True)

    def _failing(self, factor: int) -> list[int]:
        return [item for item in self._items if self._tried.get((item, factor), (False,))[0]]

    def _utilisation(self, item: int, factor: int) -> float:
        return self._tried.get((item, factor), (False, np.nan))[1]

    def _climb(self, items: list[int], rungs: list[int]) -> list[int]:
        """The rungs up to the first at which an item fails, and with it."""
        at_once = min(max(self._batch // len(items), 1), _MOST_AT_ONCE)
        for n, rung in enumerate(rungs):
            if n % at_once == 0:
                self._try([(item, each) for each in rungs[n : n + at_once] for item in items])
            if self._failing(rung):
                return rungs[: n + 1]
        return rungs

    def passes(self, factors: Array) -> Array:
        self._try([(item, factor) for factor in factors.tolist() for item in self._items])
        return np.array([not self._failing(factor) for factor in factors.tolist()])

    def first_failure(self, rungs: Array, looks_between: bool = False) -> Bracket:
        """The first failure above the lowest rung, which must pass.

        With `looks_between`, an item that nearly fails at a rung is tried on each side of it too: a utilisation may
        jump, as where a column becomes slender, and then fall again.
        """
        start = int(rungs[0])
        climbed = [start, *self._climb(self._items, rungs[1:].tolist())]
        if looks_between:
            climbed = self._looked_between(climbed)
        for passing, failing in pairwise(climbed):
            if self._failing(failing):
                return self._narrowed(passing, failing)
        return Bracket(climbed[-1], None)

    def _looked_between(self, rungs: list[int]) -> list[int]:
        pairs = []
        for low, high in pairwise(rungs):
            near = [i for i in self._items if any(self._utilisation(i, each) > _NEARLY for each in (low, high))]
            steps = np.linspace(low, high, _FINE, endpoint=False)[1:].astype(int).tolist()
            pairs += [(item, factor) for item in {*near, *self._failing(high)} for factor in steps if factor > low]
        self._try(pairs)
        return sorted({*rungs, *(factor for _, factor in pairs)})

    def _narrowed(self, low: int, high: int) -> Bracket:
        """Closes in to a thousandth, or to 0.1 % if that is more. Only the items that fail at `high` are tried."""
        misses = 0
        while (gap := high - low) > _resolution(low):
            items = self._failing(high)
            for step in self._climb(items, self._steps(items, low, high, trusts_a_guess=misses < 2)):
                low, high = (low, step) if self._failing(step) else (step, high)
            misses = misses + 1 if 2 * (high - low) > gap + 1 else 0
        return Bracket(low, high)

    def _steps(self, items: list[int], low: int, high: int, trusts_a_guess: bool) -> list[int]:
        """The factors to try next: about a guess, and spread evenly, as far as a batch has room."""
        room, near = min(self._batch // len(items), _MOST_AT_ONCE), _resolution(low)
        guess, steps = self._guess(items, low, high), []
        if guess is not None and room > 2:
            steps = [guess + n * near for n in range(-2, 3)]
        elif guess is not None and trusts_a_guess:
            return [max(guess, low + near)]
        steps += np.linspace(low, high, max(room - len(steps), 1) + 2).astype(int).tolist()
        return sorted({step for step in steps if low < step < high})

    def _guess(self, items: list[int], low: int, high: int) -> int | None:
        """Where the first item's utilisation reaches 1, along a straight line."""
        ends = [(self._utilisation(item, low), self._utilisation(item, high)) for item in items]
        shares = [(1 - below) / (above - below) for below, above in ends if below <= 1 < above < np.inf]
        return min(low + int(min(shares) * (high - low)), high - 1) if shares else None


def _resolution(factor: int) -> int:
    return max(factor // ONE, 1)
