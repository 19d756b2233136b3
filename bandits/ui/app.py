"""The script that Streamlit runs for every page."""

import streamlit as st

from bandits.player.bundle import PACKAGE
from bandits.ui.jobs import jobs
from bandits.ui.learn import course, first_visit, separate_set_up
from bandits.ui.live.options import TRUTH
from bandits.ui.paths import SITE
from bandits.ui.shell import address, header, notice, policies, sidebar

PAGES = ("live", "draw", "compare", "sweep", "theory", "learn")
WITH_STAGE = ("Live", "Learn")

st.set_page_config(
    page_title="Unimodal bandits",
    page_icon=str(PACKAGE / "ui/shell/assets/icon.svg"),
    layout="wide",
)
listed = [
    st.Page(SITE / "pages" / f"{name}.py", title=name.capitalize(), default=name == "live")
    for name in PAGES
]
game = st.Page(SITE / "pages" / "game.py", title="Play with the class", visibility="hidden")
page = st.navigation([*listed, game], position="top")
st.html(PACKAGE / "ui/shell/assets/page.css")
if address.restore() and page.title == "Live" and separate_set_up.is_lesson():
    st.switch_page(listed[-1])  # the website's links name no page
in_lesson = page.title == "Learn"
separate_set_up.switch_to(page.title)
if in_lesson:
    course.start()  # opens a card, which the side bar then shows
is_shut = in_lesson and not course.needs_sidebar()
st.set_page_config(initial_sidebar_state="collapsed" if is_shut else 264)
on_stage = page.title in WITH_STAGE
if page.title != game.title:  # the side bar would give the means away
    policies.follow(in_lesson)
    with_truth = TRUTH.value or not on_stage
    sidebar.show(with_algorithm=on_stage, with_truth=with_truth, in_lesson=in_lesson)
with header.lay_out():
    header.share()
notice.show()
first_visit.show(is_root=page.title == "Live")
with jobs.page_run():
    page.run()
