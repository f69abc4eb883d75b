"""How one input is declared, and how its text is read."""
