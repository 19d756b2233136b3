"""What every page offers a newcomer: the meaning of its terms, and on the root page a welcome."""

import streamlit as st

from bandits import glossary
from bandits.files import links
from bandits.ui.shell import session
from bandits.ui.shell.components import mount


def show(is_root: bool) -> None:
    """Call it on every page. The browser knows whether it has seen the welcome before."""
    has_link = bool(links.link_fields(st.query_params.to_dict()))
    is_welcomed = is_root and st.session_state.get("is_welcomed", not has_link)
    st.session_state["is_welcomed"] = is_welcomed
    st.html("<style>.st-key-first_visit { position: absolute; }</style>")  # it takes no room
    mount(
        "ui/learn/assets/first_visit.js",
        key="first_visit",
        data={"terms": glossary.for_browser(), "isWelcomed": is_welcomed},
        sheets=("ui/learn/assets/welcome.css",),
        on={"learn": lambda _: session.go_to("learn")},
    )


def list_terms() -> None:
    """The whole glossary, for a reader with no pointer."""
    with st.popover("Glossary", type="tertiary"):
        st.markdown("\n\n".join(f"**{term.name}.** {term.meaning}" for term in glossary.TERMS))
