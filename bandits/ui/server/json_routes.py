"""Routes that take a JSON object. They cost no rerun, so they can keep up with a drag."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from bandits.errors import InputError

MAX_REQUEST_BYTES = 300_000


def json_route(
    path: str,
    answer: Callable[..., bytes | dict[str, Any] | None],
    max_bytes: int = MAX_REQUEST_BYTES,
    on_thread: bool = True,
) -> Route:
    """A POST route that calls `answer(body, **path_parameters)` on a worker thread.

    An answer that takes microseconds and never blocks is quicker without `on_thread`.

    Bytes are sent as they are, and a dict as JSON. None or a `TimeoutError` gives 204, which means
    "nothing to give". A `ValueError`, such as an `InputError`, gives 400 with its message.
    """

    async def respond(request: Request) -> Response:
        try:
            body = bytearray()
            async for chunk in request.stream():
                body += chunk
                if len(body) > max_bytes:
                    return PlainTextResponse("The request is too large.", 413)
            if not isinstance(asked := json.loads(body), dict):
                raise InputError("The request must be a JSON object.")
            call = partial(answer, asked, **request.path_params)
            content = await run_in_threadpool(call) if on_thread else call()
        except (TimeoutError, ClientDisconnect):
            content = None
        except (ValueError, RecursionError) as error:
            return PlainTextResponse(str(error), 400)
        if content is None:
            return Response(status_code=204)
        if isinstance(content, bytes):
            return Response(content, media_type="application/octet-stream")
        return JSONResponse(content)

    return Route(path, respond, methods=["POST"])
