"""A family that lacks a branch gets no other family's law."""

import numpy as np
import pytest

from bandits.families import FAMILIES, Family, inference, laws, sums
from bandits.rng import Key

NEW = len(FAMILIES)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (laws.is_mean, (0.5,)),
        (laws.kl, (1.0, 0.2, 0.5)),
        (laws.variance_at, (1.0, 0.5)),
        (laws.reward, (1.0, 0.5, np.ones(2), 0.5)),
        (inference.posterior_draw, (1.0, 2.0, 3, Key(1))),
        (inference.upper_bound, (1.0, 0.5, 0.1)),
        (inference._far_bound, (0.5, 9.0)),
        (sums.reward_sum, (1.0, 0.5, 9, Key(1))),
        (sums.least_reward, ()),
        (sums.sag, (1.0, 0.5)),
        (lambda code: Family("new", code, 0, 1, "").can_give(0.5), ()),
    ],
)
def test_it_fails_loudly(function, arguments):
    with pytest.raises(NotImplementedError, match="no branch"):
        function(NEW, *arguments)
