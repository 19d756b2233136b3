"""The small plots that a card can show, as SVG in the stage's colours."""

import math
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bandits.charts.text import cut
from bandits.engine.trace import Trace
from bandits.errors import InputError, whole_number
from bandits.problem import Problem
from bandits.theory import estimated_pulls

_WIDTH, _HEIGHT = 360, 210
_LEFT, _RIGHT, _TOP, _BOTTOM = 40, 320, 22, 170
_POINTS = 100


class Picture(NamedTuple):
    title: str
    svg: str


def kl_curve(run: Trace, step: int, arms: Sequence[int]) -> Picture:
    """KL against the leader's estimate, with a dot for each of these arms."""
    problem, state = _without_payoffs(run.problem), run.at(step)
    if state.leader is None or not arms:
        raise InputError("This picture needs a leader, and an arm to set against it.")
    best, estimates = state.means[state.leader], state.means[list(arms)]
    reach = 1.3 * (best - estimates.min())
    low = max(best - reach, (problem.law.lowest + estimates.min()) / 2)
    x = np.linspace(low, min(best + reach / 2, problem.law.highest), _POINTS)
    y = [problem.kl(estimate, best) for estimate in x]
    plot = _Plot(x, [0, max(y)], "estimate")
    plot.line(x, y, "soft")
    for arm, estimate in zip(arms, estimates, strict=True):
        kl = problem.kl(estimate, best)
        plot.mark(estimate, kl, f"{estimate:.2f}", "next-text")
        plot.label(estimate, kl, f"{_name(problem, arm)}: KL = {kl:.3f}", "next-text", (8, -6))
    plot.mark(best, 0, f"{best:.2f}", "leader-text")
    plot.label(best, 0, "leader: 0", "leader-text", (0, -18))
    return Picture("KL against the leader", plot.svg())


