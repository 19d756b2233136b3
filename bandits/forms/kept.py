"""What a browser tab keeps for its visitor, beyond the link: set-ups and texts, by name."""

import secrets
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bandits.files import links
from bandits.set_up import SetUp

_MOST_ITEMS = 64  # that a tab may hand back


@dataclass
class _KeptItem:
    value: SetUp | str

    @cached_property
    def written(self) -> tuple[str, str]:
        if isinstance(self.value, str):
            return "text", self.value
        return "link", links.whole_query(self.value)


class KeptItems:
    def __init__(self) -> None:
        self.version = ""  # changes whenever an item does
        self._items: dict[str, _KeptItem] = {}  # the oldest first

    def put(self, name: str, value: SetUp | str | None) -> None:
        """None forgets the name."""
        if value != self._get(name):
            self._items.pop(name, None)
            if value is not None:
                self._items[name] = _KeptItem(value)
            self.version = secrets.token_hex(4)

    def get_text(self, name: str) -> str | None:
        return value if isinstance(value := self._get(name), str) else None

    def get_set_up(self, name: str) -> SetUp | None:
        return value if isinstance(value := self._get(name), SetUp) else None

    def set_ups(self, prefix: str) -> dict[str, SetUp]:
        """Those whose names start so, the newest first."""
        names = [name for name in reversed(list(self._items)) if name.startswith(prefix)]
        return {name: set_up for name in names if (set_up := self.get_set_up(name))}

    def written(self) -> list[tuple[str, str, str]]:
        return [(name, *item.written) for name, item in list(self._items.items())]

    def take_back(self, items: Any) -> None:
        """What was `written` earlier. It comes from the browser, so all of it is checked again."""
        older = {}
        for item in items[-_MOST_ITEMS:] if isinstance(items, list) else ():
            with suppress(ValueError, TypeError):
                name, kind, text = map(str, item)
                older[name] = _KeptItem(links.read_link(text) if kind == "link" else text)
        self._items, self.version = older | self._items, secrets.token_hex(4)

    def _get(self, name: str) -> SetUp | str | None:
        item = self._items.get(name)
        return item.value if item else None
