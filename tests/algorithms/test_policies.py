"""Users' classes, in this process and in workers."""

import os
import random
import threading
import time
from random import choice

import numpy as np
import pytest

from bandits import Agent, InputError, load_policies, preset, processes, simulate, trace
from bandits.algorithms import policy_file
from bandits.engine import batch
from tests.engine.cases import IN_EACH_FAMILY, PAPER


class InTurn:
    def __init__(self, n_arms):
        self.n_arms, self.t = n_arms, 0

    def select_arm(self):
        return np.int64(self.t % self.n_arms)

    def update(self, arm, reward):
        self.t += 1


def assert_same_batch(one, other):
    for field in ("regret", "pulls", "best_pulls"):
        assert np.array_equal(getattr(one, field), getattr(other, field))


@pytest.mark.filterwarnings("ignore:Wrapped seeds")
@pytest.mark.parametrize("problem", [*IN_EACH_FAMILY.values(), preset("prices")])
def test_a_class_meets_the_rewards_that_ours_meet(problem):
    class Wrapped:
        def __init__(self, count, family, payoffs):
            self.agent = Agent("imed-ub", count, family, problem.variance, payoffs, run=1)

        def select_arm(self):
            return self.agent.select_arm()

        def update(self, arm, reward):
            self.agent.update(arm, reward)

    theirs, ours = (trace(problem, each, 400, run=1) for each in (Wrapped, "imed-ub"))
    assert np.array_equal(theirs.arms, ours.arms) and np.array_equal(theirs.rewards, ours.rewards)
    assert np.array_equal(theirs.leaders[9:], ours.leaders[9:])
    batches = [simulate(problem, each, 400, 1, first_run=1) for each in (Wrapped, "imed-ub")]
    assert_same_batch(*batches)


@pytest.mark.parametrize(
    ("choose", "learn", "start"),
    [
        ("select_arm", "update", "reset"),
        ("select_arm", "update", "initialize"),
        ("chooseArmToPlay", "receiveReward", "clear"),
        ("choice", "getReward", "startGame"),
        ("play", "update", "reset"),
    ],
)
def test_other_courses_conventions_run_unchanged(choose, learn, start):
    def begin(self, *count):
        assert count == ((9,) if start == "initialize" else ())
        self.t = 3

    methods = {choose: lambda self: self.t % 9, learn: InTurn.update, start: begin}
    kind = type("Course", (), {"__init__": lambda self, nbArms: None, **methods})
    instance = kind(9)
    for given in (kind, instance):
        assert trace(PAPER, given, 3).arms.tolist() == [3, 4, 5]  # there is no first round
        assert simulate(PAPER, given, 2, 2).pulls[:, 3:5].all()
    assert not vars(instance)


def test_an_update_may_take_states_as_in_reinforcement_learning():
    class Learner:
        last = 0

        def play(self, state=0):
            return self.last + 1

        def update(self, state, arm, reward, observation):
            self.last = arm

    assert trace(PAPER, Learner, 3).arms.tolist() == [1, 2, 3]


def test_a_class_gets_what_it_names():
    given = []

    class Curious(InTurn):
        def __init__(self, k, rng, bonus=2, *, neighbours, family):
            given.append((k, bonus, neighbours[0], family, rng.random()))
            super().__init__(k)

    simulate(PAPER, Curious, 1, 2, workers=1)
    trace(PAPER, Curious, 1, run=1)
    assert given[0][:4] == (9, 2, (1,), "bernoulli") and given[0] != given[1] == given[2]


