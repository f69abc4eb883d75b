"""The numbers behind design charts and tables of safe loads."""
