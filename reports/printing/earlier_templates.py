"""The names by which an office's copy of an earlier release's template asks for a result.

Our own templates use filters instead. An earlier one knows nothing of conditions, so they come with its warnings.
"""

from collections.abc import Callable
from typing import Any

from codes.checking.check import Check
from codes.verdict.outcome import Outcome
from reports.text.messages import conditions_but_ties, messages_of, reasons_of, sentences


def _warnings(outcome: Outcome) -> tuple[str, ...]:
    return sentences((*outcome.warnings, *conditions_but_ties(outcome)), outcome.code.units)


EARLIER_NAMES: dict[tuple[type, str], Callable[[Any], Any]] = {
    (Outcome, "reasons"): reasons_of,
    (Outcome, "warnings"): _warnings,
    (Outcome, "messages"): messages_of,
    (Check, "is_omitted"): lambda check: check.is_elsewhere,
}
