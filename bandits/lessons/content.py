"""The open card as the stage draws it. player/assets/card.js describes each field."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from bandits.engine.environment import Environment
from bandits.errors import InputError
from bandits.lessons.cards import Card
from bandits.lessons.course import Course, place_of
from bandits.lessons.facts import Facts, Telling, tell
from bandits.problem.formatting import amount_text, is_currency
from bandits.problem.layout import path_order
from bandits.set_up import SetUp
from bandits.stage.options import NO_RIVAL, RIVAL, TRUTH
from bandits.stage.runs import RunSpec, spec_of

_MOST_BUTTONS = 12


def card_spec(course: Course, set_up: SetUp) -> RunSpec:
    card, picks = course.card(set_up), course.picks(set_up)
    spec = replace(spec_of(set_up), lower_bound=card.bound)
    return spec if picks is None else replace(spec, rival=card.rival_key or None, picks=picks)


def card_content(course: Course, set_up: SetUp, recorded: Telling | None = None) -> dict[str, Any]:
    """`recorded` is the card's `telling` from earlier. It saves the runs of any card but a game."""
    card, picks, place = course.card(set_up), course.picks(set_up), place_of(set_up)
    lesson = course.lessons[place[0]]
    narration = (recorded or telling(card)) if picks is None else _game_telling(card, set_up, picks)
    flags = (f"⚠ Not true here: {claim}" for claim in narration.false_claims)
    return {
        "lesson": lesson.title,
        "text": " ".join([narration.text, *flags]),
        "arms": narration.arms,
        "picture": narration.picture and narration.picture._asdict(),
        "panel": "picture" if narration.picture else card.panel,
        "hidden": card.hidden,
        "number": lesson.cards.index(card) + 1,
        "count": len(lesson.cards),
        "step": card.step if picks is None else len(picks),
        "showsChanges": card.side_bar,
        "isChanged": _is_changed(course, set_up),
        "isFirst": place == course.places[0],
        "isLast": place == course.places[-1],
        "undo": _undo_label(course, set_up),
        "game": None if picks is None else _game(_as_played(card, set_up), picks),
    }


def telling(card: Card, picks: tuple[int, ...] = ()) -> Telling:
    """A card's text, or in its place what is wrong with the card."""
    try:
        return tell(card, picks)
    except InputError as error:
        return Telling(f"⚠ {error}", ())


def _as_played(card: Card, set_up: SetUp) -> Card:
    luck: dict[str, Any] = {"horizon": set_up.horizon, "seed": set_up.seed, "run": set_up.run}
    changes = tuple(set_up.changes.items())
    return replace(card, problem=set_up.problem, changes=changes, step=0, **luck)


def _game_telling(card: Card, set_up: SetUp, picks: tuple[int, ...]) -> Telling:
    """Of the game on the stage, unless the text is untrue of a problem that the player chose."""
    played = _as_played(card, set_up)
    with suppress(InputError):
        if not (narration := tell(played, picks)).false_claims:
            return narration
    own_picks = tuple(arm for arm in picks if arm < len(card.problem.names))
    return telling(replace(played, problem=card.problem, changes=card.changes), own_picks)


def _game(card: Card, picks: tuple[int, ...]) -> dict[str, Any]:
    """With each arm's rewards known ahead, a pull shows before Python has heard of it."""
    problem = card.problem
    arms = range(len(problem.names))
    if card.changes or len(arms) > _MOST_BUTTONS:
        paid = Facts(card, picks).run.rewards.tolist()
        rewards = [[paid[t] for t, pick in enumerate(picks) if pick == arm] for arm in arms]
    else:
        environment = Environment(problem, card.seed, card.run)
        rewards = [[float(environment.pull(arm)) for _ in range(card.horizon)] for arm in arms]
    prices = problem.payoffs if is_currency(problem.unit) else None
    labels = [f"Arm {name}" if name.isdecimal() else name for name in problem.names]
    if prices is not None:
        labels = [amount_text(price, problem.unit) for price in prices]
    return {
        "horizon": card.horizon,
        "picks": picks,
        "rewards": rewards,
        "labels": labels,
        "buttons": (path_order(problem) or list(arms)) if len(arms) <= _MOST_BUTTONS else [],
        "unit": {"sign": problem.unit, "isFirst": is_currency(problem.unit)},
        "isShop": prices is not None,
    }


def _is_changed(course: Course, set_up: SetUp) -> bool:
    card, shown = course.card(set_up), (TRUTH.of(set_up), RIVAL.of(set_up))
    stage = replace(set_up, step=0, controls={})
    intended = replace(course.intended(set_up), step=0)
    return stage != intended or shown != (card.truth, card.rival_key or NO_RIVAL)


def _undo_label(course: Course, set_up: SetUp) -> str:
    if (earlier := course.undone(set_up)) is None:
        return ""
    if course.picks(earlier) is not None:
        return "Back to your last game"
    is_formula = earlier.formulas != course.card(earlier).set_up.formulas
    return "Back to your formula" if is_formula else "Back to your changes"
