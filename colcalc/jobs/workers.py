"""Spreads columns over processes with joblib, so that losing one column loses no other."""

import atexit
import gc
import multiprocessing
import operator
import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, nullcontext, suppress
from functools import cache, partial
from multiprocessing.process import BaseProcess
from typing import TypeVar, cast

from calc.errors import InputError

Task = TypeVar("Task")
Output = TypeVar("Output")
Progress = Callable[[int, int], None]

_WORTH_SPREADING = 4.0  # seconds of work; starting the processes costs about two
_BETWEEN_COLLECTIONS = 50_000  # new objects; Python's own 700 has it look through a large job again and again


@contextmanager
def _interrupts_ignored() -> Iterator[None]:
    """Ignores Ctrl-C for a while.

    Processes started meanwhile inherit this. Ctrl-C then reaches only us, and we stop them without tracebacks.
    """
    handler = signal.getsignal(signal.SIGINT)
    if handler is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _exit_after(parent: BaseProcess) -> None:
    if parent.sentinel is not None:
        parent.join()
    else:  # loky gives a sentinel only on Windows; elsewhere an orphan gets a new parent
        while os.getppid() == parent.pid:
            time.sleep(0.5)
    os._exit(1)


@cache
def _end_with(caller: int) -> None:
    """If this is a process that `caller` started, makes it end when `caller` does, even if that is killed."""
    parent = multiprocessing.parent_process()
    if parent is not None and parent.pid == caller:
        threading.Thread(target=_exit_after, args=(parent,), daemon=True).start()


def _packed(value: Task) -> Task:
    """A value that is to be sent to another process, where it arrives as itself.

    Unpacked, joblib would weigh each of its many small arrays for shared memory, which doubles the time.
    """
    from joblib import wrap_non_picklable_objects

    return cast(Task, wrap_non_picklable_objects(value, keep_wrapper=False))


def _work_for(caller: int, work: Callable[[Task], Output], task: Task) -> Output:
    if os.getpid() == caller:
        return work(task)
    _end_with(caller)
    output = work(task)
    _freeze_the_libraries()
    return _packed(output)


@cache
def _freeze_the_libraries() -> None:
    """Unless psutil is installed, a worker collects garbage every second. It need not look through what is loaded."""
    gc.freeze()


def collect_garbage_seldom() -> None:
    """For our own processes. At the exit Python would also spend a second taking them apart."""
    gc.set_threshold(_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def _start_worker(caller: int) -> None:
    collect_garbage_seldom()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Windows does not pass this on to a new process
    _end_with(caller)


@contextmanager
def own_workers() -> Iterator[None]:
    """Sets up joblib's pool for the commands, which share it with nobody.

    Even a worker that gets no task ends with us.
    """
    from joblib import parallel_config

    with parallel_config(backend="loky", initializer=_start_worker, initargs=(os.getpid(),)):
        yield


@contextmanager
def started_meanwhile(prepare: Callable[[], None], jobs: int | None) -> Iterator[None]:
    """Starts the processes, and has them `prepare`, while the caller gets their tasks ready."""
    from joblib import Parallel, cpu_count, delayed, effective_n_jobs
    from joblib.parallel import LokyBackend, get_active_backend

    backend, configured = get_active_backend()
    wanted = (configured or cpu_count()) if jobs is None else jobs
    if not isinstance(backend, LokyBackend) or not wanted or (count := effective_n_jobs(wanted)) == 1:
        yield
        return
    with _interrupts_ignored():
        each = delayed(_work_for)(os.getpid(), operator.call, prepare)
        prepared = Parallel(n_jobs=count, return_as="generator", batch_size=1)([each] * count)
    try:
        yield
    finally:
        with suppress(Exception):  # the tasks will meet the same trouble, and report it
            list(prepared)


def spread(
    work: Callable[[Task], Output],
    tasks: Sequence[Task],
    lost: Callable[[Task], Output],
    jobs: int | None,
    seconds: float,
) -> Generator[Output, None, None]:
    """Does `work` on each task, and yields the results in order.

    `lost` stands in for a task that kills its process. With `jobs` None, a script's own joblib back end is used if it
    has set one; otherwise all the cores are, if the estimated `seconds` of work repay starting them.
    """
    from joblib import Parallel, cpu_count, delayed, effective_n_jobs
    from joblib.parallel import LokyBackend, get_active_backend

    if jobs == 0:
        raise InputError("jobs cannot be 0. Give the number of processes, or -1 for all the cores.")
    if not tasks:
        return
    backend, configured = get_active_backend()
    if jobs is None and configured is None:
        jobs = min(cpu_count(), len(tasks)) if seconds > _WORTH_SPREADING else 1
    streaming = "generator" if backend.supports_return_generator else "list"
    if isinstance(backend, LokyBackend):
        # Sent with each task, because a new initializer would shut down a pool that the script is using.
        work = partial(_work_for, os.getpid(), work)
    is_sent = isinstance(backend, LokyBackend) and effective_n_jobs(jobs) > 1

    def run(some: Sequence[Task]) -> Iterator[Output]:
        with _interrupts_ignored() if streaming == "generator" else nullcontext():
            calls = (delayed(work)(_packed(task) if is_sent else task) for task in some)
            results = Parallel(n_jobs=jobs, return_as=streaming)(calls)
        try:
            for result in results:  # noqa: UP028
                yield result
        finally:
            with warnings.catch_warnings():  # joblib warns of the tasks that an interruption cancels
                warnings.simplefilter("ignore")
                getattr(results, "close", lambda: None)()

    done = 0
    while done < len(tasks):
        try:
            for result in run(tasks[done:]):
                done += 1
                yield result
        except BrokenExecutor:
            # Any task in flight may be the cause, so the next is tried alone.
            try:
                (result,) = run(tasks[done : done + 1])
            except BrokenExecutor:
                result = lost(tasks[done])
            done += 1
            yield result
