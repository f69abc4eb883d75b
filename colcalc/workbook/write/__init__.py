"""New and designed workbooks."""
