"""A drawing that cannot run is in no link, so the tab keeps a copy against a reload."""

import json

from bandits.errors import InputError
from bandits.families import family_named
from bandits.problem import Problem
from bandits.problem.checks import checked_variance
from bandits.ui.draw.drawing.draft import Draft

_FIELDS = ("names", "values", "edges", "family", "variance", "name", "points", "payoffs", "unit")


def saved(draft: Draft) -> str:
    return json.dumps({field: getattr(draft, field) for field in _FIELDS})


def restored(text: str) -> Draft:
    """The copy comes from the browser, so all of it is checked again."""
    try:
        names, values, edges, family, variance, name, points, payoffs, unit = map(
            json.loads(text).__getitem__, _FIELDS
        )
        law = family_named(family)
        rewards = law.name, checked_variance(variance, law)
        if not names:
            empty = Draft((), (), (), *rewards, "drawn", (), ())
            return empty if payoffs is None else empty.with_payoffs().set_unit(unit)
        arms = Problem(values, edges, "gaussian", None, names, points, name)  # any means will do
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise InputError("The unfinished drawing that this tab had kept is damaged.") from None
    points, values = arms.positions or (), tuple(arms.means.tolist())
    return Draft(arms.names, values, arms.edges, *rewards, arms.name, points, points)
