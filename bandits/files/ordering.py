"""The order of the arms along a path that is only assumed, since the file gives no edges."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from bandits.errors import InputError
from bandits.files.amounts import AmountReader
from bandits.files.options import Options
from bandits.problem import Problem


def numbers_in(names: Sequence[str], decimal: str | None = None) -> list[float] | None:
    """The names' values, if all are numbers in one unit. The `decimal` mark is tried first."""
    for mark in (decimal or "point", "point", "comma"):
        with suppress(InputError):
            return AmountReader(str, Options(decimal=mark), []).read(names, "", "")[0]
    return None


def order_by(key: str, problem: Problem, decimal: str | None = None) -> list[int]:
    """The arms, sorted by "names", "payoffs" or "means". Among words, Ad 2 comes before Ad 10."""
    keys: Any = getattr(problem, key)
    if keys is None:
        raise InputError("The arms have no payoffs to be sorted by.")
    if key == "names":
        parts = (enumerate(re.split(r"(\d+(?:\.\d+)?)", name.casefold())) for name in keys)
        natural = [[float(part) if n % 2 else part for n, part in each] for each in parts]
        keys = numbers_in(keys, decimal) or natural
    return sorted(range(len(keys)), key=keys.__getitem__)


def reordered(problem: Problem, order: list[int]) -> Problem:
    fields = ("means",) if problem.payoffs is None else ("payoffs", "chances")
    given = {field: getattr(problem, field) for field in ("names", "positions", *fields)}
    sorts = {key: [each[arm] for arm in order] for key, each in given.items() if each is not None}
    return problem.replace(**sorts)
