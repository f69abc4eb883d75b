"""The parts of making a designed copy of a workbook; start at `../designed_copy.py`."""
