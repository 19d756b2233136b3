"""Finds out whether an instance was made for another number of arms than the problem has."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from numbers import Integral
from typing import NamedTuple

import numpy as np

from bandits.algorithms.policies.calls import COUNT, PERHAPS_COUNT, words


class CountEvidence(NamedTuple):
    """Each maps an attribute's name to the number of arms that it suggests."""

    certain: dict[str, int]  # such as n_arms
    likely: dict[str, int]  # such as k, which may also be a constant of the algorithm's
    lengths: dict[str, int]  # of its arrays, and what the objects that it holds suggest

    def against(self, count: int, was_told: bool = False) -> tuple[str, bool]:
        """How it disagrees with this number of arms, if it does, and whether beyond doubt."""
        for name, made in self.certain.items():
            if made != count:
                return _refusal(name, made, count), True
        if was_told or self.certain or count in (*self.likely.values(), *self.lengths.values()):
            return "", False
        for name, made in self.likely.items():
            if made in self.lengths.values() or (words(name) == "k" and not self.lengths):
                return _refusal(name, made, count), True
        if not (hints := self.lengths or self.likely):
            return "", False
        made = Counter(hints.values()).most_common(1)[0][0]
        name = next(name for name in hints if hints[name] == made)
        doubt = f"seems made for {made:,} arms, going by its {name}, but was run on {count:,}."
        return doubt, False


def _refusal(name: str, made: int, count: int) -> str:
    return f"was made for {made:,} arms, but the problem has {count:,}: its {name} is {made:,}."


def count_evidence(instance: object, depth: int = 2) -> CountEvidence:
    found = CountEvidence({}, {}, {})
    for name, value in _attributes(instance):
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value.item()
        if isinstance(value, Integral | float) and not isinstance(value, bool):
            number = int(value) if isinstance(value, Integral) or value.is_integer() else 0
            if number >= 1 and COUNT.fullmatch(_plain(name)):
                found.certain[name] = number
            elif number >= 2 and isinstance(value, Integral) and _is_count(name):
                found.likely[name] = number
        elif isinstance(value, np.ndarray):
            found.lengths.update({name + "[0]" * axis: n for axis, n in enumerate(value.shape)})
        elif isinstance(value, list | range) or (isinstance(value, dict) and 0 in value):
            found.lengths[name] = len(value)
        elif depth and not callable(value) and not isinstance(value, type(np)):
            for part in count_evidence(value, depth - 1):
                found.lengths.update({f"{name}.{inner}": n for inner, n in part.items()})
    return found._replace(lengths={name: n for name, n in found.lengths.items() if n > 0})


def _attributes(instance: object) -> Iterator[tuple[str, object]]:
    """Its own, and of its class's only the counts, since reading a property runs code."""
    yield from getattr(instance, "__dict__", {}).items()
    for base in type(instance).__mro__[:-1]:
        for name in vars(base):
            if name in getattr(base, "__slots__", ()) or _is_count(name):
                with suppress(Exception):
                    yield name, getattr(instance, name)


def _is_count(name: str) -> bool:
    plain = _plain(name)
    return bool(COUNT.fullmatch(plain) or PERHAPS_COUNT.fullmatch(plain))


def _plain(name: str) -> str:
    """Python spells `self.__n` as `_Class__n`."""
    return words(name.rpartition("__")[2])
