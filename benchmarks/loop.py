"""What a user waits for, beside an earlier commit: python -m benchmarks.loop [usage] [sheets] [building] [page] [edit]

It takes that commit from git's history, and runs it with the same libraries. To choose another, set BESIDE. With no
part named, it runs the first three.
"""

import io
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import openpyxl
import psutil
from playwright.sync_api import sync_playwright

import colcalc
from benchmarks.jobs import MIXED, ROOT, Measured, as_installed, measure, within
from benchmarks.random_jobs import write_job
from codes.methods.crosschecks import NOT_CONVERGED
from reports.overview.column import column_card
from reports.printing.browser import find_browser

BESIDE = os.environ.get("BESIDE", "c3b6239")


def earlier_tree(folder: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", "--format=zip", BESIDE], cwd=ROOT)
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder / "earlier")
    return folder / "earlier"


def _in_turn(title: str, folder: Path, rounds: int, seconds: Callable[[Path], float]) -> None:
    """The two versions take turns, since a shared machine's speed drifts."""
    trees = as_installed(earlier_tree(folder)), as_installed(ROOT)
    times = np.array([[seconds(tree) for tree in trees] for _ in range(rounds)])
    (then, now), each = times.mean(axis=0), ", ".join(f"{ratio:.2f}" for ratio in times[:, 1] / times[:, 0])
    print(f"{title}: {then:.3g} s, now {now:.3g} s: {now / then:.2f}; by round, {each}")


def page(folder: Path) -> None:
    words = [sys.executable, str(ROOT / "benchmarks/page_time.py"), *write_job(folder, 11, 20, MIXED)]

    def seconds(tree: Path) -> float:
        return float(subprocess.check_output(words, **within(tree)))

    _in_turn("A page through WeasyPrint", folder, 5, seconds)


def usage(folder: Path) -> None:
    def seconds(tree: Path) -> float:
        start = time.perf_counter()
        subprocess.check_output([sys.executable, "-m", "colcalc", "--help"], **within(tree))
        return time.perf_counter() - start

    _in_turn("colcalc --help", folder, 5, seconds)


def _beside(title: str, job: list[str], folder: Path, *flags: str) -> Measured:
    """Runs a job on two cores with each version. This one's outputs stay."""
    runs: list[Measured] = []

    def seconds(tree: Path) -> float:
        shutil.rmtree(folder / "out", ignore_errors=True)
        runs.append(measure(job, folder / "out", *flags, "--jobs", "2", tree=tree))
        return runs[-1].seconds

    _in_turn(title, folder, 1, seconds)
    print(f"  its largest process: {runs[-1].megabytes:.0f} MB")
    return runs[-1]


def _edit(workbook: str, row: int) -> None:
    book = openpyxl.load_workbook(workbook)
    place = next(cell.column for cell in book["Columns"][1] if str(cell.value).startswith("Bar ["))
    book["Columns"].cell(row, place, 28)
    book.save(workbook)


def _watched_edits(job: list[str], out: Path) -> list[float]:
    """For each of three edits, the seconds from the save until the results, the summary and the overview are new."""
    words = [sys.executable, "-m", "colcalc", "run", *job, "--out", str(out), "--watch", "--jobs", "2"]
    setting, times = within(ROOT), []
    setting["env"] |= {"BROWSER": f'"{sys.executable}" -c pass %s', "PYTHONUNBUFFERED": "1"}
    outputs = [out / name for name in ("results.json", "summary.xlsx", "overview.html")]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, **setting) as watch:
        assert watch.stdout
        idle = (line for line in watch.stdout if line.startswith(b"Watching"))
        try:
            next(idle)
            for row in (2, 3, 4):
                before = {path: path.stat().st_mtime_ns for path in outputs}
                _edit(job[0], row)
                start = time.perf_counter()
                while any(path.stat().st_mtime_ns == then for path, then in before.items()):
                    if time.perf_counter() > start + 120:
                        raise RuntimeError("The watch has not renewed its outputs.")
                    time.sleep(0.02)
                times.append(time.perf_counter() - start)
                next(idle)
            print(f"  the watch's own process: {psutil.Process(watch.pid).memory_info().rss / 1e6:.0f} MB")
        finally:
            watch.terminate()
    return times


