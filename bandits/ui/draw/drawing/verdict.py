"""What the editor says of a draft: whether it can run, what is wrong, and the ways out."""

from dataclasses import asdict, dataclass, field
from typing import Any

from bandits.errors import brief, counted
from bandits.problem import Problem
from bandits.problem.formatting import amount_text, constant_text
from bandits.problem.unimodality import list_arms
from bandits.ui.draw.drawing.draft import Draft
from bandits.ui.draw.drawing.history import Step

_MOST_TERMS = 4
_MOST_CHANGES = 100
_KEPT = "Meanwhile the other pages keep the last problem that could run."


@dataclass(frozen=True)
class Verdict:
    state: str
    title: str
    lines: list[str]
    constant: str | None = None  # c(ν), with its unit
    marks: dict[str, list[int]] = field(default_factory=dict)  # a tag, and the arms that have it
    actions: list[tuple[str, str]] = field(default_factory=list)  # an edit's kind, and its button


def verdict(step: Step, problem: Problem | None) -> dict[str, Any]:
    if problem is None:
        found = _out_of_range(step.draft) if step.draft.names else _EMPTY
    else:
        found = _unimodal(problem) if problem.is_unimodal else _not_unimodal(problem)
    return asdict(found) | {"changes": _changes(step)}


_EMPTY = Verdict("empty", "Nothing drawn yet", ["Add an arm, or choose from the gallery.", _KEPT])


def _out_of_range(draft: Draft) -> Verdict:
    arms, law = draft.out_of_range, draft.law
    named = list_arms([_short(draft.names[arm]) for arm in arms])
    fault = f"has mean {_number(draft.means[arms[0]])}" if len(arms) == 1 else "are out of range"
    actions = [("fit", "Rescale all means"), ("gaussian", "Use Gaussian rewards")]
    limits = {min(max(draft.means[arm], law.lowest), law.highest) for arm in arms}
    if limits <= {0.0, 1.0}:
        actions.append(("clip", f"Clip to {' and '.join(map(_number, sorted(limits)))}"))
    return Verdict(
        "invalid",
        "A mean is out of range" if len(arms) == 1 else "Means are out of range",
        [
            f"{named} {fault}: {law.label} means are {law.range_text}.",
            _KEPT,
        ],
        marks={"out of range": arms},
        actions=actions,
    )


def _not_unimodal(problem: Problem) -> Verdict:
    found = problem.diagnosis
    return Verdict(
        "not-unimodal",
        "Not unimodal",
        [
            *found.sentences([_short(name) for name in problem.names]),
            "There is no bound c(ν), and IMED-UB may get stuck.",
        ],
        marks={
            "best": [] if found.tied_for_best else [problem.best_arm],
            "tied for best": list(found.tied_for_best),
            "false peak": list(found.false_peaks),
            "plateau": list(found.plateaus),
            "cut off": list(found.cut_off),
        },
        actions=[("repair", "Repair"), ("run", "Run it as it is")],
    )


def _unimodal(problem: Problem) -> Verdict:
    neighbours = problem.neighbours[problem.best_arm]
    if not neighbours:
        meaning = "With one arm there is no regret."
    else:
        terms = [
            f"{constant_text(problem.share(arm))} from arm {_short(problem.names[arm])}"
            for arm in neighbours[:_MOST_TERMS]
        ]
        parts = (
            ", ".join(terms) if len(neighbours) <= _MOST_TERMS else f"{len(neighbours):,} of them"
        )
        meaning = (
            "In the long run, regret grows at least as c(ν) log t. "
            f"Only the best arm’s neighbours count: {parts}."
        )
        if problem.payoffs is not None:
            meaning += _about_payoffs(problem)
    return Verdict(
        "unimodal",
        f"Unimodal, and arm {_short(problem.names[problem.best_arm])} is best",
        [meaning],
        constant=amount_text(problem.lower_bound_constant or 0.0, problem.unit),
        marks={"best": [problem.best_arm]},
        actions=[("run", "Watch it on Live")],
    )


def _about_payoffs(problem: Problem) -> str:
    best = problem.best_arm
    ruled_out = any(problem.share(arm) == 0 for arm in problem.neighbours[best])
    if not ruled_out:
        return ""
    mean = amount_text(problem.means[best], problem.unit)
    return f" An arm that pays {mean} or less can never be better, so it adds 0."


def _changes(step: Step) -> dict[str, Any] | None:
    """What a repair or a rescaling did."""
    names = step.draft.names
    new = step.draft.values if step.old_chances else step.draft.means
    what = "chance " if step.old_chances else ""
    items = [f"Joined {_short(names[a])} and {_short(names[b])}" for a, b in step.new_edges] + [
        f"Arm {_short(names[arm])}: {what}{_change(old, new[arm])}"
        for arm, old in (step.old_chances or step.old_means).items()
    ]
    if not items:
        return None
    title = f"The {step.label} made {counted(len(items), 'change')}"
    if len(items) > _MOST_CHANGES:
        items[_MOST_CHANGES:] = [f"and {len(items) - _MOST_CHANGES:,} more"]
    return {"title": title, "items": items}


def _short(name: str) -> str:
    return brief(name, 24)[1:-1]


def _change(old: float, new: float) -> str:
    """Both numbers, to as few digits as tell them apart."""
    digits = next((n for n in range(4, 17) if f"{old:.{n}g}" != f"{new:.{n}g}"), 17)
    return " → ".join(_number(float(f"{value:.{digits}g}")) for value in (old, new))


def _number(value: float) -> str:
    return repr(value).removesuffix(".0").replace("-", "−")
