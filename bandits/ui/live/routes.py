"""The player's own line to the server. It costs no rerun, so it can keep up with a drag."""

from collections.abc import Callable
from typing import Any

from starlette.routing import Route

from bandits.charts.exports import MAX_PICTURE_SIZE
from bandits.stage import answers, exports
from bandits.stage.header import PREFIX
from bandits.stage.runs import RunSpec, spec_for
from bandits.ui.server.json_routes import json_route

Answer = bytes | dict[str, Any] | None


def _route(name: str, answer: Callable[[RunSpec, dict[str, Any]], Answer], **limit: Any) -> Route:
    def answer_for(asked: dict[str, Any], token: str) -> Answer:
        """With nothing to give, the player falls back on a rerun."""
        spec = spec_for(token)
        return answer(spec, asked) if spec else None

    return json_route(f"{PREFIX}/{{token}}/{name}", answer_for, **limit)


ROUTES = [
    _route("frames", answers.more_frames),
    _route("preview", answers.preview),
    _route("page", exports.html_file),
    _route("record", exports.run_record),
    _route("pdf", exports.pdf_file, max_bytes=MAX_PICTURE_SIZE),
]
