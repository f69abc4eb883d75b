"""`design_chart`, `load_table`, and a set of both for a job."""