def test_the_number_of_arms_is_never_taken_for_an_epsilon():
    class FromTheBook(InTurn):
        def __init__(self, epsilon):
            self.epsilon = epsilon

        def initialize(self, n_arms):
            super().__init__(n_arms)

    class EpsilonFirst(InTurn):
        def __init__(self, epsilon=0.1, n_arms=2):
            super().__init__(n_arms if epsilon == 0.1 else 1)

    assert trace(PAPER, EpsilonFirst, 9).arms[-1] == 8
    with pytest.raises(InputError, match=r"FromTheBook\(epsilon\) needs more .* an instance"):
        trace(PAPER, FromTheBook)
    assert trace(PAPER, FromTheBook(0.1), 2).arms.tolist() == [0, 1]
    with pytest.raises(InputError, match="made for 3 arms, but the problem has 9"):
        trace(PAPER, InTurn(3))


def dice(draw):
    class Dice(InTurn):  # local, as a notebook's class is
        def __init__(self, n_arms):
            super().__init__(n_arms)
            self.own, self.module = np.random.default_rng(), np.random

        def select_arm(self):
            return draw(self)

    return Dice


DRAWS = {
    "random": lambda self: random.randrange(9),
    "imported": lambda self: choice(range(9)),
    "numpy": lambda self: self.module.randint(9),
    "unseeded": lambda self: self.own.integers(9),
}


@pytest.mark.parametrize("draw", DRAWS.values(), ids=DRAWS)
def test_a_run_replays_anywhere_and_leaves_the_callers_generators_alone(draw, monkeypatch):
    def next_numbers():
        return random.random(), np.random.random()

    random.seed(1), np.random.seed(1)
    expected = next_numbers()
    random.seed(1), np.random.seed(1)
    here = simulate(PAPER, dice(draw), 300, 4, workers=1)
    assert next_numbers() == expected
    assert len(set(here.regret[:, -1])) > 1
    run = trace(PAPER, dice(draw), 900, run=3, progress=lambda share: next_numbers())
    assert run.regret[299] == here.regret[3, -1]

    monkeypatch.setattr(batch, "_SECONDS_OF_TRIAL", 0)
    monkeypatch.setattr(batch, "_SECONDS_WORTH_PROCESSES", 0)
    assert_same_batch(simulate(PAPER, dice(draw), 300, 4, workers=2), here)
    assert processes._idle
    instance = dice(draw)(9)
    assert_same_batch(*(simulate(PAPER, instance, 300, 4, workers=count) for count in (1, 2)))


def test_a_class_that_cannot_be_pickled_stays_in_this_process(monkeypatch):
    monkeypatch.setattr(batch, "_SECONDS_OF_TRIAL", 0)
    monkeypatch.setattr(batch, "_SECONDS_WORTH_PROCESSES", 0)
    lock = threading.Lock()
    assert simulate(PAPER, dice(lambda self: int(lock.locked())), 99, 3, workers=2).runs == 3


@pytest.mark.parametrize("sign", [1, -1])
def test_indices_are_kept_as_they_were_at_each_choice(sign):
    class Counting(InTurn):
        def select_arm(self):
            self.indices = [sign * ((arm - self.t) % 9) for arm in range(9)]
            return self.t % 9

    run = trace(PAPER, Counting, 20)
    for t in (0, 7, 20):
        assert run.at(t).indices.tolist() == [sign * ((arm - t) % 9) for arm in range(9)]
    assert run.story.lowest_wins == (sign == 1) and run.at(1).leader == 0
    assert np.isnan(trace(PAPER, InTurn, 20).at(12).indices).all()


def test_reading_the_indices_never_changes_the_run():
    class Sampler(InTurn):
        @property
        def indices(self):
            return np.random.random(9)

        def select_arm(self):
            return self.indices.argmax()

    assert trace(PAPER, Sampler, 99).regret[-1] == simulate(PAPER, Sampler, 99, 1).regret[0, -1]


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda self: 1 // (5 - self.t), r"step 5, in test_policies.py, line \d+, .*ZeroDivision"),
        (lambda self: self.t, r"step 9, in test_policies.py, line \d+\. It chose “9”, .* 0 to 8"),
        (lambda self: -1, "chose “-1”"),
        (lambda self: None, "chose “None”"),
        (lambda self: 0.5, "chose “0.5”"),
        (lambda self: exit(3), "SystemExit: 3"),
    ],
)
def test_a_fault_is_named_with_the_users_file_line_and_step(draw, message):
    with pytest.raises(InputError, match=f"Dice failed at .*{message}"):
        simulate(PAPER, dice(draw), 20, 2)


