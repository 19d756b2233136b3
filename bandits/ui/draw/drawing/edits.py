"""What each edit from the browser does to a draft. assets/edits.js previews the same."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from bandits.errors import InputError, brief
from bandits.presets import PRESETS
from bandits.problem.repair import repair
from bandits.set_up import adjustable
from bandits.shapes import fit_means
from bandits.ui.draw.drawing.draft import Draft
from bandits.ui.draw.drawing.history import Step

Edit = Mapping[str, Any]


def apply(draft: Draft, edit: Edit) -> Step:
    """Edits call arms by name, since a deletion still on its way would shift their numbers."""
    step = _edited(draft, edit)
    if step.draft != draft and step.draft.name in PRESETS:
        step = replace(step, draft=replace(step.draft, name=f"{draft.name}, edited"))
    return replace(step, gesture=edit.get("gesture"))


def _edited(draft: Draft, edit: Edit) -> Step:
    match edit:
        case {"kind": "add", "arm": name, "x": x, "y": y}:
            parent = draft.arm(edit["parent"]) if "parent" in edit else None
            return Step(draft.add(name, x, y, parent), f"add arm {name}")
        case {"kind": "move", "arm": name, "x": x, "y": y}:
            return Step(draft.move(draft.arm(name), x, y), f"move arm {name}")
        case {"kind": "rename", "arm": name, "name": new}:
            return Step(draft.rename(draft.arm(name), new), f"rename arm {name}")
        case {"kind": "delete", "arm": name}:
            return Step(draft.delete(draft.arm(name)), f"delete arm {name}")
        case {"kind": "mean", "arm": name, "mean": mean} if draft.payoffs is None:
            return Step(draft.set_value(draft.arm(name), mean), f"set the mean of arm {name}")
        case {"kind": "chance", "arm": name, "chance": chance} if draft.payoffs is not None:
            return Step(draft.set_value(draft.arm(name), chance), f"set the chance of arm {name}")
        case {"kind": "payoff", "arm": name, "payoff": payoff}:
            arm = draft.arm(name)
            changed = draft.set_payoff(arm, payoff).rename(arm, edit.get("name", name))
            return Step(changed, f"set the payoff of arm {name}")
        case {"kind": "unit", "unit": unit}:
            return Step(draft.set_unit(unit), "change the unit")
        case {"kind": "payoffs", "on": True}:
            return _marked(draft, draft.with_payoffs(), "switch to payoffs")
        case {"kind": "payoffs", "on": False}:
            return _marked(draft, draft.without_payoffs(), "switch to plain means")
        case {"kind": "rejoin", "arm": name, "join": join, "unjoin": unjoin}:
            rejoined = draft.rejoin(draft.arm(name), map(draft.arm, join), map(draft.arm, unjoin))
            return Step(rejoined, f"change the neighbours of arm {name}")
        case {"kind": "clear"}:
            return Step(draft.clear() if draft.names else draft, "clear the drawing")
        case {"kind": "tidy"}:
            return Step(draft.tidy(), "tidy the layout")
        case {"kind": "repair"}:
            return _repaired(draft)
        case {"kind": "fit"} if draft.out_of_range:
            return _with_means(draft, fit_means(np.array(draft.means), draft.law), "rescale")
        case {"kind": "clip"} if draft.out_of_range:
            law = draft.law
            return _with_means(draft, np.clip(draft.means, law.lowest, law.highest), "clip")
        case {"kind": "gaussian"} if draft.payoffs is None:
            gaussian = replace(draft, family="gaussian", variance=draft.variance or 1.0)
            return Step(gaussian, "switch to Gaussian rewards")
    raise InputError(f"The drawing cannot take the edit {brief(edit.get('kind'))}.")


def _repaired(draft: Draft) -> Step:
    problem = draft.problem()
    if problem is None or problem.is_unimodal:
        return Step(draft)
    done = repair(problem.replace(positions=draft.points))
    repaired = replace(draft, values=adjustable(done.problem))
    if done.new_edges:
        repaired = replace(repaired, edges=done.problem.edges, positions=draft.points)
    old_chances = {arm: draft.values[arm] for arm in done.old_means if draft.payoffs}
    return Step(repaired, "repair", None, done.old_means, old_chances, done.new_edges)


def _with_means(draft: Draft, means: Any, label: str) -> Step:
    return _marked(draft, replace(draft, values=tuple(means.tolist())), label)


def _marked(old: Draft, new: Draft, label: str) -> Step:
    """A step that shows which means it has changed."""
    pairs = enumerate(zip(old.means, new.means, strict=True))
    changed = {arm: was for arm, (was, now) in pairs if not math.isclose(was, now, rel_tol=1e-14)}
    return Step(new, label, old_means=changed)
