"""The way from another page to the game."""

import streamlit as st

from bandits.ui.shell import session


def button() -> None:
    if st.button("Play with the class"):
        session.go_to("game")
