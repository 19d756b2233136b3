"""Checks that any chart must pass: `check_chart(chart, problem, seed)`."""

import contextlib
import csv
import io
import json
from unittest import mock

import numpy as np
import plotly.graph_objects as go

from bandits.charts.exports import export
from bandits.charts.plotting import plotly_figure
from bandits.charts.record import Record
from bandits.files import guard_cell


def check_chart(chart, problem, seed=0, is_empty=False):
    """Plotly accepts the figure, the script and the CSV give its numbers, and the script draws it.

    It must have numbers, unless it `is_empty` because no run is in.
    """
    record = Record(chart, chart.problem or problem, seed)
    go.Figure(json.loads(chart.figure_json()))
    numbers = {name: np.asarray(column) for name, column in chart.numbers().items()}
    assert any(column.size for column in numbers.values()) != is_empty, chart.key

    namespace, shown = run_script(export(record, "py").content)
    if not is_empty:
        assert [figure.to_json() for figure in shown] == [plotly_figure(chart).to_json()]
    assert set(namespace["numbers"]) == set(numbers)
    for name, column in numbers.items():
        _assert_same(np.asarray(namespace["numbers"][name]), column, name)

    text = export(record, "csv").content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text, newline="")))
    assert f"seed {seed}" in rows[0]["made_from"]
    for name, column in numbers.items():
        cells = [row[guard_cell(name)] for row in rows[: len(column)]]
        if column.dtype.kind in "iuf":
            _assert_same(np.array([float(cell or "nan") for cell in cells]), column, name)
        elif column.dtype.kind in "bU":
            assert cells == [guard_cell(str(value)) for value in column], name


def run_script(script):
    """The names that an exported script leaves, and the figures that it shows."""
    namespace, shown = {}, []
    with (
        contextlib.redirect_stdout(io.StringIO()),
        mock.patch.object(go.Figure, "show", lambda figure: shown.append(figure)),
    ):
        exec(compile(script, "export", "exec"), namespace)
    return namespace, shown


def _assert_same(found, wanted, name):
    assert found.shape == wanted.shape, name
    if wanted.dtype.kind == "f":
        np.testing.assert_allclose(found, wanted, rtol=1e-12, err_msg=name)
    else:
        assert found.tolist() == wanted.tolist(), name
