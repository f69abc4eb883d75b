"""The seconds for a page through WeasyPrint, figures included. `loop.py` runs this with each version of the program."""

import sys
import tempfile
import time
from pathlib import Path

from pypdf import PdfReader

import colcalc

if __name__ == "__main__":
    seconds, pages = 0.0, 0
    with tempfile.TemporaryDirectory() as folder:
        for number, column in enumerate(colcalc.run(sys.argv[1], loads=sys.argv[3], jobs=1)):
            start = time.process_time()
            sheet = column.to_pdf(Path(folder, f"{number}.pdf"), pdf_engine="weasyprint")
            if number:  # the first pays for the imports
                seconds += time.process_time() - start
                pages += len(PdfReader(sheet).pages)
    print(seconds / pages)
