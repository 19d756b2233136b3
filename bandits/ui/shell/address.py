"""The address bar holds the set-up, and Share copies it.

Some things are beyond a link. A problem may be too large for one, a tab that outlives its session
reconnects with the address that it was first opened at, and tab.py has what is no part of the
set-up. In each case the tab has what is missing, and hands it back through the `resume` event.
"""

import os
import secrets
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import streamlit as st

from bandits import files
from bandits.errors import InputError
from bandits.files import links
from bandits.forms.undo import only_problem
from bandits.problem import Problem
from bandits.set_up import SetUp
from bandits.ui.shell import session, tab
from bandits.ui.shell.components import mount
from bandits.ui.shell.text import plain

LAUNCH_VARIABLE = "UNIMODAL_BANDITS_PROBLEM"

_NOT_IN_LINK = (
    "This link's problem was too large for it, so here are its settings on the default problem. "
    "Ask the sender for the file, and open it on Draw."
)


@dataclass
class _Visit:
    id: str = field(default_factory=lambda: secrets.token_hex(4))
    packed: links.PackedProblem | None = None
    missing: str | None = None  # the digest of a large problem that the tab may hold
    sent: str = ""  # the version of what the tab keeps that was last sent to it
    resumed: int = 0
    outdated: bool = False  # the page was drawn before the tab handed its set-up back
    message: str = ""


def restore() -> bool:
    """On a session's first run, take the set-up from the link. Returns whether this is that run."""
    if is_first := "visit" not in st.session_state:
        st.session_state["visit"] = _Visit()
        fields = links.link_fields(st.query_params.to_dict())
        # A test may have put a set-up in place already.
        if fields or "set_up" not in st.session_state:
            _open(fields)
    _visit().outdated = False
    return is_first


def keep() -> None:
    """Write the set-up to the address bar, and show Share."""
    visit, set_up = _visit(), session.current()
    if visit.outdated:
        visit.outdated = False
        st.rerun(scope="app")
    if visit.packed is None or visit.packed.digest != links.short_digest(set_up.problem):
        visit.packed = links.PackedProblem.of(set_up.problem)
    link = links.write_link(set_up, visit.packed)
    if not link.whole:
        tab.put("large", only_problem(set_up))
    data = {
        "visit": visit.id,
        "resumed": visit.resumed,
        "query": link.query,
        "isMissing": visit.missing is not None,
        "isWhole": link.whole,
        "version": tab.items().version,
        "kept": None if visit.sent == tab.items().version else tab.items().written(),
    }
    visit.sent = tab.items().version
    with st.container(width="content", horizontal=True, gap=None):
        mount(
            "ui/shell/assets/address.js",
            key="address",
            data=data,
            sheets=("ui/shell/assets/address.css",),
            on={"resume": _resume, "ask": _send_again},
        )
        if not link.whole:
            _offer_file(set_up)
    if visit.message:
        st.toast(plain(visit.message), icon=":material/link_off:", duration="infinite")
        visit.message = ""


def _visit() -> _Visit:
    visit: _Visit = st.session_state.setdefault("visit", _Visit())
    return visit


def _open(fields: dict[str, str]) -> None:
    visit, set_up = _visit(), default()
    digest, held = links.missing_problem(fields), tab.get_set_up("large")
    stand_in = held if held and links.large_digest(held) == digest else set_up
    visit.missing = None
    if fields:
        try:
            set_up = links.read_link(fields, stand_in.problem)
            if digest == links.large_digest(stand_in):
                set_up = replace(set_up, changes=stand_in.changes)
            else:
                visit.missing = digest
        except InputError as error:
            visit.message = f"{error} This is the default set-up instead."
    st.session_state["set_up"] = set_up
    if set_up.step:
        session.change(step=set_up.step)


def default() -> SetUp:
    if path := os.environ.get(LAUNCH_VARIABLE):
        try:
            return SetUp(_launch_problem(path))
        except InputError as error:
            _visit().message = str(error)
    return SetUp()


@lru_cache(maxsize=1)
def _launch_problem(path: str) -> Problem:
    return files.load(path)


def _resume(handed: dict[str, Any]) -> None:
    visit = _visit()
    tab.items().take_back(handed.get("kept"))
    if handed.get("query"):
        _open(links.link_fields(str(handed["query"])))
    if visit.missing:
        visit.missing, visit.message = None, _NOT_IN_LINK
    visit.resumed += 1
    visit.outdated = True


def _send_again(_: object) -> None:
    _visit().sent = "lost"


def _offer_file(set_up: SetUp) -> None:
    problem = set_up.problem
    with st.popover("Share"):
        st.write(
            f"With {len(problem.names):,} arms and {len(problem.edges):,} edges, this problem is "
            "too large for a link. Send its file instead: it opens on Draw. The address bar still "
            "holds the other settings."
        )
        if set_up.changes:
            st.write("The changes of the means count towards that size, and are in neither.")
        st.download_button(
            "Download the problem",
            lambda: files.json_text(problem),
            files.file_name(problem, "json"),
            "application/json",
            on_click="ignore",
            type="primary",
        )
