"""A script may have set pint's application registry up in its own way."""

import copy

import pint
import pytest

import colcalc
from calc.inputs.parsing import read_measure
from calc.units import FORCE, LENGTH, MOMENT, quantity
from tests.builders import assert_reads_as_the_clean_job, column, job_sheets, load, quick_run, rectangle, write_book


@pytest.fixture(
    scope="module", params=[{"force_ndarray_like": True}, {"force_ndarray": True}, {"case_sensitive": False}], ids=str
)
def registry(request):
    before = pint.get_application_registry().get()
    pint.set_application_registry(own := pint.UnitRegistry(**request.param))
    yield own
    pint.set_application_registry(before)


def test_a_workbook_is_read(registry, tmp_path):
    assert_reads_as_the_clean_job(quick_run(write_book(tmp_path / "job.xlsx", job_sheets()), tmp_path / "out"))


def test_quantities_go_in_and_come_out(registry):
    assert read_measure(registry.Quantity(2, "foot"), LENGTH) == pytest.approx((609.6, 2))
    assert quantity(500.0, LENGTH).m_as("meter") == pytest.approx(0.5)
    assert quantity(2e3, FORCE).m_as("newton") == pytest.approx(2e3)
    assert quantity(2e6, MOMENT).m_as("newton * meter") == pytest.approx(2e3)
    with pytest.raises(ValueError, match="Give a single number"):
        read_measure(registry.Quantity([1.0, 2.0], "meter"), LENGTH)


@pytest.mark.parametrize("passed_on", [lambda fc: fc, copy.deepcopy, lambda fc: fc.to("ksi")])
def test_a_cube_strength_never_passes_for_a_cylinders(registry, passed_on):
    concrete = colcalc.Concrete(fc=passed_on(colcalc.Concrete(fc="M40").fc))
    result = colcalc.check(column(rectangle().replace(concrete=concrete), 2000), load(1000), methods="none")
    assert result.status == "not checked" and "cube" in " ".join(result.messages)
