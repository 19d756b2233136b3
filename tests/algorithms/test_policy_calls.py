"""How a class is called, and which numbers it draws. All in this process."""

import random
import warnings
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from random import seed as imported_seed

import numpy as np
import pytest

from bandits import Agent, InputError, InputWarning, Problem, simulate, trace
from bandits.engine import batch
from bandits.experiments import sweep

FOUR = Problem([0.2, 0.4, 0.7, 0.3])


def recording(init="", learn="arm, reward", start=None):
    """A class with these signatures, and what its methods were last called with."""
    got = {}
    code = f"""class Mine:
    def __init__(self, {init}): got["init"] = locals()
    def select_arm(self): return 2
    def update(self, {learn}): got["learn"] = locals()
"""
    if start:
        code += f"    def {start.replace('(', '(self, ')}: got['start'] = locals()"
    exec(compile(code, "/course/mine.py", "exec"), names := {"got": got})
    return names["Mine"], got


def without_self(given):
    return {name: value for name, value in given.items() if name != "self"}


@pytest.mark.parametrize(
    ("signature", "wanted"),
    [
        ("epsilon=0.1", {"epsilon": 0.1}),
        ("c=2", {"c": 2}),
        ("initialValue=5", {"initialValue": 5}),
        ("anything=0.5", {"anything": 0.5}),
        ("anything=True", {"anything": True}),
        ("k=2.0, nA=3", {"k": 2.0, "nA": 4}),
        ("anything", {"anything": 4}),
        ("anything=10, eps=0.1", {"anything": 4, "eps": 0.1}),
        ("n=None", {"n": 4}),
        ("n, k=2", {"n": 4, "k": 2}),
        ("eps=0.1, k_arm=10", {"eps": 0.1, "k_arm": 4}),
        ("eps=0.1, /, *, numberOfArms", {"eps": 0.1, "numberOfArms": 4}),
        ("*given", {"given": (4,)}),
        ("num_arms, horizon", {"num_arms": 4, "horizon": 7}),
        ("horizon, K", {"horizon": 7, "K": 4}),
        ("arms, horizon=50, seed=None", {"arms": 4, "horizon": 50, "seed": None}),
        ("family, n=5", {"family": "bernoulli", "n": 5}),
    ],
)
def test_a_constructor_gets_what_its_names_ask_for(signature, wanted):
    kind, got = recording(signature)
    with warnings.catch_warnings(action="error"):
        trace(FOUR, kind, 7)
    assert without_self(got["init"]) == wanted


@pytest.mark.parametrize(
    ("start", "wanted"),
    [
        ("reset(n)", {"n": 4}),
        ("reset(n_arms=10)", {"n_arms": 4}),
        ("reset(hard=1)", {"hard": 1}),
        ("reset(inistate)", {"inistate": 0}),
        ("reset(horizon)", {"horizon": 7}),
        ("initialize(epsilon=0.1)", {"epsilon": 0.1}),
    ],
)
def test_so_does_a_start(start, wanted):
    kind, got = recording(start=start)
    trace(FOUR, kind, 7)
    assert without_self(got["start"]) == wanted


@pytest.mark.parametrize(
    ("init", "start"),
    [("n, seed=0", None), ("seed", None), ("n, random_state=42", None), ("", "reset(seed)")],
)
def test_a_seed_is_the_runs_own(init, start):
    kind, got = recording(init, start=start)

    def seed_of(seed, run):
        trace(FOUR, kind, 1, seed, run)
        return [*without_self(got["start" if start else "init"]).items()]

    assert seed_of(0, 1) == seed_of(0, 1)
    assert len({str(seed_of(seed, run)) for seed in range(3) for run in range(3)}) == 9


@pytest.mark.parametrize(
    ("signature", "arm", "reward"),
    [
        ("reward, arm", "arm", "reward"),
        ("r, a", "a", "r"),
        ("x, chosenArm", "chosenArm", "x"),
        ("observed_reward, i", "i", "observed_reward"),
        ("*, reward, action", "action", "reward"),
        ("b, a", "b", "a"),
        ("i, x, max_reward=1", "i", "x"),
        ("state, action, reward", "action", "reward"),
        ("s, r, a, s_next, done=False", "a", "r"),
        ("w, x, y, z", "x", "y"),
    ],
)
def test_arm_and_reward_go_by_their_names(signature, arm, reward):
    kind, got = recording(learn=signature)
    run = trace(FOUR.replace(family="gaussian"), kind, 1)
    assert (got["learn"][arm], got["learn"][reward]) == (2, run.rewards[0])


