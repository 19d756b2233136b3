"""A lesson, as read from its file."""

import os
import tomllib
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from bandits import files
from bandits.algorithms import algorithm_named
from bandits.errors import InputError, brief, whole_number
from bandits.files.decoding import decode
from bandits.player.view import PANELS
from bandits.presets import PRESETS, preset
from bandits.problem import Problem
from bandits.set_up import SetUp

FOLDER_VARIABLE = "UNIMODAL_BANDITS_LESSONS"
MAX_FILE_BYTES = 200_000
MAX_TEXT_LENGTH = 600
MAX_MANUAL_PULLS = 200

_KINDS: dict[str, Any] = {
    "text": str,
    "panel": str,
    "claims": list,
    "problem": str | list,
    "family": str,
    "variance": int | float,
    "algorithm": str,
    "rival": str,
    "horizon": int,
    "seed": int,
    "run": int,
    "step": int,
    "truth": bool,
    "band": bool,
    "by_hand": bool,
    "log_time": bool,
    "hide": list,
}
_KIND_NAMES: dict[Any, str] = {
    str: "text in quotes",
    list: "a list in brackets",
    int: "a whole number with no quotes",
    bool: "true or false",
    str | list: "a name in quotes or a list of means",
    int | float: "a number with no quotes",
}


@dataclass(frozen=True)
class Card:
    """A few sentences, and the stage that they speak of."""

    text: str = ""
    panel: str = "arms"
    claims: tuple[str, ...] = ()
    problem: Problem = field(default_factory=lambda: preset("paper"))
    algorithm: str = "imed-ub"
    rival: str = ""
    horizon: int = 10_000
    seed: int = 0
    run: int = 0
    step: int = 0
    truth: bool = True
    band: bool = False
    by_hand: bool = False
    log_time: bool = True
    hide: tuple[str, ...] = ("code",)

    @property
    def set_up(self) -> SetUp:
        return SetUp(self.problem, self.algorithm, {}, self.horizon, self.seed, self.run, self.step)


@dataclass(frozen=True)
class Lesson:
    title: str
    cards: tuple[Card, ...]


def lesson_files(folder: str | Path | None = None) -> dict[str, Path]:
    """Our lessons, then those in `folder`, by name: the file's, less a number that orders it."""
    found = sorted(Path(__file__).parent.glob("*.toml"))
    found += sorted(Path(folder).glob("*.toml")) if folder else []
    return {path.stem.lstrip("0123456789-") or path.stem: path for path in found}


def load_lesson(path: str | Path) -> Lesson:
    path = Path(path)
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
        if len(content) > MAX_FILE_BYTES:
            raise InputError(f"It is over the limit of {MAX_FILE_BYTES // 1000} kB.")
        return _lesson(content, path.parent)
    except OSError as error:
        raise InputError(f"Cannot read {path.name}: {error.strerror}.") from None
    except files.Question:
        raise InputError(f"{path.name}: Its encoding is unclear. Save it as UTF-8.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path.name}: {error}") from None


@lru_cache(maxsize=64)
def _lesson(content: bytes, folder: Path) -> Lesson:
    document = tomllib.loads(decode(content, None, []))
    title, tables = document.pop("title", None), document.pop("card", None)
    if not isinstance(title, str) or not title.strip():
        raise InputError('A lesson starts with title = "…".')
    if not tables or not isinstance(tables, list) or not all(type(t) is dict for t in tables):
        raise InputError("A lesson needs at least one [[card]].")
    if document:
        raise InputError(f"{brief(next(iter(document)))} belongs under a [[card]].")
    cards = [Card()]
    for number, table in enumerate(tables, start=1):
        try:
            cards.append(_card(table, cards[-1], folder))
        except InputError as error:
            raise InputError(f"Card {number}: {error}") from None
    return Lesson(" ".join(title.split()), tuple(cards[1:]))


def _card(table: dict[str, Any], before: Card, folder: Path) -> Card:
    """A card keeps the stage of the one before, but for what it names."""
    for name, value in table.items():
        if name not in _KINDS:
            raise InputError(f"Unknown field {brief(name)}. Choose from {', '.join(_KINDS)}.")
        if not isinstance(value, _KINDS[name]):
            wanted = _KIND_NAMES[_KINDS[name]]
            raise InputError(f"{name} must be {wanted}, not {brief(value)}.")
    rewards: dict[str, Any] = {
        name: table.pop(name) for name in ("family", "variance") if name in table
    }
    table |= {
        "problem": _problem(table.get("problem", before.problem), rewards, folder),
        "text": " ".join(table.get("text", "").split()),
        "claims": tuple(map(str, table.get("claims", ()))),
        "hide": tuple(table.get("hide", before.hide)),
    }
    card = replace(before, **table)
    if not 0 < len(card.text) <= MAX_TEXT_LENGTH:
        raise InputError(f"It needs a text of at most {MAX_TEXT_LENGTH} characters.")
    for panel in (card.panel, *card.hide):
        if panel not in PANELS:
            raise InputError(f"Unknown panel {brief(panel)}. Choose from {', '.join(PANELS)}.")
    whole_number("step", card.step, 0, card.set_up.horizon)
    if card.by_hand:
        whole_number("The horizon of a run by hand", card.horizon, 1, MAX_MANUAL_PULLS)
    return replace(
        card,
        algorithm=algorithm_named(card.algorithm).name,
        rival=card.rival and algorithm_named(card.rival).name,
    )


def _problem(given: Problem | str | list[Any], rewards: dict[str, Any], folder: Path) -> Problem:
    if isinstance(given, list):
        return Problem(given, **rewards)
    if isinstance(given, str):
        if given not in PRESETS and not os.path.isfile(folder / given):
            raise InputError(
                f"{brief(given)} is no file beside the lesson, and none of {', '.join(PRESETS)}."
            )
        given = preset(given) if given in PRESETS else files.load(folder / given)
    return given.replace(**rewards) if rewards else given
