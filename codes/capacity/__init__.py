"""Spare capacity: the factor on a column's loads at which its first check fails. Start at `column.py`."""
