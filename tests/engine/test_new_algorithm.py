"""The docs' new algorithm needs only its line in the registry."""

import numpy as np

from bandits import Problem, simulate, trace
from bandits.algorithms import ALGORITHMS
from bandits.player.standalone import notebook_html
from tests.test_docs import blocks


def test_the_example_runs_in_a_batch_and_on_the_stage(monkeypatch):
    namespace = {}
    exec(blocks("algorithms.md", "python")[-1], namespace)
    monkeypatch.setitem(ALGORITHMS, "ucb1", namespace["UCB1"])
    problem = Problem([0.2, 0.8, 0.5])
    run = trace(problem, "ucb1", 200, run=1)
    state = run.at(100)
    assert np.allclose(state.indices, state.means + np.sqrt(2 * np.log(100) / state.pulls))
    assert state.chosen == state.indices.argmax()
    assert simulate(problem, "ucb1", 200, 2).regret[1, -1] == run.regret[-1]
    assert notebook_html(run)
