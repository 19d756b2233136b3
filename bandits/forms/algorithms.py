"""The choice among the algorithms, and the fields for their settings."""

from typing import Any, NamedTuple

from bandits.set_up import MAX_PAGE_HORIZON, SetUp

_WINDOW_HELP = (
    "The algorithm remembers only this many of the latest pulls, so it can follow means that "
    "change. Leave it empty to remember all. This extends the paper."
)


class NumberField(NamedTuple):
    """Whole numbers are ints. Only the window may be None, for none."""

    label: str
    value: float | None
    low: float
    high: float
    step: float
    help: str
    edit: dict[str, str]  # for `SetUp.edited`, with the new number under `value_key`
    value_key: str = "value"


def groups(set_up: SetUp) -> dict[str, dict[str, str]]:
    """Labels by key, for each group."""
    found: dict[str, dict[str, str]] = {}
    for key in set_up.algorithm_keys():
        found.setdefault(set_up.definition(key).group, {})[key] = set_up.label(key)
    return found


def select_data(set_up: SetUp, label: str, value: str, none: str | None = None) -> dict[str, Any]:
    """For select.js. `none` is the value of a first entry, "None", if there is to be one."""
    listed = [{"label": name, "options": list(of.items())} for name, of in groups(set_up).items()]
    return {"label": label, "value": value, "none": none, "groups": listed}


def number_fields(set_up: SetUp, key: str) -> list[NumberField]:
    """The settings and then the window. A formula's sliders stand in its editor instead."""
    values, found = set_up.settings_of(key), []
    for setting in () if key in set_up.formulas else set_up.definition(key).settings:
        kind = int if setting.whole else float
        numbers = values[setting.name], setting.low, setting.high, 1 if setting.high > 1 else 0.05
        value, low, high, step = map(kind, numbers)
        edit = {"algorithm": key, "setting": setting.name}
        found.append(NumberField(setting.name, value, low, high, step, setting.meaning, edit))
    if set_up.takes_window(key):
        window, edit = set_up.windows.get(key), {"algorithm": key}
        found.append(
            NumberField("Window", window, 1, MAX_PAGE_HORIZON, 100, _WINDOW_HELP, edit, "window")
        )
    return found