@pytest.mark.parametrize(
    ("given", "found", "line", "needed"),
    [
        ({"init": "epsilon"}, "Mine(epsilon)", 2, "Mine(n_arms)"),
        ({"init": "n_arms, T"}, "Mine(n_arms, T)", 2, "Mine(n_arms)"),
        ({"learn": "reward"}, "update(reward)", 4, "update(arm, reward)"),
        ({"learn": "t, arm, reward"}, "update(t, arm, reward)", 4, "update(arm, reward)"),
        ({"learn": "arm, loss"}, "update(arm, loss)", 4, "update(arm, reward)"),
        ({"start": "reset(epsilon)"}, "reset(epsilon)", 5, "reset()"),
    ],
)
def test_a_signature_that_we_cannot_call_is_shown_beside_ours(given, found, line, needed):
    with pytest.raises(InputError) as caught:
        trace(FOUR, recording(**given)[0])
    assert all(part in str(caught.value) for part in (found, f"mine.py, line {line}", needed))


class Base:
    def select_arm(self):
        return 0

    def update(self, arm, reward):
        pass


def test_a_dataclass_and_a_subclass_that_passes_all_on_keep_their_epsilon():
    @dataclass
    class Plain(Base):
        epsilon: float = 0.1

        def select_arm(self):
            return round(10 * self.epsilon)

    class Passing(Plain):
        def __init__(self, *arguments, **named):
            super().__init__(*arguments, **named)

    assert [trace(FOUR, kind, 1).arms[0] for kind in (Plain, Passing)] == [1, 1]


def test_a_partial_keeps_what_it_binds_and_is_named_by_it():
    kind, got = recording("epsilon, n_arms, horizon, neighbours")
    run = trace(FOUR, partial(kind, 0.3, horizon=99), 5)
    assert without_self(got["init"]) == {
        "epsilon": 0.3,
        "n_arms": 4,
        "horizon": 99,
        "neighbours": FOUR.neighbours,
    }
    assert run.label == "Mine(0.3, horizon=99)" and run.definition.uses_graph
    assert not trace(FOUR, Base, 1).definition.uses_graph


def test_a_class_with_a_misnamed_method_is_told_which_it_lacks():
    class Camel:
        def selectArm(self): ...
        def update(self, arm, reward): ...

    with pytest.raises(InputError, match=r"Camel, in test_.*line \d+, lacks .* select_arm\(\)\. "):
        trace(FOUR, Camel)


@pytest.mark.parametrize("name", ["index", "indexes"])
def test_give_pull_and_other_names_for_indices(name):
    methods = {"give_pull": lambda self: 3, "get_reward": Base.update, name: [1, 2, 3, 4]}
    run = trace(FOUR, type("Course", (), methods), 2)
    assert run.arms.tolist() == [3, 3] and run.at(1).indices.tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize("arm", [np.uint8(2), np.float32(2), np.array([2]), Decimal(2)])
def test_any_whole_number_is_an_arm(arm):
    assert trace(FOUR, type("Mine", (Base,), {"select_arm": lambda _: arm}), 1).arms[0] == 2


def holding(**attributes):
    vars(instance := Base()).update(attributes)
    return instance


@pytest.mark.parametrize(
    "attributes",
    [
        {"num_arms": 2},
        {"nA": np.int32(2)},
        {"_Base__nbArms": np.uint8(2)},
        {"n_arms": 4, "n_actions": 2},
        {"K": 2},
        {"n": 2, "counts": [0, 0]},
    ],
)
def test_an_instance_for_another_number_of_arms_is_refused(attributes):
    with pytest.raises(InputError, match=r"made for 2 arms, but the problem has 4.*line \d+"):
        simulate(FOUR, holding(**attributes), 5, 2)


def test_also_an_agent_and_in_a_sweep():
    with pytest.raises(InputError, match="made for 2 arms"):
        trace(FOUR, Agent("ucb", 2))
    with pytest.raises(InputError, match="made for 4 arms"):
        sweep(FOUR, "arms", [holding(nA=4)], values=[4, 6], horizon=5, runs=2)


