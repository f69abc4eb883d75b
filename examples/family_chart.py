"""A design chart for a family of cages, with a column's loads on it, and a table of safe loads."""

from colcalc import Column, Concrete, Load, Section, Steel, design_chart, load_table

c35, steel = Concrete(fc="35 MPa"), Steel(fy="420 MPa")
section = Section.circle(diameter="600 mm", cover="40 mm", tie="10 mm", bar="25 mm", bars=8, concrete=c35, steel=steel)
column = Column(name="C1", section=section, length="4 m")
loads = [Load(name="Gravity", P="3000 kN", Mx="150 kN*m"), Load(name="Wind", P="1800 kN", Mx="280 kN*m", My="90 kN*m")]

design_chart(column, loads, bars="20, 25, 32, 12x32 mm").to_pdf("chart.pdf")
load_table(column, bars="20, 25, 32 mm", lengths="3, 4, 5 m").to_excel("safe_loads.xlsx")
