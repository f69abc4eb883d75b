"""A workbook read into a job, with a module for each sheet."""
