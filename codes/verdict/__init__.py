"""A code's checks made on a column, and the outcome that they give."""
