import http.server
import io
import re
import sys
import threading

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

import colcalc
from colcalc.validation.dense_fibre import specimen
from reports.printing import browser, fonts, pdf
from tests.builders import column, job_sheets, load, page_texts, polygon, quick_run, read_pdf, rectangle, write_book

ENGINES = [pytest.param(name, marks=pytest.mark.pdf_engine(name)) for name in ("weasyprint", "browser")]


def titled_job(tmp_path, *settings):
    sheets = job_sheets()
    sheets["Project"] += [
        ["Job no.", "J-17"],
        ["Engineer", "Émile Ж."],
        ["Checker", "CHK"],
        ["Date", "2026-01-02"],
        ["Revision", "P03"],
        *settings,
    ]
    sheets["Loads"][3][3] = 900
    return write_book(tmp_path / "job.xlsx", sheets)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_jobs_pdf(engine, tmp_path):
    Image.new("RGB", (60, 20), "red").save(tmp_path / "logo.png")
    job = quick_run(
        titled_job(tmp_path, ["Logo", "logo.png"], ["Paper", "Letter"]),
        tmp_path,
        pdf=True,
        pdf_engine=engine,
        methods="all",
    )
    reader, pages = read_pdf(tmp_path / "calculations.pdf"), page_texts(tmp_path / "calculations.pdf")
    sheets = [page_texts(tmp_path / f"sheets/{name}.pdf") for name in ("C1", "C2")]
    starts = {item.title: reader.get_destination_page_number(item) for item in reader.outline}
    assert list(starts) == ["Contents", "Schedule of columns", "Design basis", "Input", "C1: pass", "C2: fail"]
    assert len(pages) == starts["C1: pass"] + len(sheets[0]) + len(sheets[1])
    assert re.search(rf"Column C1 {starts['C1: pass'] + 1} Column C2 {starts['C2: fail'] + 1}", pages[1])
    assert pages[1].index("C2 fail") < pages[1].index("C1 pass")
    assert all("/Dest" in link.get_object() for link in reader.pages[1]["/Annots"])
    assert (round(reader.pages[0].mediabox.width), round(reader.pages[0].mediabox.height)) == (612, 792)
    for number, (page, text) in enumerate(zip(reader.pages, pages, strict=True), start=1):
        assert all(
            part in text for part in ("Test job", "J-17", "Émile Ж.", "CHK", "2026-01-02", "P03", colcalc.__version__)
        )
        assert f"Job page {number} of {len(pages)}" in text
        assert re.search("fingerprint [0-9a-f]{12}", text)
        assert len({image.data for image in page.images}) == 1  # the logo: every figure is vector
    for result, sheet in zip(job, sheets, strict=True):
        assert len(sheet) <= 5
        assert all(f"fingerprint {result.fingerprint}" in text for text in sheet) and result.fingerprint in pages[1]
        assert all(f"{n} of {len(sheet)}" in text for n, text in enumerate(sheet, start=1))
        assert all(
            part in sheet[0]
            for part in (result.status.upper(), f"{result.utilisation:.3f}", "ULS1", "10.5.1.1", "anchorage, joints")
        )


def test_without_pango_a_browser_prints_and_without_either_the_html_is_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "weasyprint_loads", lambda: False)
    monkeypatch.setattr(pdf, "find_browser", lambda: "/programs/msedge.exe")
    assert pdf.choose_engine("auto") == ("browser", "WeasyPrint cannot load Pango, so the PDFs are printed by msedge.")
    monkeypatch.setattr(pdf, "find_browser", lambda: None)
    job = quick_run(titled_job(tmp_path), tmp_path / "out", pdf=True)
    assert {path.name for path in job.files} == {
        "calculations.html",
        "summary.xlsx",
        "results.json",
        "C1.html",
        "C2.html",
    }
    assert pdf.install_step() in job.warnings[0]
    assert 'href="sheets/C1.html"' in job.files[0].read_text(encoding="utf-8")
    with pytest.raises(colcalc.OutputError, match="No PDF was written"):
        job["C1"].to_pdf(tmp_path / "C1.pdf")


