"""What the Open panel shows of a reading: the user's table with its roles, and the problem."""

from typing import Any

from bandits.errors import showable
from bandits.files import Question, Reading
from bandits.files.options import EVERY_COLUMN, Doubt
from bandits.files.ordering import numbers_in, order_by
from bandits.files.tables.columns import CHOICES, Kind
from bandits.forms.readings import arm_table, headline
from bandits.problem.formatting import amount_text
from bandits.ui.draw.drawing.pictures import picture
from bandits.ui.draw.opening_questions import Outcome

_MOST_ARMS = 200
_MOST_ROWS = 30
_MOST_COLUMNS = 200
_MOST_ANSWERS = 6
_LONGEST_CELL = 60
# Each choice's label, its mark over a column, and what stands for no column.
_WORDS = {
    "names": ("Names of the arms", "Names", "Row numbers"),
    "means": ("What is measured", "Measured", "Nothing"),
    "trials": ("Out of", "Out of", "Nothing"),
    "weights": ("Observations a row", "Weight", "One each"),
    "payoffs": ("A success pays", "Payoff", "No payoffs"),
}


def table_view(outcome: Outcome) -> dict[str, Any] | None:
    table, roles = outcome.table, outcome.roles
    if not table:
        return None
    columns = list(table.columns.values())
    columns[_MOST_COLUMNS:] = [c for c in columns[_MOST_COLUMNS:] if _is_chosen(c.heading, outcome)]
    filled = [column for column in columns if column.kind is not Kind.EMPTY]
    numeric = [column for column in filled if not column.is_text or column.outcomes]
    doubted = {doubt.option for doubt in outcome.doubts}
    likeliest = [value for d in outcome.doubts if d.option == "means" for value in [*d.choices][:2]]
    if any(value not in table.columns and "/" in value for value in likeliest):
        doubted.add("trials")
    choices = []
    for role in CHOICES:
        label, _, nothing = _WORDS[role]
        value = getattr(roles, role) or ""
        allowed = [column.heading for column in (filled if role == "names" else numeric)]
        items = [(heading, heading) for heading in dict.fromkeys([*allowed, value]) if heading]
        if roles.having("arm") and role in ("names", "means"):
            nothing = "The headings" if role == "names" else EVERY_COLUMN.capitalize()
        if role != "means" or not value:
            items.insert(0, ("", nothing))
        choice = {"role": role, "label": label, "value": value, "items": items}
        is_moot = role in ("trials", "payoffs") and not roles.means
        choices.append(choice | {"doubtful": role in doubted, "disabled": is_moot})
    return {
        "choices": choices,
        "rows": len(table.source.rows),
        "columns": [
            {
                "heading": column.heading,
                "marks": [_mark(role) for role in roles.of(column.heading)],
                "cells": [showable(cell[:_LONGEST_CELL]) for cell in column.cells[:_MOST_ROWS]],
            }
            for column in columns
        ],
    }


def _is_chosen(heading: str, outcome: Outcome) -> bool:
    return any(role in CHOICES for role in outcome.roles.of(heading))


def _mark(role: str) -> str:
    return _WORDS[role][1] if role in _WORDS else role.capitalize()


def doubt_view(doubt: Question, outcome: Outcome, source: str = "") -> dict[str, Any]:
    """A doubt with its answers, each of which is an option's value."""
    answers = [
        (value, _answer_label(doubt.option, value, meaning, outcome))
        for value, meaning in list(doubt.choices.items())[:_MOST_ANSWERS]
    ]
    taken = outcome.taken.get(doubt.option)
    cause = doubt.cause.removeprefix(f"{source}: ")
    return {"cause": cause, "option": doubt.option, "answers": answers, "taken": taken}


def _answer_label(option: str, value: str, meaning: str, outcome: Outcome) -> str:
    if not (outcome.table and value in outcome.table.columns and option in _WORDS):
        return meaning[0].upper() + meaning[1:]
    uses = {"names": "Arms by {}", "means": "{} as it stands", "weights": "Weight by {}"}
    return uses.get(option, "Take {} as the payoff").format(f"“{value}”")


def sorting(reading: Reading) -> tuple[str, bool] | None:
    """What to sort an assumed path by, and whether that is a number which the arms come with."""
    problem = reading.problem
    keys = {"payoffs": True} if problem.payoffs is not None else {}
    keys |= {"names": bool(numbers_in(problem.names))}
    keys |= {} if problem.is_unimodal else {"means": False}
    rows = list(range(len(problem.names)))
    for key, is_number in keys.items() if reading.is_order_assumed else ():
        if order_by(key, problem) not in (rows, rows[::-1]):
            return key, is_number
    return None


def preview(reading: Reading) -> dict[str, Any]:
    problem = reading.problem
    constant = problem.lower_bound_constant
    if constant is None:
        verdict = ["Not unimodal.", *problem.diagnosis.sentences(problem.names)]
        if reading.is_order_assumed:
            verdict.append("The order of the arms was only assumed, so check that first.")
        elif reading.observations:
            verdict.append("Estimates often miss a true hill by chance.")
        verdict.append("Repair changes the means, as little as it can.")
    else:
        peak, amount = problem.names[problem.best_arm], amount_text(constant, problem.unit)
        verdict = [f"Unimodal, with its peak at {peak}. c(ν) = {amount}."]
    return {
        "headline": headline(reading),
        "verdict": " ".join(verdict),
        "unimodal": constant is not None,
        "notes": [note for note in reading.notes if not isinstance(note, Doubt)],
        "guesses": reading.guesses,
        "columns": list(arm_table(reading, _MOST_ARMS).items()),
        "more": max(len(problem.names) - _MOST_ARMS, 0),
        "picture": picture(problem),
    }
