import pytest

from colcalc.loading.loader import Loader
from tests.colcalc.loading.tracing import assert_traces, unchecked


@pytest.fixture(autouse=True)
def every_case_is_traced(monkeypatch):
    """Whatever loads a test makes, their printed rows sum to them."""
    original = Loader.loads

    def loads(self, *arguments):
        table, members = original(self, *arguments)
        if table:
            assert_traces(unchecked(self.code, table))
        return table, members

    monkeypatch.setattr(Loader, "loads", loads)
