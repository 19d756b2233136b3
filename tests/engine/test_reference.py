"""Final regret agrees with that of a separate plain simulator, within sampling error."""

import csv
import math

import numpy as np
import pytest

from bandits import simulate
from bandits.algorithms import ALGORITHMS
from tests.engine.cases import DATA, reference_problem

ROWS = [
    row
    for name in ("regret.csv", "more-regret.csv")
    for row in csv.DictReader((DATA / name).read_text(encoding="utf-8").splitlines())
]

pytestmark = pytest.mark.slow

DEVIATIONS = 4.0
ROUNDING = 0.0051  # the file has two decimals
# The wrong clock in OSUB shows only where the lead often changes, and even there by 3%.
MORE_RUNS = {("osub", "grid-poisson"): 12_000}


def test_the_reference_covers_every_algorithm():
    assert {row["algorithm"] for row in ROWS} == set(ALGORITHMS)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['algorithm']}-{row['problem']}")
def test_final_regret_matches_the_reference(row):
    name, horizon, their_runs = row["algorithm"], int(row["horizon"]), int(row["runs"])
    runs = (5_000_000 if ALGORITHMS[name].uses_graph else 2_000_000) // horizon
    runs = MORE_RUNS.get((name, row["problem"]), runs)
    final = simulate(reference_problem(row["problem"]), name, horizon, runs).regret[:, -1]

    # The tail is heavy, so a small sample that missed it would understate its own error.
    deviation = max(final.std(ddof=1), float(row["standard_error"]) * math.sqrt(their_runs))
    scale = DEVIATIONS * math.sqrt(1 / runs + 1 / their_runs)
    assert final.mean() == pytest.approx(float(row["mean"]), abs=scale * deviation)

    # Shares of runs below each quantile, which stay steady where regret comes in clumps.
    for percent in (10, 25, 50, 75, 90):
        share, quantile = percent / 100, float(row[f"q{percent}"])
        error = scale * math.sqrt(share * (1 - share))
        assert np.mean(final < quantile - ROUNDING) <= share + error, percent
        assert np.mean(final <= quantile + ROUNDING) >= share - error, percent


def test_c_of_3_raises_osubs_regret_to_115():
    final = simulate(reference_problem("paper-bernoulli"), "osub", settings={"c": 3}).regret[:, -1]
    assert final.mean() == pytest.approx(115, abs=6)
