"""The command line's start. It imports none of the library until it can answer Ctrl-C."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

__all__ = ["main"]


def _stop_at_once(*_: object) -> None:
    try:
        print("Stopped: You interrupted the run.", flush=True)
    finally:
        os._exit(130)


@contextmanager
def _starting() -> Iterator[None]:
    """While libraries load there is nothing to clear up, and they may swallow a KeyboardInterrupt, or disguise it."""
    stops = [signal.SIGTERM]  # it too clears up, as Ctrl-C does
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # a background job ignores it
        stops.append(signal.SIGINT)
    for each in stops:
        signal.signal(each, _stop_at_once)
    try:
        yield
    finally:
        for each in stops:
            signal.signal(each, signal.default_int_handler)


def main() -> None:
    try:
        with _starting():
            for stream in (sys.stdout, sys.stderr):
                if hasattr(stream, "reconfigure"):  # an old Windows console cannot show every letter
                    stream.reconfigure(errors="replace")
            from colcalc.cli.commands import app
            from colcalc.jobs.workers import collect_garbage_seldom

            if sys.argv[1:] and not {"--help", "--version"} & set(sys.argv):
                collect_garbage_seldom()
                import colcalc.public  # noqa: F401
        app(prog_name="colcalc", windows_expand_args=False)  # or --only "C*" would become file names
    except KeyboardInterrupt:  # before a command has begun
        _stop_at_once()
    except Exception:  # Python's own status for a crash is 1, which here means that a column fails
        sys.excepthook(*sys.exc_info())
        print("Error: colcalc met an unexpected error, and checked nothing. Please report it.")
        sys.exit(2)
