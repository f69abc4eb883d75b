"""The title block in the header of a printed sheet of Excel."""

import re
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import pytest

from reports.excel.book import new_book
from reports.project import TitleBlock

pytestmark = pytest.mark.filterwarnings("error")


def header(folder, **title):
    """The left and the right of the header, as Excel prints them."""
    with new_book(folder / "book.xlsx", TitleBlock(**title)) as book:
        book.table("Columns", ["Column"], [["C1"]])
    with ZipFile(folder / "book.xlsx") as archive:
        coded = fromstring(archive.read("xl/worksheets/sheet1.xml")).findtext(".//{*}oddHeader")
    assert len(coded.encode("utf-16-le")) // 2 <= 255
    meanings = {"&": "&", "B": "", "L": "", "C": "", "A": "\t", "R": ""}
    return [side.strip() for side in re.sub("&(.)", lambda code: meanings[code[1]], coded).split("\t")]


@pytest.mark.parametrize("text", ["P&G Plant", "R&D", "A&&G", "&[Picture]", "&[Page] &", '&"Arial"&12', "1 Main St"])
@pytest.mark.parametrize("field", ["project", "job_no", "date", "revision"])
def test_text_is_printed_as_typed(field, text, tmp_path):
    assert header(tmp_path, **{field: text}) == ([text, ""] if field in ("project", "job_no") else ["", text])


@pytest.mark.parametrize("letters", ["x", "&", "&G", "𠮷"])
def test_long_text_is_cut_and_spares_the_numbers(letters, tmp_path):
    long = letters * 300
    left, right = header(tmp_path, project=long, job_no="J-1042", date=long, revision="B")
    assert left.startswith(letters * 5) and left.endswith("…  J-1042") and right.endswith("…  B")
    assert all(side.count("…") == 2 for side in header(tmp_path, project=long, job_no=long, date=long, revision=long))
