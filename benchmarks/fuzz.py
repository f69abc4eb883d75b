"""Our parsers on damaged input. Each input must give a result or a clear fault, in little time and memory.

python -m benchmarks.fuzz [seconds of CPU for each parser] [seed] [parser ...]    (on Linux)

A file is also cut short, or has one number spoilt. Then every value that is still read must be the sound file's.
"""

import math
import re
import resource
import signal
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, partial
from importlib import import_module
from itertools import chain
from pathlib import Path
from random import Random
from typing import Any

import colcalc
from calc.errors import InputError
from calc.inputs.entries import BarEntry, Count, Entry, Measure, Minutes
from calc.inputs.grades import BarSize, concrete_grade, steel_grade
from calc.inputs.parsing import DecimalMark
from calc.units import FORCE, LENGTH, MOMENT, STRESS
from colcalc.workbook.lists import BarList, CountedBars, LengthList
from colcalc.workbook.read.job import read_job
from colcalc.workbook.read.load_files import open_files, read_loads
from colcalc.workbook.read.project import ProjectSheet
from colcalc.workbook.write.model_rows import ModelColumns

SECONDS, BYTES = 3, 1 << 30  # for one input; the memory is beyond what the process starts with
_EXAMPLES = Path(__file__).parents[1] / "examples"
_EXTREMES = ("nan", "inf", "1e999", "1e308", "1e200", "1e15", "1e-9", "1e-320", "0", "-1", "9" * 400, "9" * 5000)
_PIECES = (
    *"0123456789.,;'\"-+/eE=_^·×%#@()?:*&$ \t\n\r\0\x1a\x85½²₂①٣−Ø\u00a0\u200b\ufeff",
    *(" _\n", f"\n{'A remark. ' * 30}\n", "END", "sep=;\n", *_EXTREMES),
)
_CELLS: dict[str, list[tuple[Entry, str, str]]] = {  # an entry, its header's unit, and sound cells
    "numbers": [
        (Measure("", "", LENGTH), "mm", "400|1,5 m|1 1/2 in|10'-6 1/2\"|1'200|1½ in|.5 m"),
        (Measure("", "", FORCE), "kN", "-800|1.200,5 kN|12,00,000 N|+1.2e3|(226.07)|2 000 kips"),
        (Measure("", "", MOMENT), "", "3 kN·m|1 ft-kips|2.5 tonf m"),
        (Measure("", ""), "", "0.85|60 %|1/200|1,2"),
        (Count("", ""), "", "4|12"),
        (LengthList("", ""), "mm", "300, 400, 500|30; 40 cm"),
    ],
    "bars": [
        (BarEntry("", ""), "mm", "25|Ø25|T 25|#8|No. 8|25M|D10|12 dia|R8|1 in"),
        (CountedBars("", ""), "mm", "4Ø25|3T25 + 2T20|4#8|4-25|(4) 20 dia|4 nos. 16 mm"),
        (BarList("", ""), "mm", "16, 20, 25 mm|#6, #8|T16 T20"),
        (Measure("", "", STRESS, 7, 250, concrete_grade), "MPa", "C30/37|M30|M-25|4000 psi|30 N/mm²"),
        (Measure("", "", STRESS, 200, 830, steel_grade), "MPa", "B500B|Fe 500D|Grade 60|Gr.420|mild steel"),
    ],
    "fire": [(Minutes("", ""), unit, "90|R90|REI 120|2 h|1,5 hours|30 min.|none") for unit in ("", "min", "h")],
}
_OWN_CSV = (
    "Column;Case;P [kN];Mx top [kNm];Mx bottom [kNm];My top [kNm];My bottom [kNm]\n"
    "C1;Ü1;1200,5;80,25;-40,5;10,5;15,5\nC1;U2;900,5;120,5;60,25;-12,5;17,25\nC2;U1;750,5;33,5;21,5;14,5;19,75\n"
)
_S2K_FORCES = """
TABLE:  "ELEMENT FORCES - FRAMES"
   Frame=3   Station=0   OutputCase=U1   CaseType=Combination   P=-912,25   V2=8,4   V3=0   T=0   M2=0   M3=10,75
   Frame=3   Station=2,5   OutputCase=U1   CaseType=Combination   P=-901,25   V2=8,4   V3=0   T=0 _
        M2=0   M3=-10,25

END TABLE DATA
"""


