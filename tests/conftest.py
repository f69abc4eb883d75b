import os

# The tests already run one to a core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

from reports.printing import pdf

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "pdf_engine(name='auto'): skipped if that PDF engine is absent")
    config.addinivalue_line(
        "markers", "only_on(name): left out, not skipped, unless os.name is 'posix' or 'nt' as given"
    )


def pytest_collection_modifyitems(config, items):
    foreign = [item for item in items if any(mark.args != (os.name,) for mark in item.iter_markers("only_on"))]
    config.hook.pytest_deselected(items=foreign)
    items[:] = [item for item in items if item not in foreign]


def pytest_runtest_setup(item):
    for mark in item.iter_markers("pdf_engine"):
        engine, reason = pdf.choose_engine(*mark.args)
        if engine == pdf.NO_ENGINE or mark.args not in ((), (engine,)):
            pytest.skip(reason)


def fail_a_skip_in_ci(report):
    if report.skipped and not hasattr(report, "wasxfail") and os.environ.get("CI", "").lower() == "true":
        report.outcome = "failed"
        report.longrepr = f"No test may skip in CI. Install what it needs in .ci/run. {report.longrepr[2]}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return fail_a_skip_in_ci((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return fail_a_skip_in_ci((yield))
