"""Numbers, formulas and messages as words."""
