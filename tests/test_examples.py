"""The files in examples/ run."""

import re
import runpy
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

from bandits import load_policies, preset, simulate, trace

ROOT = Path(__file__).parents[1]

pytestmark = pytest.mark.slow


def test_the_policies_run_and_beat_pulling_at_random():
    problem, found = preset("line-17"), load_policies(ROOT / "examples" / "policies.py")
    assert list(found) == ["HillClimber", "cold_softmax", "warm_softmax"]
    for policy in found.values():
        assert simulate(problem, policy, 500, 6).regret[:, -1].mean() < 400 * problem.gaps.mean()
    assert np.isfinite(trace(problem, found["HillClimber"], 50).at(50).indices).all()


def test_the_lab_runs_in_a_real_kernel(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = nbformat.read(ROOT / "examples" / "lab.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    pages = [output.get("data", {}).get("text/html", "") for output in outputs]
    assert any("<iframe" in page for page in pages)
    assert sum("<table" in page and "Plotly.newPlot" in page for page in pages) == 3
    text = "".join(output.get("text", "") for output in outputs)
    gap, margin = re.search(r"Mine less IMED-UB: (\d+) ± (\d+)", text).groups()
    assert int(gap) > int(margin)


def test_sutton_and_bartos_figure_has_its_known_heights():
    """A public reproduction ends near 37%, 60% and 79% of pulls to the best arm."""
    figure = runpy.run_path(ROOT / "examples" / "sutton_barto.py")["main"](runs=150)
    rewards, shares = ([line.y[-1] for line in figure.data[row::2]] for row in range(2))
    assert shares == pytest.approx([37, 60, 79], abs=11)
    assert rewards[0] < min(rewards[1:]) and max(rewards) < 1.7  # the best mean averages 1.54
