"""What the site can compute, with nothing compiled, and what becomes of a set-up that asks more."""

from typing import Any

from bandits.errors import InputError, brief
from bandits.lessons.course import CARD, LESSON, OWN_LINK, PICKS
from bandits.options import Option
from bandits.set_up import CLASS_PREFIX, SetUp
from bandits.stage.options import BAND, BOUNDS, RIVAL, TRUTH, VIEW

MAX_SITE_HORIZON = 100_000
MAX_SITE_ARMS = 200

_OPTIONS: list[Option[Any]] = [TRUTH, BAND, BOUNDS, RIVAL, LESSON, CARD, PICKS, OWN_LINK]


def can_compute(set_up: SetUp) -> bool:
    return set_up.horizon <= MAX_SITE_HORIZON and len(set_up.problem.names) <= MAX_SITE_ARMS


def check_arms(set_up: SetUp) -> None:
    if (arms := len(set_up.problem.names)) > MAX_SITE_ARMS:
        raise InputError(
            f"A site computes problems of up to {MAX_SITE_ARMS} arms, and this one has {arms:,}."
        )


def without_classes(set_up: SetUp) -> tuple[SetUp, list[str]]:
    """IMED-UB takes the place of a user's class on the stage. The sentences say what went."""
    keys = [set_up.algorithm, RIVAL.of(set_up)]
    classes = [key for key in dict.fromkeys(keys) if key.startswith(CLASS_PREFIX)]
    for key in classes:
        set_up = set_up.without(key)
    names = (brief(key.removeprefix(CLASS_PREFIX)) for key in classes)
    return set_up, [f"A site cannot run the class {name}, so it is left out." for name in names]


def is_for_other_pages(set_up: SetUp) -> bool:
    known = {option.name for option in (*_OPTIONS, *VIEW.values())}
    return any(name not in known and not name.startswith("range.") for name in set_up.controls)
