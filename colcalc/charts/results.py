"""What `design_chart` and `load_table` give back."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from calc.errors import OutputError
from calc.models.base import expect
from colcalc.pictures import LOGO, read_picture
from colcalc.project import Project, in_the_title_block, title_block
from reports.charts.page import ChartPage, charts_html
from reports.charts.workbook import write_charts
from reports.figures.axes import on_axes
from reports.figures.style import Axes
from reports.files import whole_file
from reports.printing.pages import PageSetup, read_overrides
from reports.printing.pdf import NO_ENGINE, choose_engine, print_pages
from reports.project import TitleBlock


class _PageResult:
    def __init__(self, page: ChartPage) -> None:
        self._page = page

    @property
    def warnings(self) -> tuple[str, ...]:
        """What fails or is not checked, as printed under the chart or the table."""
        return tuple(self._page.warnings)

    def records(self) -> list[dict[str, Any]]:
        """A plain row for each point or safe load, with its units in the keys: `pandas.DataFrame(it.records())`."""
        return self._page.records()

    def plot(self, ax: Axes = None) -> Axes:
        """Draw on matplotlib axes, and return them."""
        return on_axes(self._page.chart(), ax)

    def _title(self, project: Project | None) -> TitleBlock:
        title = title_block({}, self._page.code.units.name, "Python", "")
        if project is None:
            return title
        expect("project", project, Project)
        values = in_the_title_block({name: getattr(project, name) for name in project.model_fields_set})
        return replace(title, **values | ({"logo": read_picture(Path(project.logo), LOGO)} if project.logo else {}))

    def to_pdf(
        self,
        path: str | Path,
        *,
        project: Project | None = None,
        templates: str | Path | None = None,
        pdf_engine: str = "auto",
    ) -> Path:
        """Write the page, with its title block and assumptions."""
        engine, warning = choose_engine(pdf_engine, has_templates=templates is not None)
        if engine == NO_ENGINE:
            raise OutputError(f"No PDF was written; to_excel() needs no engine. {warning}")
        html = charts_html([self._page], PageSetup(self._title(project), read_overrides(templates), engine))
        with whole_file(Path(path)) as part:
            part.write_bytes(print_pages(html, engine))
        return Path(path)

    def to_excel(self, path: str | Path, *, project: Project | None = None) -> Path:
        """Write a workbook with the numbers, an Excel chart of them, and the assumptions."""
        with whole_file(Path(path)) as part:
            write_charts(part, [self._page], self._title(project))
        return Path(path)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._page.heading}>"

    def _repr_html_(self) -> str:
        return charts_html([self._page], PageSetup(), "chart.html")


class DesignChart(_PageResult):
    """Curves of moment against axial force, with any loads. Each record names its `Curve`."""


class SafeLoadTable(_PageResult):
    """Safe factored loads: a record for each size, cage, length and eccentricity.

    `Limited by` is the key of the check that fails next. The load is 0 if every load fails, and None if not checked.
    """
