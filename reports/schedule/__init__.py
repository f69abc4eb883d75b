"""The column schedule: what stands where, its drawing as PDF and DXF, and its quantities."""