class TooSlowError(KeyboardInterrupt):
    """It is an interrupt, so that no reader turns it into a fault."""


def _too_slow(*_: object) -> None:
    raise TooSlowError


def mutated(text: str, random: Random) -> str:
    for _ in range(random.choice((1, 1, 2, 4))):
        parts = random.choice((list, re.compile(r"([\s,;=]+)").split, partial(str.splitlines, keepends=True)))(text)
        at, parts = random.randrange(len(parts) or 1), parts or [""]
        new = random.choice((random.choice(_PIECES), random.choice(_PIECES), random.choice(parts), ""))
        if random.random() < 0.05:
            new *= 30_000 // (len(new) or 1)
        parts[at] = random.choice((new, new + parts[at]))
        text = "".join(parts)
    return text


def try_a_cell(cells: list[tuple[Entry, str, str]], random: Random, shown: list[object]) -> str:
    entry, unit, sound = random.choice(cells)
    shown.append(text := mutated(random.choice(sound.split("|")), random))
    try:
        value = entry.read(text, unit, random.choice(list(DecimalMark)))
    except ValueError as error:
        assert str(error).endswith((".", "?")), "the fault is not one of ours"
        return "refused"
    values = value if isinstance(value, tuple) else (value,)
    assert all(math.isfinite(each.area if isinstance(each, BarSize) else each) for each in values), "not finite"
    if not isinstance(value, tuple):
        # Two runs of digits make one number only across a decimal or thousands' mark, a power, a fraction or feet.
        assert not re.search(r"\d[_^·×*:?&$=@]+\d", text), "two numbers are read as one"
        assert re.search(r"\w|^[\s\u200b\ufeff−-]*$", text), "signs alone are read as a number"
    return "read"


def _values(path: Path) -> tuple[dict[tuple[Any, ...], Any], set[str]]:
    """What a file gives for its columns and their forces, less those that have a fault; and its messages."""
    found = read_loads(open_files([path]), ProjectSheet(), set())
    rows, said = ModelColumns(found, False).rows, {each for each in found.warnings if "UTF-8" not in each}
    values: dict[tuple[Any, ...], Any] = {(row.name, n): cell.value for row in rows for n, cell in row.cells.items()}
    for name, member in found.members.items():
        said |= {*member.warnings, *map(str, member.faults), *map(str, chain(*member.case_faults.values()))}
        if member.faults or found.faults_by_name.get(name.casefold()):
            continue
        if loads := member.loads:
            values |= {(name, case): [loads.P[n], *loads.moments[..., n].flat] for n, case in enumerate(loads.names)}
        if forces := member.forces:
            steps = ((n, step) for n, step in enumerate(forces.steps) if not member.case_faults.get(step[0]))
            values |= {(name, step): str(forces.centre[:, [0, -1], n].tolist()) for n, step in steps}
    return {} if found.faults else values, said


