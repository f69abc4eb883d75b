"""Design charts and tables of safe loads, as pages and as workbooks."""