def indices_since(run: Trace, step: int, since: int, arm: int) -> Picture:
    """The indices of the leader and of one other arm, from an earlier step to this one."""
    leader = run.at(step).leader
    if leader is None:
        raise InputError("No arm leads at this step.")
    since = whole_number("The earlier step", since, 0, step - 1)
    steps = np.unique(np.linspace(since, step, _POINTS).round().astype(int))
    own, leaders = run.table(steps).scores[:, [arm, leader]].T
    plot = _Plot(steps, [own, leaders], "step", margin=0.25)
    for values, other, name, colour in (
        (leaders, own, "leader", "leader-text"),
        (own, leaders, _name(run.problem, arm), "next-text"),
    ):
        plot.line(steps, values, colour)
        for end, side in ((0, -6), (-1, 6)):
            rise = -3 if values[end] > other[end] else 12
            plot.mark(steps[end], values[end], f"{steps[end]:,}", colour)
            plot.label(steps[end], values[end], f"{values[end]:.2f}", colour, (side, rise))
        is_above = values[0] > other[0]
        edge = (np.max if is_above else np.min)(values[: 1 + len(values) // 4])
        plot.label(steps[0], edge, name, colour, (8, -10 if is_above else 18))
    return Picture("The two indices", plot.svg())


def pulls_needed(run: Trace, step: int, arm: int, with_run: bool = False) -> Picture:
    """How many pulls take an arm's evidence, and its index, up to log t.

    `with_run` sets the pulls that this run made beside those that the true means call for.
    """
    if run.definition.window or step > run.fixed_until:
        raise InputError("This picture is for fixed means, and an algorithm with no window.")
    problem, state, level = _without_payoffs(run.problem), run.at(step), math.log(step)
    kl = float(problem.divergences[arm])
    most, rule = level / kl, float(estimated_pulls(problem, [arm], step)[0, 0])
    plot = _Plot([0, 1.05 * most], [0, 1.1 * level], f"pulls N of {_name(problem, arm)}")
    plot.line([0, 1.05 * most], [level, level], "soft", is_dashed=True)
    plot.label(0.75 * most, level, f"log t = {level:.1f}", "soft", (0, -7))

    def climb(slope: float, end: float, colour: str) -> None:
        pulls = np.geomspace(1, end, _POINTS)
        index = pulls * slope + np.log(pulls)
        plot.line(pulls, index, colour)
        plot.mark(end, index[-1], f"{end:,.0f}", colour)

    climb(kl, rule, "leader-text")
    if with_run and state.leader is not None:
        seen = problem.kl(state.means[arm], state.means[state.leader])
        climb(seen, state.pulls[arm], "next-text")
        plot.label(state.pulls[arm], level, "this run", "next-text", (0, -10))
        plot.label(rule, 0.85 * level, "with the true means", "leader-text", (6, 0))
    else:
        plot.line([0, most], [0, level], "truth-text")
        plot.mark(most, level, f"{most:,.0f}", "truth-text")
        plot.label(rule, level, "N·KL + log N", "leader-text", (0, -10))
        plot.label(0.6 * most, 0.6 * level, "N·KL alone", "truth-text", (4, 16))
    return Picture("Pulls to reach log t", plot.svg())


def _without_payoffs(problem: Problem) -> Problem:
    if problem.payoffs is not None:
        raise InputError("This picture is for arms without payoffs.")
    return problem


def _name(problem: Problem, arm: int) -> str:
    return f"arm {cut(problem.names[arm], 12)}"


class _Plot:
    """One axis along the bottom, on which each marked point has its tick."""

    def __init__(self, x: ArrayLike, y: ArrayLike, axis: str, margin: float = 0) -> None:
        if not all(np.isfinite(values).all() and np.ptp(values) > 0 for values in (x, y)):
            raise InputError("The picture has nothing to show here: a value is infinite or flat.")
        self.x_range = np.min(x), np.max(x)
        self.y_range = np.min(y) - margin * np.ptp(y), np.max(y)
        self.shapes = [f'<path d="M{_LEFT} {_BOTTOM}H{_RIGHT}" style="stroke: var(--muted)"/>']
        self.texts = [_text((_LEFT + _RIGHT) / 2, _HEIGHT - 6, axis, "soft", "middle")]

    def pixels(self, x: float, y: float) -> tuple[float, float]:
        across = np.interp(x, self.x_range, (_LEFT, _RIGHT))
        return round(float(across), 1), round(float(np.interp(y, self.y_range, (_BOTTOM, _TOP))), 1)

    def line(self, x: ArrayLike, y: ArrayLike, colour: str, is_dashed: bool = False) -> None:
        points = "L".join("{} {}".format(*self.pixels(*point)) for point in np.column_stack([x, y]))
        stroke = "stroke-dasharray: 5 4" if is_dashed else "stroke-width: 2.4"
        self.shapes.append(f'<path d="M{points}" style="stroke: var(--{colour}); {stroke}"/>')

    def mark(self, x: float, y: float, tick: str, colour: str) -> None:
        x, y = self.pixels(x, y)
        self.shapes += [
            f'<path d="M{x} {y}V{_BOTTOM}" style="stroke: var(--muted); stroke-dasharray: 2 3"/>',
            f'<circle cx="{x}" cy="{y}" r="4.5" style="fill: var(--{colour})"/>',
        ]
        if (text := _text(x, _BOTTOM + 18, tick, "ink", "middle")) not in self.texts:
            self.texts.append(text)

    def label(self, x: float, y: float, words: str, colour: str, shift: tuple[int, int]) -> None:
        """Words that run away from a point, in the direction of `shift`, which is in pixels."""
        x, y = self.pixels(x, y)
        anchor = "start" if shift[0] > 0 else "end" if shift[0] < 0 else "middle"
        self.texts.append(_text(x + shift[0], y + shift[1], words, colour, anchor))

    def svg(self) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" fill="none">'
            f"{''.join(self.shapes + self.texts)}</svg>"
        )


def _text(x: float, y: float, words: str, colour: str, anchor: str) -> str:
    style = f"fill: var(--{colour}); font-size: 14px; text-anchor: {anchor}"
    return f'<text x="{x:.1f}" y="{y:.1f}" style="{style}">{escape(words)}</text>'
