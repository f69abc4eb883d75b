"""The front of a sheet says what a check of the whole column was made for."""

import pytest

from tests.builders import ACI, EN, caged, column, load, verdict

USUAL = load(600, (5, -5), name="Usual")
HOT, HOTTER = (load(P, name=name, situation="fire") for P, name in ((500, "Hot"), (550, "Hotter")))


@pytest.mark.parametrize(
    ("code", "minutes", "cases", "words"),
    [
        (EN, 90, [], "From the cold cases"),
        (EN, 90, [HOT], "Hot"),
        (EN, 90, [HOT, HOTTER], "The 2 fire cases"),
        (ACI, 240, [HOT], "All cases"),  # its tables take no load
    ],
)
def test_fire_names_the_cases_that_it_took(code, minutes, cases, words):
    post = column(caged(300, bar=20, along=(3, 3), tie=10, code=code), 2000, fire=f"{minutes} min")
    html = verdict(post, USUAL, *cases, code=code).to_html()
    assert "Governing check</small><b>Fire<" in html and f"Its case</small><b>{words}<" in html
