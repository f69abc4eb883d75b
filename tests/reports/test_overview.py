"""In a real browser, with the network off."""

import re
import shutil

import numpy as np
import pytest
import shapely

import colcalc
from colcalc.jobs import publishing
from reports.printing.pdf import find_browser
from tests.builders import EXAMPLES, job_sheets, quick_run, write_book
from tests.colcalc.cli.test_watch import Bench

pytestmark = pytest.mark.pdf_engine("browser")
HOSTILE = '</script><img src=x onerror="window.ran=1"><!--<a href="https://example.com">$&'


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        flags = ["--enable-unsafe-swiftshader", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"]
        yield playwright.chromium.launch(executable_path=find_browser(), args=flags)


@pytest.fixture
def page(browser):
    context = browser.new_context(offline=True, viewport={"width": 1440, "height": 1000})
    page, troubles = context.new_page(), []
    page.on("pageerror", lambda error: troubles.append(error))
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or troubles.append(request.url))
    yield page
    context.close()
    assert not troubles


def frame():
    """Three storeys of two lines. B-L1 fails, A-L3 has a fault, and B-L3 is warned of."""
    sheets = job_sheets()
    row, sheets["Columns"], sheets["Loads"] = sheets["Columns"][1], sheets["Columns"][:1], sheets["Loads"][:1]
    sheets["Columns"][0] += ["Storey", "Line"]
    sheets["Project"].append(["Storey order", "L1, L2, L3"])
    for name, factor in {"A-L1": 1, "A-L2": 0.5, "A-L3": 1, "B-L1": 2, "B-L2": 1.2, "B-L3": 0.25}.items():
        sheets["Columns"].append([name, *row[1:], name[2:], name[0]])
        sheets["Loads"].append([name, "ULS1", *(factor * value for value in (2000, 250, 250, 120, 120))])
        sheets["Loads"].append([name, "ULS1" if name == "B-L3" else "Wind", 100, 5, -5, 1, 1])
    sheets["Columns"][3][2] = "wide"
    return sheets


def listed(page):
    return page.locator("#list tbody td:first-child").all_inner_texts()


def trace(page, plot, number):
    return page.evaluate(f"(({{x, y, z}}) => ({{x, y, z}}))($('{plot}').data[{number}])")


def test_from_the_building_to_a_sheet(page, tmp_path, monkeypatch):
    monkeypatch.setattr(publishing, "choose_engine", lambda wanted: ("html", None))
    quick_run(write_book(tmp_path / "job.xlsx", frame()), tmp_path / "out", pdf=True)
    page.goto((tmp_path / "out/overview.html").as_uri())
    # Multiples of 0.6652, from the top storey down.
    assert page.locator("#map button").all_inner_texts() == ["?", "! 0.17", "0.33", "0.80", "0.67", "✕ 1.33"]
    assert listed(page) == ["B-L1", "A-L3", "B-L3", "B-L2", "A-L1", "A-L2"]
    assert "Columns!C4" in page.inner_text("#input-faults") and "Column B-L1" in page.inner_text("#heading")
    page.click("#list th >> text=Column")
    page.click("#list th >> text=Column")
    page.fill("#search", "a-l")
    assert listed(page) == ["A-L3", "A-L2", "A-L1"]
    page.select_option("#status", "attention")
    assert listed(page) == ["A-L3"]
    page.click("#list tbody tr")
    assert "not a number" in page.inner_text("#messages") and page.is_hidden("#strength")

    page.select_option("#check", "Shear")
    assert page.inner_text("#map [data-name=B-L1]").startswith("0.")
    page.click("#map [data-name=A-L1]")
    assert "0.665" in page.inner_text("#checks") and page.evaluate("$('section').firstChild.decode().then(() => 1)")
    page.select_option("#case", index=1)
    assert "P 100 kN" in page.inner_text("#forces") and trace(page, "interaction", 1)["y"] == [0, 100]
    page.wait_for_function("$('surface').data?.[3].z[0] === 100")
    assert trace(page, "surface", 1) == {"x": [250], "y": [120], "z": [2000]}
    page.wait_for_timeout(500)  # WebGL sets up its controls after the data
    box = page.locator("#surface").bounding_box()
    page.mouse.move(box["x"] + 100, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + 200, box["y"] + 130, steps=3)
    page.mouse.up()
    page.wait_for_function("Math.abs(state.camera?.eye.y - 1.85) > 0.2")
    with page.expect_popup() as sheet:
        page.click("text=Calculation sheet")
    assert sheet.value.inner_text("h1") == "Column A-L1"


