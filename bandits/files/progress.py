"""How far a reading has got, for a page that shows it. A listener stops the reading by raising."""

from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")

listener: ContextVar[Callable[[float], None]] = ContextVar("listener", default=lambda share: None)


def report(parsed: float) -> None:
    """Take the share of the file that is parsed, which is most of the work but not all."""
    listener.get()(0.9 * min(parsed, 1))


def reported(items: Iterable[Item], count: int) -> Iterator[Item]:
    """The items, of which there are `count`. With 0, they come after the parsing."""
    for index, item in enumerate(items, start=1):
        if not index % 1000:
            report(index / max(count, 1))
        yield item
