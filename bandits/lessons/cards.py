"""A lesson, as read from its file."""

import os
import tomllib
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from bandits import files
from bandits.algorithms import algorithm_named
from bandits.errors import InputError, brief, finite_number, whole_number
from bandits.files.decoding import decode
from bandits.player.view import PANELS
from bandits.presets import PRESETS, preset
from bandits.problem import Problem
from bandits.set_up import FORMULA_KEYS, FormulaSpec, SetUp

FOLDER_VARIABLE = "UNIMODAL_BANDITS_LESSONS"
MAX_FILE_BYTES = 200_000
MAX_TEXT_LENGTH = 600
MAX_MANUAL_PULLS = 200
MAX_CARD_ID = 10_000

_UNDER_THE_CARD = ("regret", "code")  # the panels whose place a picture takes

Changes = tuple[tuple[int, tuple[float, ...]], ...]  # each step, with the means from there on

_KINDS: dict[str, Any] = {
    "text": str,
    "unplayed": str,
    "panel": str,
    "claims": list,
    "causes": list,
    "picture": str,
    "id": int,
    "replaces": int,
    "problem": str | list,
    "family": str,
    "variance": int | float,
    "algorithm": str,
    "formula": str,
    "pick": str,
    "among": str,
    "name": str,
    "settings": dict,
    "rival": str,
    "window": int,
    "rival_window": int,
    "changes": dict,
    "horizon": int,
    "seed": int,
    "run": int,
    "step": int,
    "truth": bool,
    "band": bool,
    "bound": bool,
    "by_hand": bool,
    "log_time": bool,
    "hide": list,
    "side_bar": bool,
}
_KIND_NAMES: dict[Any, str] = {
    str: "text in quotes",
    list: "a list in brackets",
    dict: "a table in braces, such as { w = 1 }",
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
    formula: FormulaSpec | None = None  # runs in place of `algorithm`
    settings: tuple[tuple[str, float], ...] = ()  # of the algorithm, or the formula's sliders
    bound: bool = True  # whether the stage draws the lower bound
    picture: str = ""
    id: int = 0  # its number in links, which must outlast a change in the order of the cards
    replaces: int = 0  # the id of a card that is gone, whose links now open this one
    changes: Changes = ()
    window: int = 0  # 0 for none
    rival_window: int = 0
    unplayed: str = ""  # stands in for the text while a game has had no pull
    side_bar: bool = False  # whether it opens

    @property
    def set_up(self) -> SetUp:
        key, rival = FORMULA_KEYS[0] if self.formula else self.algorithm, self.rival_key
        windows = (key, self.window), (rival, self.rival_window)
        return SetUp(
            self.problem,
            key,
            {key: dict(self.settings)} if self.settings else {},
            *(self.horizon, self.seed, self.run, self.step),
            formulas={key: self.formula} if self.formula else {},
            changes=dict(self.changes),
            windows={whose: window for whose, window in windows if window},
            copies=(rival,) if rival != self.rival else (),
        )

    @property
    def rival_key(self) -> str:
        """An algorithm meets itself with another window as a copy."""
        is_same = self.rival == self.algorithm and not self.formula
        return f"{self.rival}-2" if is_same and self.window != self.rival_window else self.rival

    @property
    def hidden(self) -> list[str]:
        return [*dict.fromkeys(self.hide + _UNDER_THE_CARD * bool(self.picture))]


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
            card = _card({"id": number} | table, cards[-1], folder)
            _check_ids(card, cards)
        except InputError as error:
            raise InputError(f"Card {number}: {error}") from None
        cards.append(card)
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
    problem = _problem(table.get("problem", before.problem), rewards, folder)
    kept_changes = before.changes if problem == before.problem else ()
    table |= {
        "problem": problem,
        "changes": _changes(table["changes"]) if "changes" in table else kept_changes,
        "text": " ".join(table.get("text", "").split()),
        "unplayed": " ".join(table.get("unplayed", "").split()),
        "claims": tuple(map(str, table.get("claims", []) + table.pop("causes", []))),
        "hide": tuple(table.get("hide", before.hide)),
    }
    table |= _algorithm(table, before)
    card = replace(replace(before, picture="", replaces=0), **table)
    card = replace(
        card,
        algorithm=algorithm_named(card.algorithm).name,
        rival=card.rival and algorithm_named(card.rival).name,
    )
    if not card.text or max(len(card.text), len(card.unplayed)) > MAX_TEXT_LENGTH:
        raise InputError(f"It needs a text of at most {MAX_TEXT_LENGTH} characters.")
    if card.rival_window and not card.rival:
        raise InputError("rival_window goes with a rival.")
    for panel in card.hide if card.by_hand and card.panel == "game" else (card.panel, *card.hide):
        if panel not in PANELS:
            raise InputError(f"Unknown panel {brief(panel)}. Choose from {', '.join(PANELS)}.")
    whole_number("step", card.step, 0, card.set_up.horizon)
    if card.by_hand:
        whole_number("The horizon of a run by hand", card.horizon, 1, MAX_MANUAL_PULLS)
    return card


def _algorithm(table: dict[str, Any], before: Card) -> dict[str, Any]:
    """Take a formula's fields out of the table. Settings and windows go with their algorithm."""
    if table.get("formula") and "algorithm" in table:
        raise InputError("Give a formula or an algorithm, and not both.")
    is_new = "formula" in table or "algorithm" in table
    text = table.get("formula")
    formula = FormulaSpec(text) if text else None if is_new else before.formula
    if choices := {name: table.pop(name) for name in ("pick", "among", "name") if name in table}:
        if formula is None:
            raise InputError(f"{next(iter(choices))} goes with a formula.")
        formula = replace(formula, **choices)
    settings = dict(() if is_new else before.settings) | table.get("settings", {})
    return {
        "formula": formula,
        "settings": tuple(settings.items()),
        "window": table.get("window", 0 if is_new else before.window),
        "rival_window": table.get("rival_window", 0 if "rival" in table else before.rival_window),
    }


def _changes(table: dict[str, Any]) -> Changes:
    for step, means in table.items():
        if not (step.isdecimal() and isinstance(means, list)):
            raise InputError("changes gives steps their means, as in { 5000 = [0.7, 0.4, 0.2] }.")
    return tuple(
        (int(step), tuple(finite_number(f"A mean from step {step}", mean) for mean in means))
        for step, means in table.items()
    )


def _check_ids(card: Card, earlier: list[Card]) -> None:
    whole_number("id", card.id, 1, MAX_CARD_ID)
    whole_number("replaces", card.replaces, 0, MAX_CARD_ID)
    taken = {number for other in earlier for number in (other.id, other.replaces) if number}
    if shared := taken & {card.id, card.replaces}:
        raise InputError(f"An earlier card has the id {min(shared)}. Give each card its own.")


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
