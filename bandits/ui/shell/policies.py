"""The classes of `--policies` on the pages: follow the file, and say what is broken or missing."""

import hashlib
import os

import streamlit as st

from bandits.algorithms import policy_file
from bandits.errors import InputError, brief
from bandits.set_up import ALGORITHM_CONTROLS, CLASS_PREFIX, SetUp
from bandits.ui.server.json_routes import json_route
from bandits.ui.shell import session
from bandits.ui.shell.components import mount
from bandits.ui.shell.text import plain

_VERSION = "/_policies/version"


def follow(in_lesson: bool) -> None:
    """Call it before the side bar is drawn. It leaves the stage with an algorithm that exists."""
    version, fault = _version(), ""
    try:
        policy_file.current()
    except InputError as error:
        fault = str(error)
    wanted = _keep_stage_running(f"awaited_class_{in_lesson}")
    if not fault:
        _name_the_missing(wanted)
    if os.environ.get(policy_file.VARIABLE):
        mount(
            "ui/shell/assets/policies.js",
            key="policies",
            data={"route": _VERSION, "version": version},
            on={"saved": lambda _: None},
        )
        with st.empty():
            if fault:
                st.error(plain(f"{fault} Its classes are left out until you save it again."))


def _keep_stage_running(memory: str) -> str:
    """The default algorithm stands in for a missing class until it is back. Returns the wish."""
    set_up, awaited = session.current(), st.session_state.pop(memory, None)
    wanted = awaited if awaited and set_up.algorithm == SetUp.algorithm else set_up.algorithm
    if wanted.startswith(CLASS_PREFIX):
        is_here = wanted in set_up.algorithm_keys()
        if not is_here:
            st.session_state[memory] = wanted
        session.change(algorithm=wanted if is_here else SetUp.algorithm)
    return str(wanted)


def _name_the_missing(on_stage: str) -> None:
    set_up = session.current()
    chosen = ",".join(set_up.controls.get(name, "") for name in ALGORITHM_CONTROLS).split(",")
    missing = {key for key in (on_stage, *chosen) if key.startswith(CLASS_PREFIX)}
    missing -= set(set_up.algorithm_keys())
    if new := sorted(missing - st.session_state.get("missing_classes", set())):
        names = " or ".join(brief(key.removeprefix(CLASS_PREFIX)) for key in new[:4])
        message = f"This server has no class {names}. The rest of the set-up is kept."
        if not os.environ.get(policy_file.VARIABLE):
            message += " To run a class, start the server with --policies FILE.py."
        st.toast(plain(message), duration="infinite")
    st.session_state["missing_classes"] = missing


def _version() -> str:
    """Hashed, since the file's own holds its path."""
    return hashlib.sha256(policy_file.version().encode(errors="replace")).hexdigest()[:16]


ROUTES = [json_route(_VERSION, lambda _: {"version": _version()})]
