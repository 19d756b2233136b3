"""The classes of `--policies` on the pages: follow the file, and say what is broken or missing."""

import hashlib

import streamlit as st

from bandits.algorithms import policy_file
from bandits.errors import brief
from bandits.set_up import ALGORITHM_CONTROLS, CLASS_PREFIX, SetUp
from bandits.ui.server.json_routes import json_route
from bandits.ui.shell import session
from bandits.ui.shell.components import mount
from bandits.ui.shell.text import plain

_VERSION = "/_policies/version"


def follow(in_lesson: bool) -> None:
    """Call it before the side bar is drawn. It leaves the stage with an algorithm that exists."""
    version, file = _version(), policy_file.served()
    chosen = _chosen_classes(_keep_stage_running(f"awaited_class_{in_lesson}"))
    missing = [name for name in chosen if not file or name not in file.policies]
    if not file:
        if missing and missing != st.session_state.get("missing_classes"):
            advice = "To run a class, start the server with --policies FILE.py."
            st.toast(plain(f"{_no_class(missing)} {advice}"), duration="infinite")
        st.session_state["missing_classes"] = missing
        return
    mount(
        "ui/shell/assets/policies.js",
        key="policies",
        data={"route": _VERSION, "version": version},
        on={"saved": lambda _: None},
    )
    doubts = [_no_class(missing)] if missing else []
    for name in set(chosen) & set(file.policies):
        doubts += file.policies[name].warnings.values()
    # These stand in the page and not in a toast, so that they go with the save that cures them.
    with st.empty():
        if fault := file.fault or " ".join(file.unfit.values()):
            st.error(plain(fault))
    with st.empty():
        if doubts and not file.fault:
            st.warning(plain(" ".join(sorted(doubts))))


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


def _chosen_classes(on_stage: str) -> list[str]:
    controls = session.current().controls
    keys = ",".join([on_stage, *(controls.get(name, "") for name in ALGORITHM_CONTROLS)]).split(",")
    return sorted({key.removeprefix(CLASS_PREFIX) for key in keys if key.startswith(CLASS_PREFIX)})


def _no_class(names: list[str]) -> str:
    listed = " or ".join(map(brief, names[:4]))
    return f"This server has no class {listed}. The rest of the set-up is kept."


def _version() -> str:
    """Hashed, since the file's own holds its path."""
    return hashlib.sha256(policy_file.version().encode(errors="replace")).hexdigest()[:16]


ROUTES = [json_route(_VERSION, lambda _: {"version": _version()})]
