"""The numbers in a card's text, and the test of its claims, both taken from the card's own run."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from string import Formatter
from typing import Any

import numpy as np

from bandits.algorithms.state import NO_ARM
from bandits.arrays import Floats
from bandits.engine.batch import simulate
from bandits.engine.manual import manual_play
from bandits.engine.trace import Trace, trace
from bandits.errors import InputError, brief, counted, whole_number
from bandits.lessons import pictures
from bandits.lessons.cards import Card
from bandits.lessons.expressions import evaluate
from bandits.player.frames import best_so_far
from bandits.player.view import BAND_RUNS
from bandits.problem import Problem
from bandits.theory import estimated_pulls


@dataclass(frozen=True)
class Telling:
    text: str
    false_claims: tuple[str, ...]
    arms: tuple[int, ...] = ()  # those whose numbers the text quotes
    picture: pictures.Picture | None = None


@lru_cache(maxsize=256)
def tell(card: Card, picks: tuple[int, ...] = ()) -> Telling:
    """A card's text with its numbers filled in. `picks` are the arms pulled by hand."""
    facts = Facts(card, picks)
    fact = facts.named
    try:
        is_unplayed = card.by_hand and card.unplayed and not picks
        pieces = list(Formatter().parse(card.unplayed if is_unplayed else card.text))
        text = "".join(
            words + ("" if field is None else _written(evaluate(field, fact), form or ""))
            for words, field, form, _ in pieces
        )
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"The text has a faulty placeholder: {error}.") from None
    quoted = tuple(sorted(facts.named_arms))
    false_claims = tuple(claim for claim in card.claims if not evaluate(claim, fact))
    picture = evaluate(card.picture, facts.picture) if card.picture else None
    if card.picture and not isinstance(picture, pictures.Picture):
        raise InputError(f"{brief(card.picture)} is no picture. Try one such as kl_curve(3, 5).")
    return Telling(text, false_claims, quoted, picture)


def _written(value: Any, form: str) -> str:
    if isinstance(value, float) and math.isinf(value):
        return "∞"
    if isinstance(value, str | int | float) and len(form) <= 5:
        return format(value, form or {int: ",", float: ",.2f"}.get(type(value), ""))
    raise InputError(f"The text has a placeholder that gives no number and no arm: {brief(value)}.")


class ArmName(str):
    """An arm, so that a claim can say `leader == 5` as well as `leader == "café"`."""

    __hash__ = str.__hash__

    def __eq__(self, other: object) -> bool:
        return str(self) == str(other)

    def __ne__(self, other: object) -> bool:
        return not self == other


