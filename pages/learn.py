"""Learn: short lessons on the real stage."""

import streamlit as st

from bandits.ui.learn import course, first_visit
from bandits.ui.shell import formula_editor, header
from bandits.ui.shell.text import plain

faults = course.current().faults
formula_editor.show()
course.show_stage()
with header.menus():
    course.show_menu()
    first_visit.list_terms()
for fault in faults:
    st.error(plain(fault))
