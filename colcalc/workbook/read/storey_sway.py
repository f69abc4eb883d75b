"""Each row of Columns beside its storeys' stability index Q, which goes into its cases once the user accepts it."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from calc.arrays import Array
from calc.inputs.names import Verbatim
from calc.models.column import FROM_THE_MODEL
from calc.plain import AXES
from codes.checking.interface import DesignCode
from codes.checking.p_delta import SOFT_STOREY, is_p_delta, sway_in_the_forces
from colcalc.exports.records import LoadSet
from colcalc.loading.plan import listed
from colcalc.loading.storeys import Storey
from colcalc.workbook.read.members import LoadedRow
from reports.text.numbers import significant

_ACCEPT = f"set Storey Q to '{FROM_THE_MODEL}' on Project"


def _is_accepted(code: DesignCode) -> bool:
    return code.options.get("storey_Q") == FROM_THE_MODEL


def how_to_accept(code: DesignCode) -> str:
    """A sentence to follow the note on Q, if it could go into the check and does not yet."""
    is_open = code.asks_for("Qx") and not _is_accepted(code) and not is_p_delta(code)
    return f" If they do, {_ACCEPT} to use it in the check." if is_open else ""


def weigh_sway(each: LoadedRow, found: LoadSet, by_storey: Mapping[str, Storey], code: DesignCode) -> None:
    """Tells a row the greatest Q of its members' storeys, and warns where its cells do not suit that."""
    (clause, limit), row, shown = code.braced_storey, each.row, []
    column = row.column or row.outline
    analysed = sway_in_the_forces(column, is_p_delta(code)) if column else [is_p_delta(code)] * 2
    own = {name: (by_storey.get(found.members[name].storey), found.model.angle(name)) for name in each.members}
    for n, axis in enumerate(AXES):
        sways, given = row.values.get(f"sway_{axis}"), row.values.get(f"Q{axis}")
        is_wanted = _is_accepted(code) and not analysed[n] and sways is not False and _lacking_Q(each, n).any()
        unknown = [name for name, (storey, angle) in own.items() if not (storey and storey.is_known_about(n, angle))]
        if is_wanted and unknown:
            text = f"The model gives no Q for M{axis} of {listed(unknown)}"
            row.warnings.append(f"{text}. Give Q{axis}, or export Story Forces and Story Drifts for lateral cases.")
        indices = [(index, storey) for storey, angle in own.values() if storey and (index := storey.about(n, angle))]
        if not indices:
            continue
        index, storey = max(indices, key=lambda pair: pair[0].Q)
        value = f"{significant(index.Q, 2)} in {storey.name}, along {index.direction}"
        shown.append(f"for M{axis}, {value}")
        if analysed[n]:
            if index.Q > SOFT_STOREY:
                row.warnings.append(
                    f"The model's Q is {value}, so sway may add over 40 % to M{axis}. Review the frame."
                )
        elif is_wanted and not unknown and (sways or limit < index.Q):
            _give_Q(each, n, index.Q)
            source = f"Q{axis} is the model's where none is typed, as Storey Q says. {storey.describe(code.units)}"
            each.assumptions.append(Verbatim(source))
        elif not sways and limit < index.Q:
            text = f"The model's Q is {value}, above {limit:.2g}, yet the column is checked as braced for M{axis}"
            row.warnings.append(f"{clause}: {text}. Set Sway {axis} to yes, with its k.")
        elif sways and code.asks_for(f"Q{axis}") and (given or 0) < 0.95 * index.Q:
            remedy = _remedy(axis, code, is_typed=given is not None)
            row.warnings.append(f"The model's Q for M{axis} is {value}, which is more than the row gives. {remedy}")
    if shown:
        each.assumptions.append(Verbatim(f"The model's stability index Q is at most: {'; '.join(shown)}."))


def _remedy(axis: str, code: DesignCode, is_typed: bool) -> str:
    text = f"Give that as Q{axis}." if is_typed or _is_accepted(code) else f"Give that as Q{axis}, or {_ACCEPT}."
    return text if is_p_delta(code) else f"{text} If the forces have P-Δ in them, set Analysis to P-delta instead."


def _lacking_Q(each: LoadedRow, n: int) -> Array:
    """The cases for which nothing is typed of the storey, about one axis."""
    if each.loads is None or each.row.values.get(f"Q{AXES[n]}") is not None:
        return np.zeros(0, bool)
    return np.isnan(each.loads.stability_index[n]) & np.isnan(each.loads.storey_critical_load[n])


def _give_Q(each: LoadedRow, n: int, Q: float) -> None:
    assert each.loads is not None
    indices = each.loads.stability_index.copy()
    indices[n, _lacking_Q(each, n)] = Q
    each.loads = replace(each.loads, stability_index=indices)
