"""Formulas, classes, marking, agents and payoffs: `python -m benchmarks.own_algorithms`."""

import inspect
import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from bandits import Agent, Problem, formula, preset, simulate
from bandits.experiments.paper import PAPER_ALGORITHMS
from benchmarks import rival
from benchmarks.engine import HORIZON, PAPER, ours, per_pull, plain, seconds
from benchmarks.report import row

SUBMISSIONS = 24


class EpsilonGreedy:
    def __init__(self, n_arms: int) -> None:
        self.pulls, self.estimates = [0] * n_arms, [0.0] * n_arms

    def select_arm(self) -> int:
        if random.random() < 0.1:
            return random.randrange(len(self.pulls))
        return self.estimates.index(max(self.estimates))

    def update(self, arm: int, reward: float) -> None:
        self.pulls[arm] += 1
        self.estimates[arm] += (reward - self.estimates[arm]) / self.pulls[arm]


def bare_loop(agent: Agent | EpsilonGreedy, problem: Problem) -> None:
    means = problem.means.tolist()
    for _ in range(HORIZON):
        arm = agent.select_arm()
        agent.update(arm, float(random.random() < means[arm]))


def compiled_rows() -> Iterator[bool]:
    mine = formula("N * kl(estimate, best) + w * log(N)")
    slow, quick = ours(PAPER, mine, HORIZON, 200), plain(PAPER, "imed-ub", HORIZON, 200)
    yield row("A formula like IMED-UB's / baseline", slow / quick, "≤", 2.5, per_pull(slow, quick))
    prices = preset("prices")
    for name in PAPER_ALGORITHMS:  # the baseline has no payoffs, so it gets the same hill in 0 to 1
        squeezed = Problem(prices.means / prices.payoffs.max())
        slow, quick = ours(prices, name, HORIZON, 50), plain(squeezed, name, HORIZON, 50)
        yield row(f"{name} with payoffs / baseline", slow / quick, "≤", 1.5, per_pull(slow, quick))


def class_rows() -> Iterator[bool]:
    bare = 1e9 * seconds(lambda: [bare_loop(EpsilonGreedy(9), PAPER) for _ in range(10)]) / 1e5
    for family in ("gaussian", "bernoulli"):
        cost = ours(PAPER.replace(family=family), EpsilonGreedy, HORIZON, 10)
        label = f"A class, {family}: its cost over a bare loop / 3 µs"
        yield row(label, (cost - bare) / 3000, "≤", 1, per_pull(cost, bare))
    work = partial(simulate, PAPER, EpsilonGreedy, HORIZON, round(1e10 / cost / HORIZON))
    times = []
    for workers in (1, 2):  # once each, so that starting the processes counts
        began = time.perf_counter()
        work(workers=workers)
        times.append(time.perf_counter() - began)
    detail = f"{times[0]:.1f} s / {times[1]:.1f} s"
    yield row("A class: one core / two", times[0] / times[1], "≥", 1.7, detail)


def agent_rows() -> Iterator[bool]:
    label = "An agent of IMED-UB / statisticalRL's IMED"
    if not rival.is_built():
        print(f"{label}: not run; `python -m benchmarks.engine --rival` installs it")
        return
    agent = 1e9 * seconds(lambda: bare_loop(Agent("imed-ub", 9), PAPER)) / HORIZON
    theirs = 1e9 * rival.seconds_a_run(PAPER, HORIZON) / HORIZON
    yield row(label, agent / theirs, "≤", 1, per_pull(agent, theirs))


def marking_rows() -> Iterator[bool]:
    """Whole commands, with runs that take each class a second on one core."""
    one_run = seconds(lambda: simulate(PAPER, EpsilonGreedy, HORIZON, 10, workers=1)) / 10
    command = [sys.executable, "-m", "bandits", "run", "paper", "--horizon", str(HORIZON)]
    command += ["--runs", str(round(1 / one_run)), "--json", "--policies"]
    code = "import random\n" + inspect.getsource(EpsilonGreedy)
    with tempfile.TemporaryDirectory() as temporary:
        (folder := Path(temporary, "homework")).mkdir()
        for student in range(SUBMISSIONS):
            (folder / f"student{student}.py").write_text(code)
        classes = (code.replace("Greedy", f"Greedy{student}") for student in range(SUBMISSIONS))
        (file := Path(temporary, "all.py")).write_text("".join(classes))
        times = []
        for path in (folder, file):
            began = time.perf_counter()
            rows = json.loads(subprocess.check_output([*command, str(path)]))["results"]
            times.append(time.perf_counter() - began)
            assert len(rows) == SUBMISSIONS + 1 and not any(each["error"] for each in rows)
    label = f"Marking {SUBMISSIONS} files / the same classes in one file"
    yield row(label, times[0] / times[1], "≤", 1.5, f"{times[0]:.1f} s / {times[1]:.1f} s")


if __name__ == "__main__":
    sys.exit(0 if all([*compiled_rows(), *agent_rows(), *class_rows(), *marking_rows()]) else 1)
