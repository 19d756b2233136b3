"""Formulas, users' classes, agents and payoffs: `python -m benchmarks.own_algorithms`."""

import random
import sys
import time
from collections.abc import Iterator
from functools import partial

from bandits import Agent, Problem, formula, preset, simulate
from bandits.experiments.paper import PAPER_ALGORITHMS
from benchmarks import rival
from benchmarks.engine import HORIZON, PAPER, ours, per_pull, plain, seconds
from benchmarks.report import row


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


if __name__ == "__main__":
    sys.exit(0 if all([*compiled_rows(), *agent_rows(), *class_rows()]) else 1)
