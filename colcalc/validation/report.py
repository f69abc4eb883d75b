"""`colcalc validate`: every series, recomputed with the installed code."""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from codes.formulas.workings import FAIL
from colcalc.jobs.workers import Progress
from colcalc.project import title_block
from reports.output_folder import OutputFolder
from reports.printing.pages import PageSetup
from reports.printing.pdf import NO_ENGINE, choose_engine, print_pages
from reports.validation.comparisons import ComparedSeries
from reports.validation.report import validation_html, write_validation_book

# Modules of this package, each with a `series()`. They build models, so they load only when needed.
SOURCES = (
    "warner",
    "chen_shoraka",
    "bresler",
    "iwai",
    "okada",
    "aci_examples",
    "aci_whole_column",
    "aci_joints",
    "eurocode_examples",
    "eurocode_whole_column",
    "fire_examples",
    "en1998_column",
    "is456_examples",
    "is13920_joint",
    "dense_fibre",
)


@dataclass(frozen=True)
class ValidationResult:
    """What `validate` returns: each series of published results beside ours, and the files written."""

    series: tuple[ComparedSeries, ...]
    files: tuple[Path, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether every case is within its tolerance."""
        return all(each.status != FAIL for each in self.series)


def _recompute(progress: Progress | None) -> tuple[ComparedSeries, ...]:
    series: list[ComparedSeries] = []
    for done, source in enumerate(SOURCES, start=1):
        series += import_module(f"colcalc.validation.{source}").series()
        if progress:
            progress(done, len(SOURCES))
    return tuple(series)


def validate(
    out: str | Path | None = None, *, pdf_engine: str = "auto", progress: Progress | None = None
) -> ValidationResult:
    """Recompute the published results, and write validation.pdf and validation.xlsx to `out` if given."""
    if out is None:
        return ValidationResult(_recompute(progress))
    engine, warning = choose_engine(pdf_engine)
    title = title_block({"project": "Validation against published results"}, "SI", "", "")
    names = [f"validation.{'html' if engine == NO_ENGINE else 'pdf'}", "validation.xlsx"]
    with OutputFolder(Path(out), "validate", names).writing() as folder:
        series = _recompute(progress)
        folder.path(names[0]).write_bytes(print_pages(validation_html(series, PageSetup(title, (), engine)), engine))
        write_validation_book(folder.path(names[1]), series, title)
    return ValidationResult(
        series, tuple(Path(out, name) for name in names), (*filter(None, [warning]), *folder.warnings)
    )