class Facts:
    """All that a card can speak of, at its step."""

    def __init__(self, card: Card, picks: tuple[int, ...]) -> None:
        self.card, self.picks, self.set_up = card, picks, card.set_up
        self.step = len(picks) if card.by_hand else card.step
        self.problem = self.set_up.problem_at(self.step)
        self.named_arms: set[int] = set()

    def named(self, name: str) -> Any:
        card, problem, step = self.card, self.problem, self.step
        facts: dict[str, Callable[[], Any]] = {
            "t": lambda: step,
            "horizon": lambda: card.horizon,
            "arms": lambda: len(problem.names),
            "best": lambda: self.name(problem.best_arm),
            "leader": lambda: self.name(self.leader()),
            "chosen": lambda: self.name(self.run.at(step).chosen),
            "leader_since": self.leader_since,
            "regret": lambda: self.regret(self.run),
            "rival_regret": lambda: self.regret(self.rival),
            "won": lambda: self.won(self.run),
            "rival_won": lambda: self.won(self.rival),
            "median_regret": self.median_regret,
            "window": lambda: card.window,
            "unimodal": lambda: problem.is_unimodal,
            "c": self.constant,
            "bound": lambda: self.constant() * math.log(max(step, 1)),
            "lai_robbins": lambda: problem.lai_robbins_constant,
        }
        functions: dict[str, Callable[..., Any]] = {
            "mean": lambda arm, t=step: float(self.problem_at(t).means[self.arm(arm)]),
            "gap": lambda arm: float(problem.gaps[self.arm(arm)]),
            "kl": lambda arm: float(problem.divergences[self.arm(arm)]),
            "payoff": lambda arm: self.of_payoffs(problem.payoffs, arm),
            "chance": lambda arm: self.of_payoffs(problem.chances, arm),
            "neighbours": lambda a, b: self.arm(a) in problem.neighbours[self.arm(b)],
            "estimate": lambda arm, t=step: float(self.run.at(t).means[self.arm(arm)]),
            "index": lambda arm, t=step: float(self.run.at(t).indices[self.arm(arm)]),
            "divergence": lambda arm, t=step: self.divergence(self.arm(arm), t),
            "pulls": lambda arm, t=step: int(self.run.at(t).pulls[self.arm(arm)]),
            "remembered": lambda arm, t=step: int(self.run.at(t).remembered[self.arm(arm)]),
            "rival_pulls": lambda arm, t=step: int(self.rival.at(t).pulls[self.arm(arm)]),
            "rival_index": lambda arm, t=step: float(self.rival.at(t).indices[self.arm(arm)]),
            "estimated_pulls": lambda arm: estimated_pulls(problem, [self.arm(arm)], step).item(),
            "leader_at": lambda t: self.name(self.run.at(t).leader),
            "best_at": lambda t: self.name(self.problem_at(t).best_arm),
            "regret_at": lambda t: self.regret(self.run, whole_number("t", t, 0, card.horizon)),
            "count": counted,
            "log": math.log,
            "max": max,
            "min": min,
        }
        if name not in facts | functions:
            raise InputError(f"Unknown {brief(name)}. Choose from {', '.join(facts | functions)}.")
        return functions.get(name) or facts[name]()

    def picture(self, name: str) -> Any:
        """A picture by its name, or a fact to give it."""
        run, step = self.run, self.step
        drawings: dict[str, Any] = {
            "kl_curve": lambda *arms: pictures.kl_curve(run, step, [*map(self.arm, arms)]),
            "indices_since": lambda t, arm: pictures.indices_since(run, step, t, self.arm(arm)),
            "pulls_needed": lambda arm: pictures.pulls_needed(run, step, self.arm(arm)),
            "pulls_made": lambda arm: pictures.pulls_needed(run, step, self.arm(arm), True),
        }
        return drawings.get(name) or self.named(name)

    @cached_property
    def run(self) -> Trace:
        run = self.trace(self.set_up.algorithm)
        return manual_play(run, self.picks) if self.card.by_hand else run

    @cached_property
    def rival(self) -> Trace:
        if not self.card.rival:
            raise InputError("This card has no rival.")
        return self.trace(self.card.rival_key)

    def trace(self, key: str) -> Trace:
        return trace(**self.set_up.arguments(key), run=self.card.run)

    def problem_at(self, step: int) -> Problem:
        return self.set_up.problem_at(whole_number("t", step, 0, self.card.horizon))

    def arm(self, name: object) -> int:
        if str(name) not in self.problem.names:
            raise InputError(f"No arm is named {brief(name)}.")
        arm = self.problem.names.index(str(name))
        self.named_arms.add(arm)
        return arm

    def name(self, arm: int | None) -> ArmName:
        if arm is None:
            raise InputError("There is no such arm at this step.")
        return ArmName(self.problem.names[arm])

    def of_payoffs(self, values: Floats | None, arm: object) -> float:
        if values is None:
            raise InputError("These arms have no payoffs.")
        return float(values[self.arm(arm)])

    def divergence(self, arm: int, step: int) -> float:
        """KL from an arm's estimate to the leader's."""
        estimates = self.run.at(step).means
        scale = 1 if self.problem.payoffs is None else self.problem.payoffs[arm]
        own, best = estimates[arm] / scale, estimates.max() / scale
        return math.inf if best > self.problem.law.highest else self.problem.kl(own, best)

    def won(self, run: Trace) -> float:
        return float(run.rewards[: self.step].sum())

    def leader(self) -> int | None:
        table = self.run.table([self.step])
        leader = int((best_so_far(table) if self.card.by_hand else table.leaders)[0])
        return None if leader == NO_ARM else leader

    def leader_since(self) -> int:
        leaders = self.run.leaders[: self.step + 1]
        if leaders[-1] == NO_ARM:
            raise InputError("No arm leads at this step.")
        return int(np.flatnonzero(leaders != leaders[-1])[-1]) + 1

    def regret(self, run: Trace, step: int | None = None) -> float:
        return float(run.gaps[: self.step if step is None else step].sum())

    def median_regret(self) -> float:
        """Of the runs in the band."""
        so_far = replace(self.set_up, horizon=max(self.step, 1))
        arguments = so_far.arguments(so_far.algorithm)
        return float(np.median(simulate(**arguments, runs=BAND_RUNS).regret[:, -1]))

    def constant(self) -> float:
        if any(step < self.step for step, _ in self.card.changes):
            raise InputError("The bound says nothing after a change of the means.")
        problem = self.card.problem
        if problem.lower_bound_constant is None:
            raise InputError("The problem is not unimodal, so it has no bound.")
        return problem.lower_bound_constant
