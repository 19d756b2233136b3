"""The formula editor: what formulas.js shows, and what its edits and its buttons do."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from bandits.algorithms.formulas import EXAMPLES, FUNCTIONS, WORDS, FormulaError, formula
from bandits.engine.trace import trace
from bandits.errors import brief
from bandits.set_up import MAX_FORMULA_NAME, FormulaSpec, SetUp

READ_ROUTE = "/_formula/read"
EXAMPLE_SPECS = {example.name: FormulaSpec(**example._asdict()) for example in EXAMPLES}

_TRIAL_SCORES = 1000
_WORDS = [
    {"name": name, "meaning": meaning, "isFunction": name in FUNCTIONS}
    for name, meaning in (WORDS | FUNCTIONS).items()
]


def editor_data(set_up: SetUp, in_use: Collection[str] | None = None) -> dict[str, Any]:
    """The formulas among these keys: by default, the stage's algorithm and its rival."""
    keys = (set_up.algorithm, set_up.controls.get("rival")) if in_use is None else in_use
    rows = [_row(set_up, key) for key in sorted(set_up.formulas) if key in keys]
    return {"formulas": rows, "words": _WORDS, "route": READ_ROUTE}


def read(asked: Mapping[str, Any]) -> dict[str, Any]:
    """A text that is still being typed, typeset, or else where it goes wrong."""
    try:
        parsed = formula(str(asked.get("text", "")))
    except FormulaError as error:
        return _mistake(error)
    return {"mathml": parsed.mathml, "sliders": [setting.name for setting in parsed.settings]}


def edited(set_up: SetUp, edit: Mapping[str, Any]) -> tuple[SetUp, dict[str, Any] | None]:
    """The new set-up. If a new text fails as it runs: the old one, and the editor's "refused"."""
    new, key = set_up.edited(edit), edit["algorithm"]
    if "text" in (edit.get("formula") or ()):
        spec = new.formulas[key]
        try:
            _try_out(new, key)
        except FormulaError as error:
            return set_up, {"key": key, "text": spec.text} | _mistake(error)
        if spec.name in EXAMPLE_SPECS:  # the name would mislead, now that the text is another
            new = new.with_formula(key, replace(spec, name=""))
    return new, None


def titles(removed: Mapping[str, SetUp]) -> dict[str, str]:
    """The menu of new formulas: the examples, and then those that were removed."""
    return {name: name for name in EXAMPLE_SPECS} | {
        name: f"Bring back {kept.formula(key).label}: {brief(spec.text)}"
        for name, kept in removed.items()
        for key, spec in kept.formulas.items()
    }


def with_added(set_up: SetUp, spec: FormulaSpec) -> tuple[SetUp, str]:
    """The set-up with this formula, such as one of `EXAMPLE_SPECS`, and the formula's key."""
    key, spec = set_up.place_for(spec)
    return set_up.with_formula(key, spec), key


def has_index(set_up: SetUp) -> bool:
    """Whether the stage's algorithm can be written as a formula."""
    return set_up.definition(set_up.algorithm).as_formula is not None


def with_own_index(set_up: SetUp) -> SetUp:
    """Put a formula on the stage that does what the algorithm there does, window and all."""
    old = set_up.algorithm
    definition, values = set_up.definition(old), set_up.settings_of(old)
    parts = definition.formula_for(values)
    if old in set_up.formulas or parts is None:
        return set_up
    name = f"My {definition.label}"[:MAX_FORMULA_NAME]
    set_up, key = with_added(set_up, FormulaSpec(*parts, name=name))
    for setting in values.keys() & set_up.settings_of(key):
        set_up = set_up.with_setting(key, setting, values[setting])
    return replace(set_up.with_window(key, set_up.windows.get(old)), algorithm=key)


def _try_out(set_up: SetUp, key: str) -> None:
    """Most values that are not numbers come in the first steps, and can be marked in the field."""
    arms = len(set_up.problem.names)
    horizon = min(set_up.horizon, arms + 1 + _TRIAL_SCORES // arms)
    settings = set_up.settings_of(key)
    trace(set_up.problem, set_up.formula(key), horizon, set_up.seed, set_up.run, settings=settings)


def _mistake(error: FormulaError) -> dict[str, Any]:
    return {"error": str(error), "start": error.start, "end": error.end}


def _row(set_up: SetUp, key: str) -> dict[str, Any]:
    parsed, sliders = set_up.formula(key), []
    for name, value in set_up.settings_of(key).items():
        low, high = set_up.slider_range(key, name)
        sliders.append({"name": name, "value": value, "low": low, "high": high})
    parts = {part: getattr(parsed, part) for part in ("label", "pick", "among", "mathml")}
    return {"key": key, "text": set_up.formulas[key].text, "sliders": sliders} | parts