def try_a_file(name: str, samples: list[str], random: Random, shown: list[object]) -> str:
    text, way = (sound := random.choice(samples)), random.random()
    if way < 0.1 and sound != _OWN_CSV:  # a typed table often ends with no line break
        text = text[: random.randrange(len(text))]
        if text.count("\n") < 6:  # cut at a line break in its first case, a table is a sound one of a shorter member
            text = text.rstrip("\n")
    elif way < 0.3:
        at = random.choice([found.end() for found in re.finditer(r"(?<=[ ,;=])-?\d[\d.,](?=\d\d?\b)", text)])
        text = text[:at] + random.choice(' x_="\n\t?') + text[at:]
    elif random.random() < 0.5:
        number = random.choice(list(re.finditer(r"(?<=[ ,;=-])\d+(?:[.,]\d+)?", text)))
        text = text[: number.start()] + random.choice(_EXTREMES) + text[number.end() :]
    else:
        text = mutated(text, random)
    shown.append(
        next(
            (text[max(n - 40, 0) :][:90] for n, (a, b) in enumerate(zip(text, sound, strict=False)) if a != b),
            text[-60:],
        )
    )
    with tempfile.TemporaryDirectory() as folder:
        encoding = random.choice(("utf-8", "utf-8", "utf-8-sig", "cp1252", "utf-16"))
        (path := Path(folder, name)).write_bytes(text.encode(encoding, "replace"))
        try:
            if way < 0.3:
                (right, known), (values, said) = _sound_values(name, sound), _values(path)
                wrong = [key for key, value in values.items() if value is not None and right.get(key, value) != value]
                assert said - known or not wrong, f"{wrong[0]} is read wrongly, in silence"
            elif way < 0.6:
                _values(path)
            else:
                read_job(colcalc.new_workbook(Path(folder, "job.xlsx"), members_from=path))
        except InputError as error:
            if isinstance(hidden := error.__context__, MemoryError | LookupError | TypeError | AttributeError):
                raise hidden from None
            return "refused"
    return "read"


@cache
def _sound_values(name: str, text: str) -> tuple[dict[tuple[Any, ...], Any], set[str]]:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, name)).write_text(text, "utf-8")
        return _values(path)


def parsers() -> Iterator[tuple[str, Callable[[Random, list[object]], str]]]:
    yield from ((name, partial(try_a_cell, cells)) for name, cells in _CELLS.items())
    tables = [
        "".join((_EXAMPLES / f"{each}_forces.csv").read_text("utf-8").splitlines(True)[:21])
        for each in ("etabs", "staad")
    ]
    yield "csv", partial(try_a_file, "forces.csv", [*tables, _OWN_CSV])
    yield (
        "s2k",
        partial(try_a_file, "model.s2k", [import_module("tests.colcalc.exports.test_models").S2K + _S2K_FORCES]),
    )
    models = import_module("tests.colcalc.exports.test_text_model")
    yield "e2k", partial(try_a_file, "model.e2k", [models.OLD, models.LATER])


def fuzz(name: str, attempt: Callable[[Random, list[object]], str], seconds: float, seed: int) -> bool:
    """Prints the first input of each kind of breach, and says whether there was none."""
    counts, end, random = Counter[str](), time.process_time() + seconds, Random(seed)
    while time.process_time() < end:
        shown: list[object] = []
        try:
            signal.setitimer(signal.ITIMER_PROF, SECONDS)
            outcome = attempt(random, shown)
        except (Exception, TooSlowError) as error:
            place = [
                each
                for each in traceback.extract_tb(error.__traceback__)
                if each.name != "_too_slow" and Path(each.filename).is_relative_to(_EXAMPLES.parent)
            ][-1]
            outcome = f"{type(error).__name__} at {Path(place.filename).name}:{place.lineno}"
            if outcome not in counts:
                print(f"  {outcome}: {error!s:.100}, from {shown!r:.250}", flush=True)
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
        counts[outcome] += 1
    print(f"{name}: {dict(counts)}", flush=True)
    return set(counts) <= {"read", "refused"}


def main(seconds: str = "30", seed: str = "0", *names: str) -> None:
    chosen = [(name, attempt) for name, attempt in parsers() if name in names or not names]
    held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (held + BYTES, resource.getrlimit(resource.RLIMIT_AS)[1]))
    signal.signal(signal.SIGPROF, _too_slow)
    warnings.simplefilter("error", RuntimeWarning)  # an overflow in NumPy is no clear fault
    sound = [fuzz(name, attempt, float(seconds), int(seed)) for name, attempt in chosen]
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")
    sys.exit(not all(sound))


if __name__ == "__main__":
    main(*sys.argv[1:])