def test_what_is_no_algorithm_is_refused():
    with pytest.raises(InputError, match=r"Thread is no algorithm: it needs .* select_arm"):
        trace(PAPER, threading.Thread)


FILE = """
import os, random
from collections import Counter

print("loading")

class Base:
    def select_arm(self):
        raise NotImplementedError
    def update(self, arm, reward):
        pass

class Fixed(Base):
    def __init__(self, n_arms, arm):
        self.arm = arm
    def select_arm(self):
        return self.arm

class Broken(Base):
    def select_arm(self):
        return Counter()[0] + [][0]

class Endless(Base):
    def select_arm(self):
        while True: pass

class Crashing(Base):
    def select_arm(self):
        os._exit(7)

class Where(Base):
    def select_arm(self):
        return int(os.getpid() == PARENT)

second = Fixed(9, ARM)
"""


def written(folder, arm=1):
    path = folder / "mine.py"
    path.write_text(FILE.replace("ARM", str(arm)).replace("PARENT", str(os.getpid())))
    return path


@pytest.mark.slow
def test_a_files_code_runs_in_workers_that_can_fail_and_be_stopped(tmp_path):
    found = load_policies(written(tmp_path))
    assert list(found) == ["Broken", "Endless", "Crashing", "Where", "second"]
    assert found["second"].code == 'bandits.load_policies("mine.py")["second"]'
    with pytest.raises(InputError, match=r"step 0, in mine.py, line 21, “return Count.*IndexError"):
        trace(PAPER, found["Broken"])
    with pytest.raises(InputError, match="Crashing crashed its process, with exit status 7"):
        simulate(PAPER, found["Crashing"], 5, 4)

    assert trace(PAPER, found["Where"], 1).arms.tolist() == [0]
    worker, calls = processes._idle[-1], iter(range(3))
    with pytest.raises(StopIteration):
        trace(PAPER, found["Endless"], progress=lambda share: next(calls))
    assert worker.process.poll() is not None
    assert simulate(PAPER, found["second"], 5, 3).pulls[:, 1].tolist() == [5, 5, 5]


@pytest.mark.slow
def test_the_servers_file_is_read_again_when_it_is_saved(tmp_path, monkeypatch):
    assert policy_file.current() == {}
    monkeypatch.setenv(policy_file.VARIABLE, str(written(tmp_path)))
    before = policy_file.current()["second"]
    os.utime(written(tmp_path, arm=2), (time.time() + 5,) * 2)
    after = policy_file.current()["second"]
    assert before.key != after.key
    assert [trace(PAPER, each, 1).arms[0] for each in (before, after)] == [1, 2]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"x = 1\ndef f(:\n", r"failed to load, in mine.py, line 2, “def f\(:”. SyntaxError"),
        (b"\nimport no_such_thing\n", "line 2, .*ModuleNotFoundError"),
        (b"input()\n", "EOFError"),
        ("x = 1".encode("utf-16"), "failed to load"),
        (b"x = 1\n", "has no algorithm"),
        (b"#" * 1_000_001, "past the limit"),
        (None, "cannot be read"),
    ],
    ids=range(7),
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, content, message):
    if content:
        (tmp_path / "mine.py").write_bytes(content)
    with pytest.raises(InputError, match=message):
        load_policies(tmp_path / "mine.py")


@pytest.mark.slow
def test_a_file_that_never_finishes_loading_is_given_up(tmp_path, monkeypatch):
    monkeypatch.setattr(policy_file, "_SECONDS_TO_LOAD", 0.2)
    (tmp_path / "mine.py").write_text("while True: pass")
    with pytest.raises(InputError, match="still loading"):
        load_policies(tmp_path / "mine.py")