@pytest.mark.parametrize("engine", ENGINES)
def test_office_templates_override_ours_and_load_nothing_else(engine, tmp_path):
    requests = []

    class Counting(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

    folder = tmp_path / "office"
    folder.mkdir()
    Image.new("RGB", (30, 10), "red").save(folder / "mark.png")
    Image.new("RGB", (50, 10), "blue").save(tmp_path / "private.png")
    with http.server.HTTPServer(("127.0.0.1", 0), Counting) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        pictures = (
            f"<img src=\"{{{{ asset('mark.png') }}}}\"><img "
            f"src='{address}/a.png'><img src='{(tmp_path / 'private.png').as_uri()}'>"
        )
        (folder / "title_block.html").write_text(f"<p>Our office, {{{{ title.job_no }}}} {pictures}</p>")
        (folder / "office.css").write_text(f"h1::after {{ content: ' house style'; background: url({address}/b.png) }}")
        result = colcalc.check(column(length=2000), load(1000), methods="none")
        result.to_pdf(tmp_path / "C1.pdf", templates=folder, pdf_engine=engine, project=colcalc.Project(job_no="J-9"))
        server.shutdown()
    first = page_texts(tmp_path / "C1.pdf")[0]
    assert "Our office, J-9" in first
    assert "house style" in first
    assert requests == []
    sizes = {image.image.size for image in read_pdf(tmp_path / "C1.pdf").pages[0].images}
    assert (30, 10) in sizes
    assert (50, 10) not in sizes


@pytest.mark.pdf_engine("browser")
@pytest.mark.parametrize("mishap", ["none", "killed", "forbidden"])
def test_one_browser_prints_many_pages_or_else_one_each(mishap, monkeypatch):
    starts, start = [], browser._start_with_pipes
    if mishap == "forbidden":  # as under a policy against remote debugging, the pipes just close
        monkeypatch.setattr(browser, "_start_with_pipes", lambda command: start([sys.executable, "-c", ""]))
    else:
        monkeypatch.setattr(browser, "_start_with_pipes", lambda command: starts.append(start(command)) or starts[-1])
    printer = browser._Printer()
    for word in ("first", "second"):
        assert page_texts(io.BytesIO(printer.print(f"<p>{word}", pdf.find_browser(), False))) == [word]
        if mishap == "killed" and word == "first":
            starts[0][0].kill()
            starts[0][0].wait()
    printer.close()
    assert len(starts) == (mishap != "forbidden") and all(process.poll() is not None for process, *_ in starts)


def test_a_broken_template_is_named(tmp_path):
    (tmp_path / "title_block.html").write_text("\n{% if %}")
    with pytest.raises(colcalc.InputError, match=r"title_block\.html, line 2"):
        quick_run(titled_job(tmp_path), tmp_path / "out", pdf=True, templates=tmp_path)


def test_a_missing_font_is_named(monkeypatch):
    assert fonts.missing_font_warning(["Émile", "Колонна"]) is None
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", list)
    assert "Noto Sans CJK and Noto Sans Thai" in fonts.missing_font_warning(["柱", "เสา"])


@pytest.mark.pdf_engine
def test_two_thousand_cases_still_give_a_short_sheet(tmp_path):
    forces = np.random.default_rng(0).uniform([0, -400, -200], [3000, 400, 200], (2000, 3))
    result = colcalc.check(
        column(length=4000), [load(*each, name=f"ULS{n}") for n, each in enumerate(forces)], methods="none"
    )
    assert len(page_texts(result.to_pdf(tmp_path / "C1.pdf"))) <= 5


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize(
    "section",
    [rectangle(200, 2000, 16, (2, 10)), rectangle(2000, 200, 16, (10, 2)), specimen("H"), polygon()],
    ids=["blade", "flat blade", "hollow", "L"],
)
def test_no_label_of_a_section_is_clipped_or_collides(section, units):
    figure = Figure(figsize=(84 / 25.4, 76 / 25.4))
    ax = section.plot(figure.add_axes((0, 0, 1, 1)), units=units)
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert all(figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1) for box in boxes)
    assert not any(a.overlaps(b) for n, a in enumerate(boxes) for b in boxes[:n])


@pytest.mark.only_on("nt")
def test_a_windows_browser_inherits_the_handles_that_its_flag_names():
    echo = (
        "import msvcrt, os, sys; handles = sys.argv[-1].removeprefix('--remote-debugging-io-pipes=').split(',');"
        "asked, answered = (msvcrt.open_osfhandle(int(handle), os.O_BINARY) for handle in handles);"
        "os.write(answered, os.read(asked, 99).upper())"
    )
    process, asking, answers = browser._start_with_pipes([sys.executable, "-c", echo])
    with asking:
        asking.write(b"one\n\0")
    with answers:
        assert answers.read() == b"ONE\n\0"
    assert process.wait(60) == 0
