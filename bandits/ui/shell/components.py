"""Mount one of our JavaScript components."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from bandits.player import bundle
from bandits.ui.server import scripts


def mount(
    entry: str,
    *,
    key: str,
    data: Any,
    sheets: tuple[str, ...] = (),
    on: dict[str, Callable[[Any], None]] | None = None,
) -> None:
    """Show the component whose entry module is `entry`, a path in the package.

    When it calls `setTriggerValue(event, value)`, `on[event](value)` runs before the next rerun.
    A stable `key` keeps it mounted while its data changes.
    """

    def callback(event: str, handle: Callable[[Any], None]) -> Callable[[], None]:
        def call() -> None:
            # An event can arrive after a page switch has taken its component away.
            value = (st.session_state.get(key) or {}).get(event)
            if value is not None:
                handle(value)

        return call

    component = st.components.v2.component(
        entry.removesuffix(".js").replace("/", "_"),
        js=scripts.loader(entry),
        css=bundle.styles(*sheets),
    )
    callbacks: dict[str, Any] = {
        f"on_{event}_change": callback(event, handle) for event, handle in (on or {}).items()
    }
    component(key=key, data=data, **callbacks)
