"""Figure 2.2 of Sutton and Barto's "Reinforcement Learning" (2018): ε-greedy on ten random arms.

Run it with `python examples/sutton_barto.py`. Our own `eps-greedy` pulls each arm once first, so
the book's, whose estimates start at 0, is written here as a class.
"""

from functools import partial

import numpy as np
from plotly.graph_objects import Figure
from plotly.subplots import make_subplots

from bandits import Problem, compare

EPSILONS, COLOURS = (0, 0.01, 0.1), ("green", "red", "blue")


class EpsilonGreedy:
    def __init__(self, n_arms: int, rng: np.random.Generator, epsilon: float) -> None:
        self.rng, self.epsilon = rng, epsilon
        self.pulls, self.estimates = [0] * n_arms, [0.0] * n_arms

    def select_arm(self) -> int:
        best = -np.inf if self.rng.random() < self.epsilon else max(self.estimates)
        tied = [arm for arm, estimate in enumerate(self.estimates) if estimate >= best]
        return tied[int(self.rng.random() * len(tied))]

    def update(self, arm: int, reward: float) -> None:
        self.pulls[arm] += 1
        self.estimates[arm] += (reward - self.estimates[arm]) / self.pulls[arm]


def testbed(rng: np.random.Generator) -> Problem:
    return Problem(rng.normal(size=10), family="gaussian", variance=1)


def main(runs: int = 2000) -> Figure:
    algorithms = [partial(EpsilonGreedy, epsilon=epsilon) for epsilon in EPSILONS]
    race = compare(testbed, algorithms, horizon=1000, runs=runs)
    figure = make_subplots(rows=2, shared_xaxes=True, x_title="Steps")
    for epsilon, batch, colour in zip(EPSILONS, race.batches, COLOURS, strict=True):
        # A batch holds totals at its `times`, and the book shows what each step brings.
        totals = batch.best_means * batch.times - batch.regret, 100 * batch.best_pulls
        for row, total in enumerate(totals, start=1):
            y = np.diff(total.mean(axis=0), prepend=0) / np.diff(batch.times, prepend=0)
            line = {"name": f"ε = {epsilon}", "line_color": colour, "showlegend": row == 1}
            figure.add_scatter(x=batch.times, y=y, row=row, col=1, **line)
    return figure.update_layout(yaxis_title="Average reward", yaxis2_title="% optimal action")


if __name__ == "__main__":
    main().show()
