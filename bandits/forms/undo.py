"""The way back to what a user made and then removed or replaced.

Each such thing is kept as a set-up that holds nothing else: a formula with its sliders, or a
problem with its changes.
"""

import secrets
from dataclasses import replace

from bandits.forms.kept import KeptItems
from bandits.forms.problems import preset_name
from bandits.set_up import ALGORITHM_CONTROLS, SetUp

_MOST_REMOVED = 8  # problems, and as many formulas


def record(
    items: KeptItems, old: SetUp, new: SetUp, is_edit: bool = True
) -> tuple[str, str] | None:
    """Keep the `removals`. Returns the last one's notice, and the name that it is kept under."""
    last = None
    for kept, notice in removals(old, new, is_edit):
        prefix = _prefix(old, of_formulas=bool(kept.formulas))
        others = [name for name, other in items.set_ups(prefix).items() if other != kept]
        for name in items.set_ups(prefix).keys() - others[: _MOST_REMOVED - 1]:
            items.put(name, None)
        items.put(name := prefix + secrets.token_hex(4), kept)
        last = notice, name
    return last


def removed(items: KeptItems, set_up: SetUp, formulas: bool = False) -> dict[str, SetUp]:
    """The problems, or else the formulas, that can be `restored`, by name. The newest is first."""
    now = only_problem(set_up)
    found = items.set_ups(_prefix(set_up, formulas))
    return {name: kept for name, kept in found.items() if kept != now}


def removals(old: SetUp, new: SetUp, is_edit: bool = True) -> list[tuple[SetUp, str]]:
    """What `old` had and `new` lacks. Each comes with a notice, if the user may not know.

    Unless `is_edit`, that includes a problem that is no preset.
    """
    found = [
        (_only_formula(old, key), f"“{old.formula(key).label}” was removed.")
        for key in sorted(old.formulas.keys() - new.formulas.keys())
    ]
    notice = _problem_notice(old, new)
    is_replaced = not is_edit and old.problem != new.problem and not preset_name(old.problem)
    if notice or is_replaced:
        found.append((only_problem(old), notice))
    return found


def only_problem(set_up: SetUp) -> SetUp:
    return SetUp(set_up.problem, changes=set_up.changes, hills=set_up.hills)


def restored(set_up: SetUp, kept: SetUp) -> SetUp:
    """Bring back what was kept. A formula is chosen again wherever it was."""
    if not kept.formulas:
        return replace(set_up, problem=kept.problem, changes=kept.changes, hills=kept.hills)
    [old] = kept.formulas
    set_up, new = set_up.with_formula_from(kept, old)

    def renamed(key: str) -> str:
        return new + key.removeprefix(old) if kept.is_formula(key) else key

    chosen = {
        name: ",".join(map(renamed, kept.controls[name].split(",")))
        for name in ALGORITHM_CONTROLS
        if name in kept.controls
    }
    algorithm = renamed(kept.algorithm) if kept.is_formula(kept.algorithm) else set_up.algorithm
    return replace(set_up, algorithm=algorithm, controls={**set_up.controls, **chosen})


def _prefix(set_up: SetUp, of_formulas: bool) -> str:
    """What goes from a lesson comes back only in a lesson."""
    place = "lesson" if "lesson" in set_up.controls else "own"
    return f"removed.{place}.{'formula' if of_formulas else 'problem'}."


def _only_formula(set_up: SetUp, key: str) -> SetUp:
    alone, _ = SetUp(formulas={key: set_up.formulas[key]}).with_formula_from(set_up, key)
    chosen = {
        name: text
        for name, text in set_up.controls.items()
        if name in ALGORITHM_CONTROLS and any(map(alone.is_formula, text.split(",")))
    }
    algorithm = set_up.algorithm if alone.is_formula(set_up.algorithm) else alone.algorithm
    return replace(alone, algorithm=algorithm, controls={**alone.controls, **chosen})


def _problem_notice(old: SetUp, new: SetUp) -> str:
    steps = sorted(old.changes.keys() - new.changes.keys())
    if steps and old.problem == new.problem and len(steps) == 1:
        return f"The change at step {steps[0]:,} was removed."
    if steps:
        what = "change of the means was" if len(steps) == 1 else "changes of the means were"
        return f"The {what} dropped with the last problem."
    if old.uses_hills and not new.hills and old.problem != new.problem:
        return "This run’s random hill is now the problem of every run."
    return ""
