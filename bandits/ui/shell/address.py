"""The address bar holds the set-up, and Share copies it.

Two things are beyond a link. A problem may be too large for one, and a tab that outlives its
session reconnects with the address that it was first opened at. In both cases the tab has what is
missing, and hands it back through the component's `resume` event.
"""

import os
import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import streamlit as st

from bandits import files
from bandits.errors import InputError
from bandits.files import links, packing
from bandits.problem import Problem
from bandits.set_up import SetUp
from bandits.ui.shell import session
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
    tab_asks: bool = False  # for a copy of the large problem, to hold against a reload
    resumed: int = 0
    outdated: bool = False  # the page was drawn before the tab handed its set-up back
    message: str = ""


def restore() -> None:
    """On a session's first run, take the set-up from the link."""
    if "visit" not in st.session_state:
        st.session_state["visit"] = _Visit()
        fields = links.link_fields(st.query_params.to_dict())
        # A test may have put a set-up in place already.
        if fields or "set_up" not in st.session_state:
            _open(fields)
    _visit().outdated = False


def keep() -> None:
    """Write the set-up to the address bar, and show Share."""
    visit, set_up = _visit(), session.current()
    if visit.outdated:
        visit.outdated = False
        st.rerun(scope="app")
    if visit.packed is None or visit.packed.digest != links.short_digest(set_up.problem):
        visit.packed = links.PackedProblem.of(set_up.problem)
    link = links.write_link(set_up, visit.packed)
    data = {
        "visit": visit.id,
        "resumed": visit.resumed,
        "query": link.query,
        "missing": visit.missing,
        "large": None if link.whole else visit.packed.digest,
        "packed": visit.packed.fields if visit.tab_asks and not link.whole else None,
    }
    with st.container(width="content", horizontal=True, gap=None):
        mount(
            "ui/shell/assets/address.js",
            key="address",
            data=data,
            sheets=("ui/shell/assets/address.css",),
            on={"resume": _resume, "ask": _note_asking},
        )
        if not link.whole:
            _offer_file(set_up.problem)
    if visit.message:
        st.toast(plain(visit.message), icon=":material/link_off:", duration="infinite")
        visit.message = ""


def _visit() -> _Visit:
    visit: _Visit = st.session_state.setdefault("visit", _Visit())
    return visit


def _open(fields: dict[str, str], held: Problem | None = None) -> None:
    visit, set_up = _visit(), default()
    stand_in = held or set_up.problem
    visit.missing = None
    if fields:
        try:
            set_up = links.read_link(fields, stand_in)
            if (digest := links.missing_problem(fields)) != links.short_digest(stand_in):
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


def _resume(tab: dict[str, Any]) -> None:
    visit, held = _visit(), None
    with suppress(ValueError, TypeError, LookupError):  # the tab holds none, or a damaged one
        held = packing.unpack(tab["packed"])
    _open(links.link_fields(str(tab["query"])), held)
    if visit.missing:
        visit.missing, visit.message = None, _NOT_IN_LINK
    visit.resumed += 1
    visit.outdated = True


def _note_asking(asks: bool) -> None:
    _visit().tab_asks = asks


def _offer_file(problem: Problem) -> None:
    with st.popover("Share"):
        st.write(
            f"With {len(problem.names):,} arms and {len(problem.edges):,} edges, this problem is "
            "too large for a link. Send its file instead: it opens on Draw. The address bar still "
            "holds the other settings."
        )
        st.download_button(
            "Download the problem",
            lambda: files.json_text(problem),
            files.file_name(problem, "json"),
            "application/json",
            on_click="ignore",
            type="primary",
        )
