"""A problem as a few short fields of a link. Links must open for ever: only add to this."""

import base64
import json
import zlib
from collections.abc import Mapping
from itertools import accumulate, pairwise
from typing import Any
from urllib.parse import urlencode

from bandits.errors import InputError, whole_number
from bandits.files.limits import MAX_BYTES, check_bytes, check_listed, parse_json
from bandits.presets import PRESETS, preset
from bandits.problem import Problem

FIELDS = ("problem", "name", "family", "variance", "means", "chances", "graph")


def pack(problem: Problem) -> dict[str, str]:
    """A preset's name with what differs from it, or the whole problem: whichever is shorter."""
    ways = [
        _as_changes(problem, entry.problem)
        for entry in PRESETS.values()
        if _same_drawing(entry.problem, problem) and _same_payoffs(entry.problem, problem)
    ]
    return min([*ways, {"graph": _deflated(problem)}], key=lambda way: len(urlencode(way)))


def unpack(fields: Mapping[str, str]) -> Problem:
    """Undo `pack`. Fields that it did not write raise ValueError, TypeError or LookupError."""
    if "graph" in fields:
        return _inflated(fields["graph"])
    base = preset(fields["problem"])
    field, values = _adjustable(base)
    if fields.keys() & {"means", "chances"} - {field}:
        raise InputError(f"Changes to the preset {base.name} go in the field “{field}”.")
    for change in filter(None, fields.get(field, "").split(",")):
        number, value = change.split(":")
        values[whole_number("An arm's number", int(number), 1, len(values)) - 1] = float(value)
    changes: dict[str, Any] = {name: fields[name] for name in ("name", "family") if name in fields}
    if "variance" in fields:
        changes["variance"] = float(fields["variance"])
    return base.replace(**{field: values}, **changes)


def _adjustable(problem: Problem) -> tuple[str, list[float]]:
    """What the sliders move, by its field's name."""
    if problem.chances is None:
        return "means", problem.means.tolist()
    return "chances", problem.chances.tolist()


def _same_payoffs(one: Problem, other: Problem) -> bool:
    if one.payoffs is None or other.payoffs is None:
        return one.payoffs is other.payoffs
    return one.unit == other.unit and one.payoffs.tolist() == other.payoffs.tolist()


def _same_drawing(one: Problem, other: Problem) -> bool:
    same_graph = one.names == other.names and one.edges == other.edges
    return same_graph and repr(one.positions) == repr(other.positions)  # repr tells −0 from 0


def _as_changes(problem: Problem, base: Problem) -> dict[str, str]:
    fields = {"problem": base.name}
    for name in ("name", "family", "variance"):
        value = getattr(problem, name)
        if value is not None and value != getattr(base, name):
            fields[name] = str(value)
    field, values = _adjustable(problem)
    pairs = enumerate(zip(values, _adjustable(base)[1], strict=True), start=1)
    if changed := [f"{number}:{new}" for number, (new, old) in pairs if new != old]:
        fields[field] = ",".join(changed)
    return fields


def _deflated(problem: Problem) -> str:
    content: dict[str, Any] = {"t": problem.name, "f": problem.family}
    if problem.payoffs is None:
        content["m"] = problem.means.tolist()
    else:
        content |= {"c": _adjustable(problem)[1], "p": problem.payoffs.tolist(), "u": problem.unit}
    if problem.variance is not None:
        content["v"] = problem.variance
    if any(name != str(number) for number, name in enumerate(problem.names, start=1)):
        content["n"] = problem.names
    if problem.positions:
        content["x"], content["y"] = zip(*problem.positions, strict=True)
    # Steps between first ends, and each edge's span: on a regular graph both repeat, and so shrink.
    content["a"] = [b - a for a, b in pairwise([0, *(first for first, _ in problem.edges)])]
    content["b"] = [b - a for a, b in problem.edges]
    text = json.dumps(content, separators=(",", ":"), ensure_ascii=False)
    return base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def _inflated(packed: str) -> Problem:
    inflater = zlib.decompressobj()
    try:
        text = inflater.decompress(base64.urlsafe_b64decode(packed + "=="), MAX_BYTES + 1)
    except zlib.error as error:
        raise ValueError(error) from None
    check_bytes(len(text), "It unpacks to")
    if not inflater.eof:
        raise ValueError("the stream stops early")
    content = parse_json(text.decode())
    check_listed(len(content["c" if "p" in content else "m"]), len(content["a"]))
    if not all(type(step) is int for step in (*content["a"], *content["b"])):
        raise TypeError("edges are whole numbers")
    return Problem(
        content.get("m"),
        [(a, a + span) for a, span in zip(accumulate(content["a"]), content["b"], strict=True)],
        content["f"],
        content.get("v"),
        content.get("n"),
        zip(content["x"], content["y"], strict=True) if "x" in content else None,
        content["t"],
        payoffs=content.get("p"),
        chances=content.get("c"),
        unit=content.get("u", ""),
    )
