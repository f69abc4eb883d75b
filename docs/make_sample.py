"""Writes the README's sample sheet and its picture. It needs pdftoppm."""

import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageOps
from pypdf import PdfReader

import colcalc

HERE = Path(__file__).parent

if __name__ == "__main__":
    (column,) = colcalc.run(HERE.parent / "examples/building.xlsx", only="D1 atrium")
    sample = column.to_pdf(HERE / "sample.pdf", pdf_engine="weasyprint")
    texts = [page.extract_text() for page in PdfReader(sample).pages]
    numbers = sorted(
        {0, *(n for n, text in enumerate(texts) if "Okada, additional" in text or "factor R. Case" in text)}
    )
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["pdftoppm", "-r", "75", "-png", sample, Path(folder, "page")], check=True)
        pages = [ImageOps.expand(Image.open(Path(folder, f"page-{n + 1}.png")), 1, "silver") for n in numbers]
    picture = Image.new("RGB", (sum(page.width for page in pages), pages[0].height))
    for place, page in enumerate(pages):
        picture.paste(page, (place * page.width, 0))
    picture.quantize(128).save(HERE / "sample-page.png", optimize=True)
