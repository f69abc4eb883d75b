"""How each column stood after the last run into a folder."""

import json
from collections.abc import Mapping

from colcalc.jobs.cache.store import Store
from colcalc.results.changes import Standing

_LAST = "last-run"


def last_standings(store: Store) -> dict[str, Standing] | None:
    content = store.recall(_LAST)
    try:
        return {name: Standing(status, dict(checks)) for name, (status, checks) in json.loads(content or "").items()}
    except (ValueError, TypeError, AttributeError):
        return None


def keep_standings(store: Store, standings: Mapping[str, Standing]) -> None:
    store.put(_LAST, json.dumps(standings).encode())
