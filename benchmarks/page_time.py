"""The seconds for a page through WeasyPrint, figures included. `loop.py` runs this with each version of the program."""

import io
import sys
import time

from pypdf import PdfReader

import colcalc
from reports.printing.pages import PageSetup
from reports.printing.pdf import print_pages
from reports.sheet.column import sheet_html

if __name__ == "__main__":
    seconds, pages = 0.0, 0
    for number, column in enumerate(colcalc.run(sys.argv[1], loads=sys.argv[3], jobs=1)):
        start = time.process_time()
        content = print_pages(sheet_html(column._outcome, PageSetup()), "weasyprint")
        if number:  # the first pays for the imports
            seconds += time.process_time() - start
            pages += len(PdfReader(io.BytesIO(content)).pages)
    print(seconds / pages)
