"""In a real browser, with the network off."""

import io
import re
import shutil

import numpy as np
import pytest
import shapely

import colcalc
from colcalc.cli import watching
from colcalc.jobs import tasks
from reports.printing.browser import find_browser
from tests.builders import EXAMPLES, job_sheets, page_texts, quick_run, write_book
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


@pytest.fixture
def flat_page(page):
    """With no WebGL, which is slow without a graphics card."""
    page.add_init_script("""{
        const own = HTMLCanvasElement.prototype.getContext;
        HTMLCanvasElement.prototype.getContext = function (kind, ...more) {
            return kind.includes("webgl") ? null : own.call(this, kind, ...more);
        };
    }""")
    return page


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


LONG_CASE = "1.2 Dead + 1.6 Live + 0.5 Roof live + 1.0 Wind X, with positive eccentricity"
TOWER = [f"{line}{storey}" for storey in range(1, 13) for line in "AB"]


@pytest.fixture(scope="module")
def tower(tmp_path_factory):
    """Twelve storeys of two lines, with no B2. Sway fails the 1.4 limit, Stütze buckles, and Faulty is not checked."""
    sheets, folder = job_sheets(), tmp_path_factory.mktemp("tower")
    sheets["Columns"][1:], sheets["Loads"][1:] = [], []
    sheets["Columns"][0] += ["Storey", "Line"]
    sheets["Project"].append(["Storey order", ", ".join(f"Level {storey}" for storey in range(1, 13))])

    def add(name, b, h, length, P, M, case="ULS1", place=()):
        sheets["Columns"].append([name, "rectangle", b, h, 40, 10, 25, 3, 3, 35, 420, length, *place])
        sheets["Loads"].append([name, case, P, M, M, 0, 0])

    for name in TOWER:
        b, h = {"A1": (400, 400), "B1": (400, 500), "A2": (500, 400)}.get(name, (450, 450))
        if name != "B2":
            add(name, b, h, 1.5, 2600 - 100 * int(name[1:]), 100, place=(f"Level {name[1:]}", name[0]))
    add("Sway", 500, 500, 9, 1300, 60)
    add("Stütze", 500, 500, 10, 5200, 50, LONG_CASE)
    add("Faulty", "wide", 500, 3, 100, 0)
    return quick_run(write_book(folder / "job.xlsx", sheets), folder)


def is_in_view(page, selector):
    """Whether the middle of each such element is on the screen, with nothing over it."""
    return page.locator(selector).evaluate_all("""(all) => all.length > 0 && all.every((each) => {
        const box = each.getBoundingClientRect(), y = box.top + box.height / 2;
        return [box.left + 2, box.right - 2].every((x) => each.contains(document.elementFromPoint(x, y)));
    })""")


def listed(page):
    return page.locator("#list tbody td:first-child").all_inner_texts()


def trace(page, plot, number):
    return page.evaluate(f"(({{x, y, z}}) => ({{x, y, z}}))($('{plot}').data[{number}])")


def test_from_the_building_to_a_sheet(page, tmp_path, monkeypatch):
    monkeypatch.setattr("colcalc.jobs.plan.choose_engine", lambda *wanted: ("html", None))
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


def test_a_column_that_fails_by_a_rule_shows_its_utilisation_and_the_mark(flat_page, tower):
    page = flat_page
    page.goto(tower.overview.as_uri())
    sway = tower["Sway"]
    assert (sway.status, sway.clause) == ("fail", "6.2.5.3") and sway.utilisation < tower["A1"].utilisation
    bars = page.evaluate("(({y, text}) => ({y, text}))($('ranking').data[0])")
    # The one with no utilisation is not drawn as if it had a small one.
    assert bars["text"] == ["✕", "✕", "?"] and bars["y"][2] < 0
    assert bars["y"][1] == pytest.approx(sway.utilisation, abs=1e-5)
    page.click("#list th >> text=Its utilisation")
    assert listed(page)[:3] == ["Stütze", "Sway", "A1"]
    headings, cells = (page.locator(each).all_inner_texts() for each in ("#list th", "#list [data-name=Sway] td"))
    row = dict(zip(headings, cells, strict=True))
    assert (row["Result"], row["Its utilisation"], row["In bending"]) == ("fail", "–", f"{sway.utilisation:.3f}")
    assert "buckles" in page.inner_text("#case-note") and trace(page, "interaction", 2)["y"] == [5200, 5200]
    page.click("#list [data-name=Sway]")
    assert "within the curve, but fails in slenderness" in page.inner_text("#case-note")
    page.click("#map [data-name=A1]")
    assert page.is_hidden("#case-note") and trace(page, "interaction", 2)["y"] == []


