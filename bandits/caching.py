"""A cache that keeps a value for as long as its argument lives."""

from collections.abc import Callable
from typing import TypeVar
from weakref import WeakKeyDictionary

Argument = TypeVar("Argument")
Value = TypeVar("Value")


def weak_cache(function: Callable[[Argument], Value]) -> Callable[[Argument], Value]:
    values: WeakKeyDictionary[Argument, Value] = WeakKeyDictionary()

    def cached(argument: Argument) -> Value:
        value = values.get(argument)
        return values.setdefault(argument, function(argument)) if value is None else value

    return cached
