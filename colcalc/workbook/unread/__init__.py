"""The cells that are not data: unknown headers, stray cells and totals."""