def _edits(job: list[str], first: Measured) -> None:
    _edit(job[0], 6)
    again = measure(job, first.out, "--jobs", "2")
    print(f"  again after an edit: {again}: {again.seconds / first.seconds:.3f} of the first run")
    times = _watched_edits(job, first.out)
    each = ", ".join(f"{seconds:.2f}" for seconds in times)
    print(f"  an edit under --watch: {each} s: {np.mean(times) / first.seconds:.3f} of the first run")
    fresh = measure(job, first.out.with_name("fresh"), "--no-pdf", "--jobs", "2")
    watched, anew = (colcalc.read_results(run.out / "results.json")["columns"] for run in (first, fresh))
    print(f"  results identical to a fresh run's: {watched == anew}")


def sheets(folder: Path) -> None:
    job = write_job(folder, 200, 20, MIXED)
    _edits(job, _beside("200 columns with full PDFs", job, folder))


def edit(folder: Path) -> None:
    """As `sheets`, without the earlier version's long run."""
    job = write_job(folder, 200, 20, MIXED)
    print(f"200 columns with full PDFs: {(first := measure(job, folder / 'out', '--jobs', '2'))}")
    _edits(job, first)


def _cores(job: list[str], two: Measured) -> None:
    def on(cores: str) -> Measured:
        shutil.rmtree(out := two.out.with_name(f"on-{cores}"), ignore_errors=True)
        return measure(job, out, "--no-pdf", "--jobs", cores)

    rounds = [(on("1"), on("2")) for _ in range(3)]  # in turn, since a shared machine's speed drifts
    (alone, together), one = np.mean([[run.seconds for run in each] for each in rounds], axis=0), rounds[0][0]
    each = ", ".join(f"{a.seconds / b.seconds:.2f}" for a, b in rounds)
    print(f"  {alone:.1f} s on one core, and {together:.1f} s on two: {alone / together:.2f}×; by round, {each}")
    print(f"  of the {two.seconds:.1f} s on two, the main process works for {two.own_seconds:.1f} s")
    text = (one.out / "results.json").read_text()
    cases = (case for column in json.loads(text)["columns"] for case in column["cases"])
    unsolved = text.count(NOT_CONVERGED) + sum(case["status"] == "not checked" for case in cases)
    print(f"  unsolved cases: {unsolved}; results identical: {text == (two.out / 'results.json').read_text()}")


def _ceiling(folder: Path) -> None:
    """What this computer's second core gives to two jobs that share nothing."""
    job = write_job(folder / "small", 50, 100, MIXED)

    def seconds(name: str) -> float:
        return measure(job, folder / "small" / name, "--no-pdf", "--jobs", "1").seconds

    alone = seconds("alone")
    with ThreadPoolExecutor(2) as pool:
        print(f"  two separate jobs at once give {2 * alone / max(pool.map(seconds, 'ab')):.2f}×")


def building(folder: Path) -> None:
    job = write_job(folder, 500, 100, MIXED)
    seconds = (two := _beside("500 × 100 with no PDFs", job, folder, "--no-pdf")).seconds
    _cores(job, two)
    _ceiling(folder)
    kept, start = colcalc.run(job[0], folder / "out", loads=job[2], pdf=False), time.process_time()
    for column in kept:
        column_card(column._outcome)
    # As if on one core, and with a second for writing the file, so the share is on the high side.
    own = time.process_time() - start + 1
    overview = folder / "out/overview.html"
    with sync_playwright() as playwright:
        tab, start = playwright.chromium.launch(executable_path=find_browser()).new_page(), time.perf_counter()
        tab.goto(overview.as_uri())
        opening = time.perf_counter() - start
    size = overview.stat().st_size / 1e6
    print(f"  its overview: {size:.1f} MB, opens in {opening:.1f} s, adds at most {own / (seconds - own):.0%}")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (usage, sheets, building, page, edit)}
    for name in sys.argv[1:] or list(parts)[:3]:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Path(scratch))
