"""What can a 1960s column carry, with the strengths found by testing? python assess_existing.py [SHEET.pdf]"""

import sys

from colcalc import Column, Concrete, Load, Project, Section, Steel, WarnerLaw, analyse, check

section = Section.rectangle(
    b="14 in",
    h="18 in",
    cover="1.5 in",
    tie="#3",
    bar="#8",
    bars_along_b=3,
    bars_along_h=3,
    tie_spacing="12 in",
    concrete=Concrete(fc="3400 psi"),
    steel=Steel(fy="Grade 40"),
)
column = Column(name="B4", section=section, length="13 ft")
load = Load(name="New use", P="260 kip", Mx=("-30 kip*ft", "70 kip*ft"), My="25 kip*ft", sustained=0.55)

result = check(column, load, "ACI 318-19", units="US")
print(f"ACI 318-19: {result.status}, utilisation {result.utilisation:.3f}", *result.messages)
for key, name in (("aci_reduction_factor", "ACI 318-63, factor R"), ("nonlinear", "Nonlinear analysis")):
    print(f"{name}: utilisation {result.cases[0].methods[key].utilisation:.3f}")

# The collapse load itself: no safety factor, with creep and the bow that the survey found.
ex, ey = (tuple(moment / load.P for moment in ends) for ends in (load.My, load.Mx))
path = analyse(
    column, ex=ex, ey=ey, imperfection=("0.4 in", 0), creep=1.0, concrete_law=WarnerLaw(peak_stress="2900 psi")
)
print(f"Collapse at {path.peak_load.to('kip'):~.0f}, by {path.failure} failure")

result.to_pdf(sys.argv[1] if len(sys.argv) > 1 else "B4.pdf", project=Project(project="Assessment of column B4"))
