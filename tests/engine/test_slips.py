"""The reference test has teeth: it fails when a plausible slip is written into the source."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = [pytest.mark.slow, pytest.mark.extended]

ROOT = Path(__file__).parents[2]

# By the reference row that must notice: the file, the right code, and the slip. No row meets two
# of them, so one copy of the package can hold them all.
SLIPS = {
    "imed-ub-paper-gaussian": (  # a standard deviation as the variance, in KL
        "families/laws.py",
        "(p - q) / (2.0 * variance)",
        "(p - q) / (2.0 * math.sqrt(variance))",
    ),
    "uts-paper-gaussian": (  # the same, in the posterior
        "families/inference.py",
        "math.sqrt(variance / pulls)",
        "math.sqrt(math.sqrt(variance) / pulls)",
    ),
    "imed-ub-paper-exponential": (  # the formula for rates, given means
        "families/laws.py",
        "_deviance(q, p, p - q) / q",
        "_deviance(p, q, q - p) / p",
    ),
    "uts-paper-exponential": (  # a draw of the rate, taken for the mean
        "families/inference.py",
        "total / gamma(key, float(pulls))",
        "gamma(key, float(pulls)) / total",
    ),
    "osub-grid-poisson": (  # the run's clock, in place of the leader's
        "algorithms/osub.py",
        "level(state, state.led[leader] + 1)",
        "level(state, t)",
    ),
}
UNTOUCHED = "imed-ub-paper-bernoulli"


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    copy = tmp_path_factory.mktemp("slips")
    for folder in ("bandits", "tests/engine", "tests/data"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "tests/conftest.py"):
        shutil.copy(ROOT / name, copy / name)
    for name, right, slip in SLIPS.values():
        file = copy / "bandits" / name
        source = file.read_text(encoding="utf-8")
        assert source.count(right) == 1, f"{name} no longer holds {right}"
        file.write_text(source.replace(right, slip), encoding="utf-8")

    test = "tests/engine/test_reference.py::test_final_regret_matches_the_reference"
    rows = [f"{test}[{row}]" for row in (*SLIPS, UNTOUCHED)]
    command = [sys.executable, "-m", "pytest", "-rA", "-vv", "--tb=no", "--color=no", *rows]
    output = subprocess.run(command, cwd=copy, capture_output=True, text=True).stdout
    found = re.findall(r"^(PASSED|FAILED) \S+\[(\S+)\](.*)$", output, re.MULTILINE)
    return {row: outcome + cause for outcome, row, cause in found}


@pytest.mark.parametrize("row", SLIPS)
def test_the_reference_notices_the_slip(outcomes, row):
    assert re.match("FAILED - (assert|AssertionError)", outcomes[row])


def test_a_row_that_no_slip_reaches_still_passes(outcomes):
    assert outcomes[UNTOUCHED] == "PASSED"
