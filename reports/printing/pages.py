"""HTML from the templates: ours, or an office's own in their place."""

import mimetypes
import traceback
from collections.abc import Container
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import templates
from calc.errors import InputError
from calc.version import __version__
from reports.figures.style import data_uri
from reports.printing.earlier_templates import EARLIER_NAMES
from reports.printing.fonts import type_scale
from reports.printing.pdf import WEASYPRINT
from reports.project import TitleBlock
from reports.text.maths import prose
from reports.text.messages import conditions_of, deciding_case_of, reasons_of, warnings_of
from reports.text.numbers import ratio, significant

Overrides = tuple[tuple[str, bytes], ...]  # an office's own files, by name
_BUILT_IN = Path(templates.__file__).parent
_TEMPLATE_TYPES = {".html", ".css", ".svg", ".png", ".jpg", ".jpeg", ".ttf", ".otf", ".woff", ".woff2"}
_MAX_TEMPLATE_BYTES = 30e6


@dataclass(frozen=True)
class PageSetup:
    """All that shapes a page besides its content. It holds the files themselves, for remote workers."""

    title: TitleBlock = field(default_factory=TitleBlock)
    overrides: Overrides = field(default=(), repr=False)
    engine: str = WEASYPRINT
    has_front: bool = False  # which gives the signs and the common assumptions, so that a sheet need not

    def render(self, template: str, subject: str, **content: Any) -> str:
        try:
            page = _environment(self.overrides).get_template(template)
            setting = {"engine": self.engine, "running": self.engine == WEASYPRINT, "type_scale": type_scale()}
            return page.render(title=self.title, subject=subject, **setting | content)
        except Exception as error:
            if not (where := _place_in(error, dict(self.overrides))):
                raise
            problem = getattr(error, "message", None) or error
            raise InputError(f"{where}: {problem}. Correct the file in your templates folder.") from None


def _place_in(error: Exception, own: Container[str]) -> str:
    """The line of an office's own template at which an error arose, if it did."""
    import jinja2

    if isinstance(error, jinja2.TemplateSyntaxError) and error.name in own:
        return f"{error.name}, line {error.lineno}"
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in own]
    if frames:
        return f"{frames[-1].filename}, line {frames[-1].lineno}"
    return "A template" if own and isinstance(error, jinja2.TemplateError) else ""


def template_files(folder: Path) -> list[Path]:
    """An office's own template files. The folder may be that of the results too."""
    files = (path for path in sorted(folder.glob("*")) if path.is_file() and path.suffix.lower() in _TEMPLATE_TYPES)
    return [path for path in files if path.name not in ("overview.html", "calculations.html")]


def read_overrides(folder: str | Path | None) -> Overrides:
    if folder is None:
        return ()
    if not Path(folder).is_dir():
        raise InputError(f"The templates folder {folder} does not exist. Check the path.")
    files = template_files(Path(folder))
    if sum(path.stat().st_size for path in files) > _MAX_TEMPLATE_BYTES:
        raise InputError(f"The templates folder {folder} holds over 30 MB. Keep only the pages' own files in it.")
    if not any((_BUILT_IN / path.name).exists() for path in files):
        raise InputError(f"The templates folder {folder} overrides nothing. Put title_block.html or office.css in it.")
    return tuple((path.name, path.read_bytes()) for path in files)


def _text(content: bytes) -> str:
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:  # as an older Notepad saves it
        return content.decode("cp1252", "replace")


@cache
def _environment(overrides: Overrides) -> Any:
    import jinja2

    files = dict(overrides)

    def asset(name: str) -> str:
        if name not in files:
            raise jinja2.TemplateRuntimeError(f"asset('{name}') is not in the folder")
        return data_uri(files[name], mimetypes.guess_type(name)[0] or "application/octet-stream")

    class Environment(jinja2.Environment):
        """A Jinja environment that also knows the names which earlier releases' templates use."""

        def getattr(self, obj: Any, attribute: str) -> Any:
            earlier = EARLIER_NAMES.get((type(obj), attribute))
            return earlier(obj) if earlier else super().getattr(obj, attribute)

        def getitem(self, obj: Any, argument: Any) -> Any:
            earlier = isinstance(argument, str) and EARLIER_NAMES.get((type(obj), argument))
            return earlier(obj) if earlier else super().getitem(obj, argument)

    own = jinja2.FunctionLoader(lambda name: (_text(files[name]), name, None) if name in files else None)
    environment = Environment(
        loader=jinja2.ChoiceLoader([own, jinja2.FileSystemLoader(_BUILT_IN)]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"prose": prose, "ratio": ratio, "significant": significant}
    environment.filters |= {"conditions": conditions_of, "reasons": reasons_of, "warnings": warnings_of}
    environment.filters |= {"deciding_case": deciding_case_of}
    environment.globals |= {"asset": asset, "version": __version__}
    return environment
