from tests.colcalc.loading.conftest import every_case_is_traced  # noqa: F401
