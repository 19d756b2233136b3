"""The player's own line to the server. It costs no rerun, so it can keep up with a drag."""

import base64
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from starlette.routing import Route

from bandits.charts.exports import MAX_PICTURE_SIZE
from bandits.charts.pdf import svg_to_pdf
from bandits.engine.results import Progress
from bandits.errors import InputError, whole_number
from bandits.player.frames import frames
from bandits.player.packing import pack
from bandits.player.scene import caption, scene
from bandits.player.standalone import page, record
from bandits.player.steps import batch_size
from bandits.ui.live.runs import RunSpec, spec_for
from bandits.ui.server.json_routes import json_route

PREFIX = "/_stage"

_MOST_EDITS = 32
_FRAMES_SECONDS = 3.0  # to make a run again that the cache has dropped
_PREVIEW_SECONDS = 0.5
_PAGE_SECONDS = 20.0

Answer = bytes | dict[str, Any] | None


def _frames(spec: RunSpec, asked: dict[str, Any]) -> Answer:
    run_view = spec.build(_deadline(_FRAMES_SECONDS))
    listed = _listed(asked, "steps", batch_size(run_view) + 1)
    steps = [whole_number("A step", step, 0, run_view.run.horizon) for step in listed]
    return pack(frames(run_view, steps))


def _preview(spec: RunSpec, asked: dict[str, Any]) -> Answer:
    """One frame under a changed set-up. The run is the same up to there if it is cut just after."""
    set_up = spec.set_up
    step = whole_number("The step", asked.get("step"), 0, set_up.horizon)
    for edit in _listed(asked, "edits", _MOST_EDITS):
        set_up = set_up.edited(edit)
    short = replace(spec, set_up=replace(set_up, horizon=min(step + 1, set_up.horizon)))
    # To stop a class is to kill its process, and the next one takes a while to start.
    seconds = _FRAMES_SECONDS if spec.has_class else _PREVIEW_SECONDS
    try:
        run_view = short.build(_deadline(seconds), keep=False)
        return pack(frames(run_view, [step]), scene=scene(run_view, set_up.horizon))
    except InputError:  # the rerun that follows will say what is wrong
        return None


def _page(spec: RunSpec, asked: dict[str, Any]) -> Answer:
    deadline = _deadline(_PAGE_SECONDS)
    shown = {"view": asked.get("view"), "band": asked.get("band"), "showsTruth": spec.truth}
    try:
        run_view = replace(spec, truth=True).build(deadline)
        step = whole_number("The step", asked.get("step"), 0, run_view.last_step)
        return page(run_view, step, deadline, **shown).encode()
    except TimeoutError:
        raise InputError(
            f"This file would take more than {_PAGE_SECONDS:g} seconds to make. Lower the "
            "horizon, or use the command unimodal-bandits export, which has no such limit."
        ) from None


def _record(spec: RunSpec, asked: dict[str, Any]) -> Answer:
    return record(spec.build(_deadline(_FRAMES_SECONDS))).encode()


def _pdf(spec: RunSpec, asked: dict[str, Any]) -> Answer:
    picture = asked.get("picture")
    if not isinstance(picture, str):
        raise InputError("picture must be the text of an SVG.")
    run_view = spec.build(_deadline(_FRAMES_SECONDS))
    run = run_view.run
    content, message = svg_to_pdf(
        picture,
        title=f"A run of {run.label}",
        subject=caption(run, run.horizon),
        attachments={"run.json": record(run_view).encode()},
    )
    return {"content": base64.b64encode(content).decode(), "message": message}


def _listed(asked: dict[str, Any], field: str, most: int) -> list[Any]:
    values = asked.get(field)
    if not isinstance(values, list) or not 0 < len(values) <= most:
        raise InputError(f"{field} must be a list of 1 to {most:,} items.")
    return values


def _deadline(seconds: float) -> Progress:
    end = time.monotonic() + seconds

    def check(share: float) -> None:
        if share < 1 and time.monotonic() > end:
            raise TimeoutError

    return check


def _route(name: str, answer: Callable[[RunSpec, dict[str, Any]], Answer], **limit: Any) -> Route:
    def answer_for(asked: dict[str, Any], token: str) -> Answer:
        """With nothing to give, the player falls back on a rerun."""
        spec = spec_for(token)
        return answer(spec, asked) if spec else None

    return json_route(f"{PREFIX}/{{token}}/{name}", answer_for, **limit)


ROUTES = [
    _route("frames", _frames),
    _route("preview", _preview),
    _route("page", _page),
    _route("record", _record),
    _route("pdf", _pdf, max_bytes=MAX_PICTURE_SIZE),
]
