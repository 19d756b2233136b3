"""The site's side bar, as fields.js draws it: rows of fields, each with what a new value does."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from bandits.errors import InputError, counted, finite_number, whole_number
from bandits.families import FAMILIES
from bandits.forms import algorithms, formulas, problems, undo
from bandits.player.view import BAND_RUNS
from bandits.presets import PRESETS
from bandits.set_up import MAX_PAGE_SEED, SetUp
from bandits.stage.options import BAND, BOUNDS, NO_RIVAL, RIVAL, rival_of
from bandits.stage.runs import obeys_bounds
from bandits.website.limits import MAX_SITE_HORIZON

if TYPE_CHECKING:
    from bandits.website.visit import Visit

Titles = dict[str, str]


class FormField(NamedTuple):
    label: str  # also its name in events
    kind: str  # "select", "menu", "number", "check" or "button"
    change: Callable[[Any], object]
    value: object = None
    groups: dict[str, Titles] | None = None  # of choices; one with no name is not boxed
    attributes: dict[str, object] | None = None  # of its element

    def data(self) -> dict[str, Any]:
        groups = [(name, list(of.items())) for name, of in (self.groups or {}).items()]
        return self._asdict() | {"change": None, "groups": groups}


def rows(visit: Visit) -> list[list[FormField]]:
    found = [*_problem(visit), *_algorithm(visit), *_luck(visit), *_options(visit)]
    return [row for row in found if row]


def _problem(visit: Visit) -> list[list[FormField]]:
    set_up, problem = visit.set_up, visit.set_up.problem
    authors = undo.only_problem(visit.opening)
    own = {name: kept for name, kept in undo.removed(visit.kept, set_up).items() if kept != authors}
    titles = problems.titles(set_up, own, "The lesson’s" if visit.is_lesson else "Your own")
    if not problems.preset_name(authors.problem):
        name = problems.OWN if problem == authors.problem else "authors"
        own[name] = authors
        titles = (
            {name: ""}
            | titles
            | {name: f"This site’s, {counted(len(authors.problem.names), 'arm')}"}
        )

    def choose(name: str) -> None:
        if name in own:
            visit.restore(name, own[name])
        elif name in PRESETS:
            visit.change(problems.with_preset(set_up, name), is_edit=False)

    def vary(text: str) -> None:
        visit.change(problems.with_variance(set_up, finite_number("The variance", _number(text))))

    chosen = problems.preset_name(problem) or problems.OWN
    families = {name: law.label for name, law in FAMILIES.items()}
    rewards = [FormField("Rewards", "select", visit.change_family, problem.family, {"": families})]
    if problem.variance is not None:
        rewards.append(
            FormField("Variance", "number", vary, problem.variance, None, {"step": "any"})
        )
    menu = FormField("Problem", "select", choose, chosen, {"": titles})
    return [[menu], rewards if problem.payoffs is None else []]


def _algorithm(visit: Visit) -> list[list[FormField]]:
    set_up, removed = visit.set_up, undo.removed(visit.kept, visit.set_up, formulas=True)

    def choose(key: str) -> None:
        if key in set_up.algorithm_keys():
            visit.change(replace(set_up, algorithm=key))

    def adjust(field: algorithms.NumberField, text: str) -> None:
        value = None if text == "" and field.value_key == "window" else _number(text)
        visit.change(set_up.edited({**field.edit, field.value_key: value}))

    def add(name: str) -> None:
        if name in removed:
            visit.restore(name, removed[name])
        elif name in formulas.EXAMPLE_SPECS:
            added, key = formulas.with_added(set_up, formulas.EXAMPLE_SPECS[name])
            visit.open_formula(replace(added, algorithm=key))

    def edit(_: object) -> None:
        visit.open_formula(formulas.with_own_index(set_up))

    row = [FormField("Algorithm", "select", choose, set_up.algorithm, algorithms.groups(set_up))]
    for field in algorithms.number_fields(set_up, set_up.algorithm):
        shown = {"min": field.low, "max": field.high, "title": field.help, "placeholder": "all"}
        shown["step"] = 1 if isinstance(field.step, int) else "any"
        row.append(
            FormField(field.label, "number", partial(adjust, field), field.value, None, shown)
        )
    buttons = [FormField("Edit the index", "button", edit)] if formulas.has_index(set_up) else []
    buttons.append(FormField("Your formula", "menu", add, "", {"": formulas.titles(removed)}))
    return [row, buttons] if len(row) < 3 else [row[:1], row[1:], buttons]


def _luck(visit: Visit) -> list[list[FormField]]:
    set_up = visit.set_up

    def lengthen(text: str) -> None:
        horizon = whole_number("The horizon on this site", _number(text), 1, MAX_SITE_HORIZON)
        visit.change(replace(set_up, horizon=horizon))

    def reseed(text: str) -> None:
        seed = whole_number("The seed", _number(text), 0, MAX_PAGE_SEED)
        visit.change(replace(set_up, seed=seed, run=0))

    luck = [
        FormField("Horizon", "number", lengthen, set_up.horizon, None, {"min": 1}),
        FormField("Seed", "number", reseed, set_up.seed, None, {"min": 0}),
        FormField("New luck", "button", lambda _: visit.change(problems.with_new_seed(set_up))),
    ]

    def button(label: str, changed: SetUp) -> FormField:
        return FormField(label, "button", lambda _: visit.change(changed))

    first_run = button(f"Replaying run {set_up.run:,}. Back to run 0", replace(set_up, run=0))
    own_means = button("Back to your own means", replace(set_up, hills=False))
    return [luck, [first_run] * bool(set_up.run), [own_means] * set_up.uses_hills]


def _options(visit: Visit) -> list[list[FormField]]:
    set_up = visit.set_up
    if visit.is_lesson:
        return []

    def field(label: str, kind: str, option: Any, value: object, groups: Any = None) -> FormField:
        return FormField(
            label, kind, lambda new: visit.change(option.into(set_up, new)), value, groups
        )

    rivals = {"": {NO_RIVAL: "None"}} | algorithms.groups(set_up)
    rivals = {name: _without(of, set_up.algorithm) for name, of in rivals.items()}
    rival = field("Rival on the same luck", "select", RIVAL, rival_of(set_up) or NO_RIVAL, rivals)
    checks = []
    if visit.band(set_up):
        checks.append(field(f"Band of {BAND_RUNS} runs", "check", BAND, BAND.of(set_up)))
    if obeys_bounds(set_up):
        checks.append(field("Bounds", "check", BOUNDS, BOUNDS.of(set_up)))
    return [[rival], checks]


def _without(titles: Titles, key: str) -> Titles:
    return {other: title for other, title in titles.items() if other != key}


def _number(text: str) -> float:
    """Whole numbers stay exact, as a seed must."""
    try:
        return int(text) if text.isdecimal() else float(text)
    except ValueError:
        raise InputError("That field needs a number.") from None
