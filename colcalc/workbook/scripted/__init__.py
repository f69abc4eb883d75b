"""A job that a script makes: its objects and tables, set out as a workbook in memory. Start at `job.py`."""
