"""What the stage shows beside the run, and how the viewer has arranged it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from bandits.errors import whole_number
from bandits.options import Option, flag_option, list_option
from bandits.player.view import PANELS
from bandits.set_up import MAX_PAGE_HORIZON, SetUp

NO_RIVAL = "none"

TRUTH = flag_option("truth", True)
BAND = flag_option("band")
RIVAL = Option("rival", NO_RIVAL, str)
BOUNDS = flag_option("bounds")

# The player's own choices, under its names for them.
VIEW: dict[str, Option[Any]] = {
    "speed": Option("speed", "auto", lambda text: text[:12]),
    "logTime": flag_option("logtime", True),
    "predict": flag_option("predict"),
    "hidden": list_option("hide", [], PANELS),
}


def rival_of(set_up: SetUp) -> str | None:
    """The rival's key, if it is an algorithm that this set-up has and not the one on the stage."""
    key = RIVAL.of(set_up)
    return key if key != set_up.algorithm and key in set_up.algorithm_keys() else None


def with_move(set_up: SetUp, moved: Mapping[str, Any]) -> SetUp:
    """Keep the step and the view that the player reports at a pause."""
    for name, option in VIEW.items():
        set_up = option.into(set_up, moved["view"][name])
    return replace(set_up, step=whole_number("The step", moved["step"], 0, MAX_PAGE_HORIZON))
