"""The limits on a problem, and the checks that turn each argument into its stored form."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from bandits.arrays import Floats, frozen
from bandits.errors import InputError, brief, finite_number, warn, whole_number
from bandits.families import LARGEST, SMALLEST, Family

MAX_ARMS = 5_000
MAX_EDGES = 100_000
MAX_NAME_LENGTH = 200

# XML cannot carry these, and a terminal would obey some of them.
UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_NO_BREAK = re.compile("[\xa0\u2007\u202f]")
_UNORDERED = ("edges", "An edge")

Edge = tuple[int, int]


def check_size(arms: int, edges: int) -> None:
    if arms == 0:
        raise InputError("A problem needs at least one arm, and there are no means here.")
    if arms > MAX_ARMS:
        raise InputError(f"There are {arms:,} arms, and the limit is {MAX_ARMS:,}.")
    if edges > MAX_EDGES:
        raise InputError(f"There are {edges:,} edges, and the limit is {MAX_EDGES:,}.")


def listed(field: str, values: Any) -> list[Any]:
    if isinstance(values, set | frozenset) and len(values) > 1 and field not in _UNORDERED:
        warn(f"A set has no order, so the {field} may go to the wrong arms. Pass a list.")
    try:
        if not isinstance(values, str | bytes | Mapping):
            return list(values)
    except TypeError:
        pass
    raise InputError(f"{field} must be a list, not {brief(values)}.")


def trimmed(text: str) -> str:
    """Without what the eye cannot see: blanks at the ends, and no-break spaces for plain ones."""
    text = _NO_BREAK.sub(" ", text)
    visible = text.replace("\u200b", " ").replace("\ufeff", " ")
    return text[len(text) - len(visible.lstrip()) : len(visible.rstrip())]


def checked_text(name: object, kind: str = "name") -> str:
    text = trimmed(str(name))
    if UNPRINTABLE.search(text):
        raise InputError(f"The {kind} {brief(ascii(text)[1:-1])} holds a control character.")
    return text


def checked_names(names: Iterable[object] | None, count: int) -> tuple[str, ...]:
    given = range(1, count + 1) if names is None else names
    checked = tuple(checked_text(name) for name in given)
    if len(checked) != count:
        raise InputError(f"There are {len(checked):,} arms but {count:,} means.")
    seen: set[str] = set()
    for number, name in enumerate(checked, start=1):
        if not name:
            raise InputError(f"Arm number {number} has no name.")
        if len(name) > MAX_NAME_LENGTH:
            raise InputError(f"The name {brief(name)} is over {MAX_NAME_LENGTH} characters long.")
        if name in seen:
            raise InputError(f"Two arms are named {brief(name)}.")
        seen.add(name)
    return checked


def checked_means(means: list[Any], names: tuple[str, ...], law: Family) -> Floats:
    for name, value in zip(names, means, strict=True):
        mean = finite_number(f"The mean of arm {brief(name)}", value)
        if not law.allows(mean):
            raise InputError(
                f"Arm {brief(name)} has mean {mean:.10g}, "
                f"but {law.label} means are {law.range_text}."
            )
    return frozen(np.array(means, dtype=np.float64) + 0.0)  # adding 0 turns −0 into 0


def checked_edges(
    edges: Iterable[Iterable[int]] | None, names: tuple[str, ...]
) -> tuple[Edge, ...]:
    last = len(names) - 1
    if edges is None:
        return tuple((arm, arm + 1) for arm in range(last))
    pairs: set[Edge] = set()
    for edge in listed("edges", edges):
        ends = edge if type(edge) is tuple else listed("An edge", edge)
        if len(ends) != 2:
            raise InputError(f"An edge joins two arms, but {brief(edge)} does not.")
        a, b = ends
        if not (type(a) is type(b) is int and 0 <= a <= last and 0 <= b <= last):
            a, b = (whole_number(f"Each end of edge {brief(edge)}", end, 0, last) for end in ends)
        if a == b:
            raise InputError(f"Arm {brief(names[a])} is joined to itself.")
        pairs.add((a, b) if a < b else (b, a))
    check_size(len(names), len(pairs))
    return tuple(sorted(pairs))


def checked_variance(variance: float | None, law: Family) -> float | None:
    if not law.has_variance:
        if variance is not None:
            raise InputError(f"{law.label} rewards take no variance: their mean fixes it.")
        return None
    checked = 1.0 if variance is None else finite_number("The variance", variance)
    if not SMALLEST <= checked <= LARGEST:
        raise InputError(f"The variance must be above 0 (1e-100 to 1e100), not {checked:g}.")
    return checked


def checked_positions(
    positions: Iterable[Iterable[float]] | None, names: tuple[str, ...]
) -> tuple[tuple[float, float], ...] | None:
    if positions is None:
        return None
    points = [listed("A position", point) for point in listed("positions", positions)]
    if len(points) != len(names) or any(len(point) != 2 for point in points):
        raise InputError("positions must hold one (x, y) for each arm.")
    return tuple(
        (finite_number(f"x of arm {brief(name)}", x), finite_number(f"y of arm {brief(name)}", y))
        for name, (x, y) in zip(names, points, strict=True)
    )
