"""Learn: short lessons on the real stage."""

import streamlit as st

from bandits.ui.learn import first_visit
from bandits.ui.learn.course import current
from bandits.ui.shell import formula_editor, header
from bandits.ui.shell.text import plain

course = current()
formula_editor.show()
course.show_stage()
with header.menus():
    course.show_menu()
    first_visit.list_terms()
for fault in course.faults:
    st.error(plain(f"A lesson was left out. {fault}"))
