"""From DataFrames to a bound PDF and a table of results: python from_dataframe.py FOLDER"""

import sys

import pandas as pd

import colcalc

columns = pd.DataFrame({"Column": ["C1", "C2"], "Shape": "rectangle", "b [mm]": [400, 500], "h [mm]": 500})
columns = columns.assign(**{"Bar": "8T25", "Bars along b": 3, "Tie": "T10", "Length [m]": [3.2, 4.5]})
loads = pd.DataFrame({"Column": ["C1", "C2"], "Case": "ULS", "NEd [kN]": [2400, 3100], "Mx top [kNm]": [150, 210]})
project = colcalc.Project(project="Two columns from a script")
job = colcalc.Job(columns=columns, loads=loads, code="EC2", project=project, fc="C30/37", fy="B500B", cover="35 mm")
results = colcalc.run(job, sys.argv[1], detail="governing")
print(pd.DataFrame(results.records())[["Column", "Status", "Governing check", "Its utilisation"]])
