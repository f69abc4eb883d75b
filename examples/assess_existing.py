"""The spare capacity of a 1970s column, with R6 links at 300 and some rust: python assess_existing.py SHEET.pdf"""

import sys

from colcalc import Column, Concrete, Load, Section, Steel, capacity

section = Section.rectangle(
    b="300 mm", h="300 mm", cover="25 mm", tie="R6", tie_spacing="300 mm", bar="20 mm", bars_along_b=2, bars_along_h=2,
    concrete=Concrete(fc="25 MPa"), steel=Steel(fy="460 MPa"),
)  # fmt: skip
column = Column(name="B4", section=section, length="2.7 m", existing=True, bar_loss=0.05)
spare = capacity(column, Load(name="Today", P="600 kN", Mx=("-10 kN*m", "15 kN*m")), "EN 1992-1-1:2004", grow="P")
print(f"P may grow by {spare.factor}, set by {spare.check}.", *spare.warnings, *spare.conditions, sep="\n")
(spare.at_factor or spare.given).to_pdf(sys.argv[1])
