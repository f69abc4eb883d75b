"""The papers' hand methods, as formulas that print themselves; and `crosschecks`, which sets them beside a verdict."""
