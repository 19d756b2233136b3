"""The benchmark's baseline does the work that it is timed on."""

import math

import numpy as np
import pytest

from bandits import simulate
from benchmarks import baseline
from tests.engine.cases import IN_EACH_FAMILY


@pytest.mark.parametrize("family", baseline.FAMILIES)
@pytest.mark.parametrize("name", baseline.ALGORITHMS)
@pytest.mark.slow
@pytest.mark.grid
def test_the_baseline_has_the_engines_regret(name, family):
    theirs = baseline.final_regrets(IN_EACH_FAMILY[family], name, 500, 1000)
    ours = simulate(IN_EACH_FAMILY[family], name, 500, 1000).regret[:, -1]
    error = math.sqrt((np.var(theirs) + np.var(ours)) / 1000)
    assert theirs.mean() == pytest.approx(ours.mean(), abs=4 * error)
