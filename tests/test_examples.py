"""The files in examples/ run."""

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
    assert any("<iframe" in output.get("data", {}).get("text/html", "") for output in outputs)
    lines = "".join(output.get("text", "") for output in outputs).splitlines()
    regrets = {line[10:]: float(line[:8]) for line in lines if line.endswith(("Mine", "IMED-UB"))}
    assert regrets["IMED-UB"] < regrets["Mine"]
