"""The right-hand end of the page's header: the page's own menus, then Share."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from bandits.ui.shell import address

ADDRESS_FRAGMENT = "address"


def lay_out() -> DeltaGenerator:
    """Make room for the menus, and return the place for `share`."""
    bar = st.container(key="header", horizontal=True, vertical_alignment="center", width="content")
    st.session_state["header_menus"] = bar.container(
        horizontal=True, vertical_alignment="center", width="content"
    )
    return bar.container(width="content")


def menus() -> DeltaGenerator:
    place: DeltaGenerator = st.session_state["header_menus"]
    return place


@st.fragment(key=ADDRESS_FRAGMENT)
def share() -> None:
    """The address bar and the Share button. A pause reruns this alone."""
    address.keep()