def test_the_filter_and_the_keys(flat_page, tower):
    page = flat_page
    page.goto(tower.overview.as_uri())
    meant = {
        **dict.fromkeys(["400 x 400", "400x400", "400×400", "400 * 400 mm", "a1", "level 1 a"], "A1"),
        **dict.fromkeys(["stutze", "STÜTZE", "stuetze", "stu\u0308tze", "1.6 live", "(1.2 dead"], "Stütze"),
        "400 X 500": "B1",
        "500x4": "A2",
        "Level 1": "A1 B1",
        "level 12 450x450": "A12 B12",
        "level 1 450x450": "",
        "500x500 fail": "Stütze Sway",
        "is not a number": "Faulty",
        "b": " ".join(name for name in TOWER if name[0] == "B" and name != "B2"),
    }
    for typed, names in meant.items():
        page.fill("#search", typed)
        assert sorted(listed(page)) == sorted(names.split()), typed
    page.fill("#search", "")

    def after(*keys):
        for key in keys:
            page.keyboard.press(key)
        return page.evaluate(
            "(({dataset, id, textContent}) => dataset.name ?? (id || textContent))(document.activeElement)"
        )

    page.focus("#check")
    stops = [after("Tab") for _ in range(6)]
    assert stops[:4] == ["A12", "search", "status", "Stütze"] and stops[4].startswith("What was read")
    assert "case" in (stops[5], after("Tab"))  # a panel that scrolls may be a stop itself
    page.focus("#check")
    assert after("Tab", "ArrowRight", "ArrowRight", "ArrowDown") == "B11"
    assert [after("PageDown"), after("ArrowUp"), after("ArrowUp", "End")] == ["B1", "A2", "B3"]
    assert after("Enter", "Tab", "Tab", "Tab") == "B3" and "Column B3" in page.inner_text("#heading")
    assert after("Home", "ArrowUp", "Enter") == "Column" and listed(page)[:3] == ["A1", "A2", "A3"]
    assert after("ArrowRight") == "Result" and after("ArrowDown", "End", " ") == "Sway"
    assert "Column Sway" in page.inner_text("#heading") and is_in_view(page, "#list .picked td:first-child")


def test_the_results_are_in_view_on_a_small_screen_and_whole_on_paper(flat_page, tower):
    page = flat_page
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto(tower.overview.as_uri())
    results = "#heading h2, #messages .fail, #checks .chip, #checks td:nth-child(3)"
    assert LONG_CASE in page.text_content("#checks") and is_in_view(page, results)
    page.evaluate("$('column').scrollTop = 1e4; scrollTo(0, 1e4)")
    page.click("#list [data-name=Sway]")
    assert is_in_view(page, results)

    printed = " ".join(page_texts(io.BytesIO(page.pdf())))
    assert all(re.search(rf"\b{each.name} {each.status}", printed) for each in tower) and "26 of 26" in printed
    assert all("".join(text.split()) in "".join(printed.split()) for each in tower for text in each.messages)
    assert re.search(r"Mx [\d.]+ kN·m.*P \d+ kN", printed)  # the axes of the surface

    page.set_viewport_size({"width": 360, "height": 800})
    page.click("#list [data-name=Stütze] td")
    assert is_in_view(page, "#heading h2, #messages .fail")
    page.evaluate("$('checks').scrollIntoView()")
    assert is_in_view(page, "#checks td")


def test_under_watch_a_link_waits_for_its_sheet_and_a_reload_keeps_the_pick(flat_page, tmp_path, monkeypatch):
    page = flat_page
    bench, print_sheet, links = Bench(tmp_path, monkeypatch), tasks.print_sheet, []

    def printing(*given):
        if page.url != "about:blank":
            page.wait_for_selector("#live >> text=Printing the sheets")
            links.append(page.inner_text("#sheet"))
        return print_sheet(*given)

    def script():
        page.goto(bench.opened[0])
        page.click("#list [data-name=C1]")
        yield bench.overload()
        page.wait_for_selector("#sheet a")
        assert links == ["Its sheet is not printed yet"]
        page.click("#list [data-name=C2]")
        page.fill("#search", "c2")
        page.reload()
        assert "Column C2" in page.inner_text("#heading") and listed(page) == ["C2"]

    monkeypatch.setattr(tasks, "print_sheet", printing)
    bench.watch(script())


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


def test_under_watch_it_follows_the_workbook_and_keeps_the_readers_place(flat_page, tmp_path, monkeypatch):
    page = flat_page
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

    def next_watch():
        page.wait_for_selector("#live:not(.stale) >> text=Watching")
        yield from ()

    last, wait = [], watching.Watch._wait
    bench.watch(script(), "--no-pdf")
    page.wait_for_selector("#live >> text=The watch has ended")
    monkeypatch.setattr(watching.Watch, "_wait", wait)
    bench.save()
    bench.watch(next_watch(), "--no-pdf")
    (bench.out / ".colcalc-live.js").write_text(re.sub(r'"at": [\d.]+', '"at": 1', last[0]))  # as if it was killed
    page.reload()
    page.wait_for_selector("#live.stale >> text=The watch has ended", timeout=2000)
    assert colcalc.read_results(bench.out / "results.json")["columns"][1]["status"] == "fail"
