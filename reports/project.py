"""What the title block says."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class TitleBlock:
    project: str = ""
    job_no: str = ""
    client: str = ""
    engineer: str = ""
    checker: str = ""
    date: str = ""
    revision: str = ""
    paper: str = "A4"
    logo: str = field(default="", repr=False)  # a data URI, so that a worker needs no file
    source: str = ""
    fingerprint: str = ""


@dataclass(frozen=True)
class JobRemarks:
    """What a run has to say about its input as a whole."""

    faults: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def labelled(self) -> list[tuple[str, str]]:
        groups = (("Fault", self.faults), ("Warning", self.warnings), ("Note", self.notes))
        return [(label, text) for label, texts in groups for text in texts]
