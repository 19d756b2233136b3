"""Final regret agrees with that of a separate plain simulator, within sampling error."""

import csv
import math

import numpy as np
import pytest

from bandits import Problem, random_hill, simulate, windowed
from bandits.algorithms import ALGORITHMS
from tests.engine.cases import DATA, reference_problem


def rows_of(name):
    return list(csv.DictReader((DATA / name).read_text(encoding="utf-8").splitlines()))


ROWS = rows_of("regret.csv") + rows_of("more-regret.csv")
MIRRORED = Problem([0.2, 0.45, 0.7, 0.55, 0.4, 0.3, 0.2, 0.15, 0.1])

pytestmark = pytest.mark.slow

DEVIATIONS = 4.0
ROUNDING = 0.0051  # the file has two decimals
# The wrong clock in OSUB shows only where the lead often changes, and even there by 3%.
MORE_RUNS = {("osub", "grid-poisson"): 12_000}


def test_the_reference_covers_every_algorithm():
    assert {row["algorithm"] for row in ROWS} == set(ALGORITHMS)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['algorithm']}-{row['problem']}")
@pytest.mark.grid
def test_final_regret_matches_the_reference(row):
    name, horizon = row["algorithm"], int(row["horizon"])
    runs = (5_000_000 if ALGORITHMS[name].uses_graph else 2_000_000) // horizon
    runs = MORE_RUNS.get((name, row["problem"]), runs)
    assert_matches(simulate(reference_problem(row["problem"]), name, horizon, runs), row)


@pytest.mark.parametrize(
    "row",
    rows_of("changing-regret.csv"),
    ids=lambda row: f"{row['algorithm']}-{row['problem']}-{row['window']}",
)
def test_so_it_does_under_a_change_a_window_and_random_hills(row):
    name, horizon = row["algorithm"], int(row["horizon"])
    algorithm = windowed(name, int(row["window"])) if row["window"] else name
    if row["problem"] == "mirrored":
        batch = simulate(MIRRORED, algorithm, horizon, 150, changes={5000: MIRRORED.means[::-1]})
    else:
        batch = simulate(lambda rng: random_hill(MIRRORED, rng, 0, 1), algorithm, horizon, 700)
    assert_matches(batch, row)


def assert_matches(batch, row):
    final, runs, their_runs = batch.regret[:, -1], batch.runs, int(row["runs"])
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
