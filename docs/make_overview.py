"""Takes the README's picture of the overview, from an invented tower. It needs Chromium, Chrome or Edge."""

import tempfile
from itertools import product
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

import colcalc
from colcalc.workbook.write.sheets import write_workbook
from reports.printing.browser import find_browser

STOREYS, GRID = 12, list(product("ABC", "1234"))


def write_tower(path: Path) -> None:
    random, columns, loads = np.random.default_rng(1), [], []
    for level, (letter, number) in product(range(1, STOREYS + 1), GRID):
        share = (1 if letter == "B" else 0.72) * (1 if number in "23" else 0.75)
        side, name = (650, 550, 450)[(level - 1) // 4], f"{letter}{number}-L{level}"
        cage = {"cover": 40, "tie": 10, "bar": 25, "bars_along_b": 3, "bars_along_h": 4, "fc": 35, "fy": 420}
        place = {"storey": f"L{level}", "line": letter + number, "length": 4.2 if level == 1 else 3}
        columns.append({"name": name, "shape": "rectangle", "b": side, "h": side, **cage, **place})
        for case in range(1, 25):
            P = 640 * share * (STOREYS + 1 - level) * random.uniform(0.45, 1)
            Mx, My = random.normal(0, 0.16 * side * (1.2 - level / 16), 2)
            ends = {"Mx.top": Mx, "Mx.bottom": -0.7 * Mx, "My.top": My, "My.bottom": -0.7 * My}
            loads.append({"column": name, "name": f"ULS{case}", "P": P, **ends})
    project = {"project": "Example tower", "code": "ACI 318-19", "units": "SI"}
    order = {"storeys": ", ".join(f"L{level}" for level in range(1, STOREYS + 1))}
    write_workbook(path, project | order, {"Columns": columns, "Loads": loads})


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        write_tower(Path(folder, "tower.xlsx"))
        colcalc.run(Path(folder, "tower.xlsx"), folder, pdf=False)
        browser = playwright.chromium.launch(executable_path=find_browser(), args=["--enable-unsafe-swiftshader"])
        page = browser.new_page(viewport={"width": 1440, "height": 920})
        page.goto(Path(folder, "overview.html").as_uri())
        page.click("#map [data-name=B3-L5]")
        page.wait_for_selector("#surface canvas")
        page.wait_for_timeout(1000)
        page.screenshot(path=Path(__file__).parent / "overview.png")
