"""A page's own options. They live in the set-up as text, so a page switch and a link keep them."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from bandits.errors import whole_number
from bandits.set_up import SetUp

Value = TypeVar("Value")


@dataclass(frozen=True)
class Option(Generic[Value]):
    """`name` is the option's name in links, so once released it must never change."""

    name: str
    default: Value
    parse: Callable[[str], Value]  # raises ValueError on text that is not a value
    write: Callable[[Value], str] = str

    def of(self, set_up: SetUp) -> Value:
        try:
            return self.parse(set_up.controls[self.name])
        except (KeyError, ValueError):
            return self.default

    def into(self, set_up: SetUp, value: Value | None) -> SetUp:
        """The set-up with this value. None stands for the default."""
        controls = dict(set_up.controls)
        if value is None or self.write(value) == self.write(self.default):
            controls.pop(self.name, None)
        else:
            controls[self.name] = self.write(value)
        return replace(set_up, controls=controls)


def flag_option(name: str, default: bool = False) -> Option[bool]:
    return Option(name, default, lambda text: text == "1", lambda on: str(int(on)))


def whole_option(name: str, default: int, low: int, high: int) -> Option[int]:
    return Option(name, default, lambda text: whole_number(name, int(text), low, high))


def list_option(name: str, default: list[str], allowed: Collection[str]) -> Option[list[str]]:
    def parse(text: str) -> list[str]:
        return [item for item in dict.fromkeys(text.split(",")) if item in allowed]

    return Option(name, default, parse, ",".join)
