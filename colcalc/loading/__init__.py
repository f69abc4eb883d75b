"""From the cases as they were read to the factored cases of each column."""
