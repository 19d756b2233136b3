"""The script that Streamlit runs for every page."""

import streamlit as st

from bandits.ui.paths import SITE

PAGES = ("live", "draw", "compare", "sweep", "theory", "learn")

st.set_page_config(page_title="Unimodal bandits", layout="wide")
page = st.navigation(
    [
        st.Page(SITE / "pages" / f"{name}.py", title=name.capitalize(), default=name == "live")
        for name in PAGES
        if (SITE / "pages" / f"{name}.py").exists()
    ],
    position="top",
)
page.run()
