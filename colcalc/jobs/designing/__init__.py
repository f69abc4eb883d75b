"""The parts of `design`: the work on one row, that on the building, and the cells that come of them."""