@pytest.mark.parametrize("values", [[0, 0], np.zeros(2), {0: 0, 1: 0}, holding(inner=[0, 0])])
def test_arrays_alone_give_a_warning(values):
    with pytest.warns(InputWarning, match="seems made for 2 arms, going by its values.* on 4"):
        simulate(FOUR, holding(values=values, history=[]), 5, 2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "attributes",
    [{"k": 2, "counts": [0] * 4}, {"n": 0, "n_actions": 0}, {"table": np.zeros((2, 4))}],
)
def test_a_constant_or_a_counter_is_no_count(attributes):
    assert simulate(FOUR, holding(**attributes), 5, 2).runs == 2


def test_a_failure_outside_the_users_code_has_the_line_of_the_class():
    with pytest.raises(InputError, match=r"at its start, in test_policy_calls.py, line \d+\. Type"):
        trace(FOUR, holding(steps=(step for step in range(3))))


GLOBAL = np.random.default_rng(1)


class Dice(Base):
    def __init__(self, n_arms=4, draw=None):
        self.draw = draw

    def select_arm(self):
        return int(4 * self.draw())


class Unseeded(Dice):
    def reset(self):
        self.draw = random.Random().random


class Reseeding(Dice):
    def reset(self):
        imported_seed(None)
        self.draw = random.random


class Constant(Dice):
    def reset(self):
        self.draw = np.random.default_rng(7).random


class ConstantGlobal(Dice):
    def reset(self):
        np.random.seed(7)
        self.draw = np.random.rand


class FromAGlobal(Base):
    def select_arm(self):
        return GLOBAL.integers(4)


DRAWERS = {
    "Generator": Dice(draw=np.random.default_rng().random),
    "RandomState": Dice(draw=np.random.RandomState(3).rand),
    "Random": Dice(draw=random.Random().random),
    "in a closure": Dice(draw=(lambda held: lambda: held[0].random())([random.Random(1)])),
    "made at the start": Constant(),
    "seeded at the start": ConstantGlobal(),
    "Random()": Unseeded,
    "seed(None)": Reseeding,
    "global": FromAGlobal,
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("algorithm", DRAWERS.values(), ids=DRAWERS)
def test_each_run_has_draws_of_its_own_that_replay_anywhere(algorithm, monkeypatch):
    before = GLOBAL.bit_generator.state
    here = simulate(FOUR, algorithm, 100, 40, workers=1)
    # Uniform choices: an arm's pulls are binomial, with variance 100 × ¼ × ¾.
    assert 10 < here.pulls.var(axis=0).mean() < 28
    assert trace(FOUR, algorithm, 100, run=5).regret[-1] == here.regret[5, -1]
    monkeypatch.setattr(batch, "_SECONDS_OF_TRIAL", 0)
    monkeypatch.setattr(batch, "_SECONDS_WORTH_PROCESSES", 0)
    assert np.array_equal(simulate(FOUR, algorithm, 100, 3, workers=2).pulls, here.pulls[:3])
    assert GLOBAL.bit_generator.state == before


class WithAnAgent(Base):
    def __init__(self, n_arms):
        self.agent = Agent("eps-greedy", n_arms, settings={"epsilon": 1})

    def select_arm(self):
        self.agent.update(arm := self.agent.select_arm(), 0)
        return arm


@pytest.mark.parametrize("kind", [Constant, ConstantGlobal, WithAnAgent])
def test_a_class_with_a_constant_seed_keeps_it_and_is_warned(kind):
    with pytest.warns(InputWarning, match="same number in every run"):
        pulls = simulate(FOUR, kind, 100, 3, workers=1).pulls
    assert (pulls == pulls[0]).all()


@pytest.mark.parametrize("name", ["ts", "eps-greedy"])
def test_an_agent_makes_the_pulls_of_its_algorithm(name):
    agent = Agent(name, 4, seed=9)
    theirs, ours = (simulate(FOUR, each, 60, 3, seed=2, workers=1) for each in (agent, name))
    assert np.array_equal(theirs.pulls, ours.pulls) and not agent.state.pulls.any()
