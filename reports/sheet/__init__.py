"""A column's calculation sheet, and the job's bound PDF."""
