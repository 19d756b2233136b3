"""The plain loop defines a run, and every faster path is held to it."""

import ast
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bandits import simulate, trace
from bandits.algorithms import ALGORITHMS
from bandits.engine.environment import Environment
from bandits.engine.loop import play
from bandits.jit import eagerly
from tests.engine.cases import IN_EACH_FAMILY, agent_for, problems

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", ALGORITHMS)
@settings(max_examples=25, deadline=None, derandomize=True)
@given(problem=st.sampled_from(list(IN_EACH_FAMILY.values())) | problems(), seed=st.integers(0, 99))
def test_every_faster_path_makes_the_plain_loops_pulls(name, problem, seed):
    agent = agent_for(problem, name, seed=seed, run=1)
    arms = play(agent, Environment(problem, seed, run=1), 250)
    with eagerly():
        for shortcuts in (True, False):
            assert trace(problem, name, 250, seed, 1, shortcuts=shortcuts).arms.tolist() == arms
            batch = simulate(problem, name, 250, 2, seed, workers=1, shortcuts=shortcuts)
            gaps = problem.gaps[arms]
            assert np.array_equal(batch.pulls[1], agent.state.pulls)
            assert np.array_equal(batch.regret[1], np.cumsum(gaps)[batch.times - 1])
            assert np.array_equal(batch.best_pulls[1], np.cumsum(gaps == 0)[batch.times - 1])


@pytest.mark.parametrize("family", IN_EACH_FAMILY)
def test_the_environment_gives_a_traces_rewards(family):
    run = trace(IN_EACH_FAMILY[family], "ts", 9000, seed=4, run=5)
    environment = Environment(run.problem, seed=4, run=5)
    assert [environment.pull(arm) for arm in run.arms] == run.rewards.tolist()


EDITED = """
from bandits import Agent, InputError, preset, simulate, trace
from bandits.algorithms import ALGORITHMS
from bandits.engine.environment import Environment
from bandits.engine.fast.derivation import derived_from
from bandits.engine.loop import play

paper = preset("paper")
try:
    refusal = simulate(paper, horizon=10, runs=1, leap=True) and ""
except InputError as error:
    refusal = str(error)
print(repr({
    "plain": play(Agent("imed-ub", 9), Environment(paper), 3000),
    "traced": trace(paper, horizon=3000).arms.tolist(),
    "accelerated": [name for name, each in ALGORITHMS.items() if derived_from(each)],
    "refusal": refusal,
}))
"""


def test_whoever_edits_an_algorithm_gets_the_edited_algorithm(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__", "ui")
    folder = shutil.copytree(ROOT / "bandits", tmp_path / "bandits", ignore=ignored) / "algorithms"
    for name, old, new in [
        ("imed_ub.py", "+ math.log(pulls)", "+ 3 * math.log(pulls)"),
        ("osub.py", '"""Whether l', '# A comment.\n    """New words. Whether l'),
    ]:
        source = (folder / name).read_text(encoding="utf-8")
        assert source.count(old) == 1
        (folder / name).write_text(source.replace(old, new), encoding="utf-8")
    output = subprocess.check_output([sys.executable, "-c", EDITED], cwd=tmp_path, text=True)
    found = ast.literal_eval(output)
    original = trace(IN_EACH_FAMILY["bernoulli"], horizon=3000).arms.tolist()
    assert found["traced"] == found["plain"] != original
    # IMED and DMED use IMED-UB's index.
    assert found["accelerated"] == ["osub", "uts", "ossb", "kl-ucb", "ts"]
    assert "IMED-UB cannot leap. Its code has been edited" in found["refusal"]
