"""What this visitor's browser tab keeps. It outlives a reload and a restart of the server.

A new session has it from its second run on. `address.keep` carries it both ways, so what is put
later in a run leaves with the next one.
"""

import streamlit as st

from bandits.forms.kept import KeptItems
from bandits.set_up import SetUp


def items() -> KeptItems:
    kept: KeptItems = st.session_state.setdefault("kept_items", KeptItems())
    return kept


def put(name: str, value: SetUp | str | None) -> None:
    items().put(name, value)


def get_text(name: str) -> str | None:
    return items().get_text(name)


def get_set_up(name: str) -> SetUp | None:
    return items().get_set_up(name)