def test_each_cases_curves_pass_through_its_exact_capacity(page, tmp_path):
    job = quick_run(EXAMPLES / "building.xlsx", tmp_path)
    (tmp_path / "sent").mkdir()
    page.goto(shutil.copy(tmp_path / "overview.html", tmp_path / "sent/copy.html").as_uri())
    assert page.is_hidden("#map") and page.locator("#ranking .bars .point").count() == len(job)
    bar = page.locator("#ranking .bars .point").first.bounding_box()
    page.mouse.click(bar["x"] + bar["width"] / 2, bar["y"] + bar["height"] / 2, delay=100)
    assert f"Column {max(job, key=lambda column: column.utilisation).name}" in page.inner_text("#heading")
    cuts = """([name, P, Mx, My]) => {
        const {surface} = job.columns.find(column => column.name === name), mesh = meshOf(surface);
        return [curveAt(mesh, surface.angles, Math.atan2(My, Mx)), contourAt(mesh, P * (1 - 1e-3))];
    }"""
    for column in job:
        for case in column.cases:
            P, Mx, My = (each.magnitude / case.utilisation for each in vars(case.design).values())
            curve, ring = (np.array(each) for each in page.evaluate(cuts, [column.name, P, Mx, My]))
            size = np.abs(curve).max(axis=0)
            assert shapely.LineString(curve / size).distance(shapely.Point([np.hypot(Mx, My), P] / size)) < 0.012
            if curve[:, 1].max() * 0.99 > P:  # on the axial cap, a load lies inside its contour
                assert shapely.multilinestrings(ring[..., :2]).distance(shapely.Point(Mx, My)) < 0.02 * size[0]


def test_an_unsymmetrical_section_has_a_contour_beyond_its_central_tension(page, tmp_path):
    sheets = job_sheets()
    sheets["Columns"][1:] = [["C1", "beam", None, None, None, 10, None, None, None, 35, 420, 3]]
    sheets["Outlines"] = [
        ["Shape", "x [mm]", "y [mm]"],
        *(["beam", *at] for at in ((0, 0), (400, 0), (400, 700), (0, 700))),
    ]
    bars = [(60, 640), (340, 640), *((x, 60) for x in range(60, 341, 70))]
    sheets["Bars"] = [["Shape", "x [mm]", "y [mm]", "Bar [mm]"], *(["beam", *at, 25] for at in bars)]
    sheets["Loads"][1:] = [["C1", "pull", -1100, 140, 140, 0, 0]]
    job = quick_run(write_book(tmp_path / "job.xlsx", sheets), tmp_path, cases="pull")
    page.goto(job.overview.as_uri())
    moments = [value for value in trace(page, "contour", 0)["x"] if value is not None]
    assert job[0].utilisation < 1 and 0 < min(moments) < 140 < max(moments)
    assert "Only these cases were run: pull" in page.inner_text("#input-warnings")


def test_users_text_stays_text(page, tmp_path):
    sheets = frame()
    sheets["Project"] = [["Project", HOSTILE], ["Code", "ACI 318-19"]]
    sheets["Columns"][1][-2:], sheets["Columns"][3][2] = [HOSTILE, HOSTILE], f"{HOSTILE}!"
    sheets["Columns"][4][-2:] = None, None
    sheets["Columns"][4][0] = sheets["Loads"][7][0] = sheets["Loads"][8][0] = sheets["Loads"][7][1] = HOSTILE
    quick_run(write_book(tmp_path / "job.xlsx", sheets), tmp_path)
    page.goto((tmp_path / "overview.html").as_uri())
    page.wait_for_selector("#surface canvas")
    assert all(HOSTILE in page.text_content(each) for each in ("h1", "#heading", "#case", "#map", "#input-faults"))
    assert page.text_content("#ranking .xtick") == HOSTILE[:24]
    assert page.evaluate("[window.ran, document.images.length, document.links.length]") == [None, 1, 0]


def test_under_watch_it_follows_the_workbook_and_keeps_the_readers_place(page, tmp_path, monkeypatch):
    bench = Bench(tmp_path, monkeypatch)
    bench.sheets = frame()
    bench.save()

    def script():
        page.set_viewport_size({"width": 900, "height": 600})
        page.goto(bench.opened[0])
        page.select_option("#check", "Axial force and bending")
        page.fill("#search", "L2")
        page.click("#map [data-name=A-L2]")
        page.select_option("#case", index=1)
        page.evaluate("scrollTo(0, 333)")
        bench.sheets["Loads"][3][2:] = 4000, 500, 500, 240, 240
        yield bench.save()
        page.wait_for_selector("#live >> text=A-L2: pass to fail")
        assert page.inner_text("#map [data-name=A-L2]") == "✕ 1.33" and listed(page) == ["A-L2", "B-L2"]
        assert "Column A-L2" in page.inner_text("#heading") and "P 100 kN" in page.inner_text("#forces")
        assert page.input_value("#check") == "Axial force and bending" and page.evaluate("scrollY") == 333
        yield bench.book.write_bytes(b"PK half")
        page.wait_for_selector("#live.stale >> text=out of date")

        last.append(bench.live_status)

    last = []
    bench.watch(script(), "--no-pdf")
    page.wait_for_selector("#live >> text=The watch has ended")
    (bench.out / ".colcalc-live.js").write_text(re.sub(r'"at": [\d.]+', '"at": 1', last[0]))  # as if it was killed
    page.reload()
    page.wait_for_selector("#live.stale >> text=The watch has ended", timeout=2000)
    assert colcalc.read_results(bench.out / "results.json")["columns"][1]["status"] == "fail"
