"""The player's own line to the server. It costs no rerun, so it can keep up with a drag."""

import json
import time
from collections.abc import Awaitable, Callable
from dataclasses import replace
from typing import Any

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from bandits.errors import InputError, whole_number
from bandits.player.frames import frames
from bandits.player.packing import pack
from bandits.player.scene import scene
from bandits.player.standalone import page, record
from bandits.player.steps import batch_size
from bandits.problem.means import edited
from bandits.ui.live.runs import Progress, RunSpec, spec_for

PREFIX = "/_stage"

_MOST_REQUEST_BYTES = 300_000
_MOST_EDITS = 32
_FRAMES_SECONDS = 3.0  # to make a run again that the cache has dropped
_PREVIEW_SECONDS = 0.5

Answer = Callable[[RunSpec, dict[str, Any]], bytes]


def _frames(spec: RunSpec, asked: dict[str, Any]) -> bytes:
    run_view = spec.show(_deadline(_FRAMES_SECONDS))
    steps = _listed(asked, "steps", batch_size(run_view) + 1)
    return pack(
        frames(run_view, [whole_number("A step", t, 0, run_view.run.horizon) for t in steps])
    )


def _preview(spec: RunSpec, asked: dict[str, Any]) -> bytes:
    """One frame under changed means. The run is the same up to there if it is cut just after."""
    set_up = spec.set_up
    step = whole_number("The step", asked.get("step"), 0, set_up.horizon)
    problem = set_up.problem
    for edit in _listed(asked, "edits", _MOST_EDITS):
        problem = edited(problem, edit)
    short = replace(set_up, problem=problem, horizon=min(step + 1, set_up.horizon))
    run_view = replace(spec, set_up=short).show(_deadline(_PREVIEW_SECONDS), keep=False)
    return pack(frames(run_view, [step]), scene=scene(run_view, set_up.horizon))


def _page(spec: RunSpec, asked: dict[str, Any]) -> bytes:
    run_view = replace(spec, truth=True).show(_deadline(_FRAMES_SECONDS))
    step = whole_number("The step", asked.get("step"), 0, run_view.last_step)
    return page(
        run_view, step, view=asked.get("view"), band=asked.get("band"), truth=spec.truth
    ).encode()


def _record(spec: RunSpec, asked: dict[str, Any]) -> bytes:
    return record(spec.show(_deadline(_FRAMES_SECONDS))).encode()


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


def _endpoint(answer: Answer) -> Callable[[Request], Awaitable[Response]]:
    async def respond(request: Request) -> Response:
        """With nothing to give, it answers 204, and the player falls back on a rerun."""
        spec = spec_for(request.path_params["token"])
        try:
            body = b""
            async for chunk in request.stream():
                if len(body := body + chunk) > _MOST_REQUEST_BYTES:
                    return PlainTextResponse("The request is too large.", 413)
            asked = json.loads(body)
            if not isinstance(asked, dict):
                raise InputError("The request must be a JSON object.")
            if spec is None:
                return Response(status_code=204)
            content = await run_in_threadpool(answer, spec, asked)
        except (TimeoutError, ClientDisconnect):
            return Response(status_code=204)
        except (ValueError, RecursionError) as error:
            return PlainTextResponse(str(error), 400)
        return Response(content, media_type="application/octet-stream")

    return respond


ROUTES = [
    Route(f"{PREFIX}/{{token}}/{name}", _endpoint(answer), methods=["POST"])
    for name, answer in (
        ("frames", _frames),
        ("preview", _preview),
        ("page", _page),
        ("record", _record),
    )
]
