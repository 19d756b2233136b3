"""Of a large grid of cases, `make test` runs only enough to meet each parameter's every value."""

from collections import defaultdict

import pytest


def pytest_configure(config):
    config.addinivalue_line("markers", "grid: most of its cases are left to `make test-all`")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    grids = defaultdict(list)
    for item in items:
        if item.get_closest_marker("grid"):
            grids[item.function].append(item)
    for cases in grids.values():
        met, values = set(), {case: _values(case) for case in cases}
        while new := max((each - met for each in values.values()), key=len, default=None):
            del values[next(case for case in values if values[case] - met == new)]
            met |= new
        for case in values:
            case.add_marker(pytest.mark.extended)


def _values(case):
    parameters = case.callspec.params
    if "row" in parameters:  # of a reference file
        return {(name, parameters["row"][name]) for name in ("algorithm", "problem")}
    return {(name, id(value)) for name, value in parameters.items()}
