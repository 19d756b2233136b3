"""IMED of the PyPI package statisticalRL-learners, in an environment of its own."""

import json
import subprocess
import sys
import venv
from pathlib import Path

import numpy as np

from bandits import Problem

PACKAGE = "statisticalRL-learners==2.2507"

_HOME = Path(__file__).parents[1] / "build" / "rival"
_PYTHON = _HOME / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
_BUILT = _HOME / "built"

# Only the learner is timed: its rewards are drawn by the quickest means that Python has.
_SCRIPT = """
import json, random, sys, time
from statisticalrl_learners.MABs.IMED import IMED
from statisticalrl_learners.MABs.utils import klBern

means, horizon = json.loads(sys.argv[1])
learner, times = IMED(len(means), klBern), []
for _ in range(3):
    learner.reset()
    began = time.process_time()
    for _ in range(horizon):
        arm = learner.play()
        learner.update(0, arm, float(random.random() < means[arm]), 0)
    times.append(time.process_time() - began)
print(min(times))
"""


def is_built() -> bool:
    return _BUILT.exists()


def build() -> None:
    """Its IMED imports NumPy alone, so it gets our version, and none of its other pins."""
    venv.create(_HOME, clear=True, with_pip=True)
    packages = [PACKAGE, f"numpy=={np.__version__}"]
    subprocess.run([_PYTHON, "-m", "pip", "install", "-q", "--no-deps", *packages], check=True)
    _BUILT.touch()


def seconds_a_run(problem: Problem, horizon: int) -> float:
    request = json.dumps([problem.means.tolist(), horizon])
    return float(subprocess.check_output([_PYTHON, "-c", _SCRIPT, request]))
