import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time

import joblib
import pytest
from filelock import FileLock

from benchmarks.random_jobs import write_job
from colcalc.jobs import tasks
from colcalc.jobs.workers import own_workers, spread, started_meanwhile
from tests.builders import ROOT, job_sheets, quick_run, said, write_book


@pytest.fixture
def building(tmp_path):
    workbook, _, loads = write_job(tmp_path, 4, 8, ("rectangle", "circle", "ell", "box"))
    return lambda **options: [each.to_dict() for each in quick_run(workbook, loads=loads, methods="all", **options)]


def test_two_processes_give_identical_results(building):
    assert building(jobs=2) == building(jobs=1)


def test_a_dask_cluster_through_joblibs_back_end(building):
    pytest.importorskip("distributed")
    from distributed import Client, LocalCluster

    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client, joblib.parallel_config(backend="dask"):
        on_cluster = building(jobs=None)
        assert any(client.run(lambda: "colcalc.jobs.tasks" in sys.modules).values())
    assert on_cluster == building(jobs=1)


def test_an_error_in_one_column_loses_no_other(tmp_path, monkeypatch):
    check = tasks.check_column
    monkeypatch.setattr(
        tasks, "check_column", lambda code, column, *rest: 1 / 0 if column.name == "C1" else check(code, column, *rest)
    )
    job = quick_run(write_book(tmp_path / "job.xlsx", job_sheets()))
    assert [each.status for each in job] == ["not checked", "pass"]
    assert "ZeroDivisionError" in said(job["C1"])


def test_a_task_that_kills_its_process_loses_no_other():
    results = spread(lambda n: os._exit(1) if n == 2 else n, range(5), lambda n: "lost", 2, 0)
    assert list(results) == [0, 1, "lost", 3, 4]


@pytest.mark.parametrize("jobs", [None, 1, 2, -1])
def test_a_long_job_may_have_a_step_with_no_tasks(jobs):
    """Such as the design of lines, in a job with no storeys."""
    assert list(spread(abs, [], None, jobs, 100)) == []


@pytest.mark.only_on("posix")
def test_ctrl_c_stops_a_long_run_and_leaves_no_output(tmp_path):
    command = [
        sys.executable,
        "-m",
        "colcalc",
        "run",
        *write_job(tmp_path, 300, 20),
        "--out",
        tmp_path / "out",
        "--jobs",
        "2",
    ]
    process = subprocess.Popen(
        command,
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while process.poll() is None and not list(tmp_path.glob("out/*/new/sheets/*")):
        time.sleep(0.1)
    os.killpg(process.pid, signal.SIGINT)
    output = process.communicate()[0]
    assert process.returncode == 130 and {path.name for path in (tmp_path / "out").iterdir()} <= {".colcalc-kept"}
    assert "Traceback" not in output


# Each worker holds a lock for as long as it lives, so its end can be waited for on any system.
WORKERS_THAT_HOLD_LOCKS = """
import contextlib, os, pathlib, sys, time
import filelock
from colcalc.jobs.workers import own_workers, spread

def hold(path):
    with filelock.FileLock(path + ".lock"):
        pathlib.Path(path + ".held").touch()
        time.sleep(300)

with own_workers() if sys.argv[1] == "command" else contextlib.nullcontext():
    list(spread(hold, sys.argv[2:], None, 2, 0))
"""


@pytest.mark.parametrize("caller", ["script", "command"])
def test_workers_end_when_their_parent_is_killed(caller, tmp_path):
    command = [sys.executable, "-c", WORKERS_THAT_HOLD_LOCKS, caller, tmp_path / "a", tmp_path / "b"]
    with subprocess.Popen(command, cwd=ROOT) as parent:
        while parent.poll() is None and len(list(tmp_path.glob("*.held"))) < 2:
            time.sleep(0.1)
        assert parent.poll() is None
        parent.kill()
    for name in ("a.lock", "b.lock"):
        with FileLock(tmp_path / name, timeout=120) as lock:
            assert lock.is_locked


def test_a_commands_worker_is_prepared_before_its_first_task():
    def state():
        return signal.getsignal(signal.SIGINT), any("_exit_after" in each.name for each in threading.enumerate())

    with own_workers():
        assert joblib.Parallel(2)([joblib.delayed(state)()]) == [(signal.SIG_IGN, True)]


def test_a_scripts_own_pool_is_left_running():
    theirs = joblib.Parallel(2, return_as="generator", batch_size=1)(joblib.delayed(abs)(-n) for n in range(200))
    assert list(spread(abs, [-1, -2], None, 2, 0)) == [1, 2]
    assert list(theirs) == list(range(200))


def test_a_scripts_own_initializer_still_runs():
    with joblib.parallel_config(backend="loky", n_jobs=2, initializer=lambda: os.environ.update(OFFICE="ours")):
        assert list(spread(lambda name: os.environ[name], ["OFFICE"], None, None, 0)) == ["ours"]


def test_workers_that_are_started_early_are_those_that_do_the_tasks(tmp_path):
    with own_workers():
        with started_meanwhile(lambda: (tmp_path / str(os.getpid())).touch(), 2):
            started = {child.pid for child in multiprocessing.active_children()}
        assert set(spread(lambda _: os.getpid(), range(4), None, 2, 0)) <= started
    assert {int(path.name) for path in tmp_path.iterdir()} & started
