"""The player's own requests."""

import json

import pytest
from starlette.requests import Request

from bandits.set_up import SetUp
from bandits.stage import runs
from bandits.ui.live import routes
from tests.ui.event_loop import run_async

SPEC = runs.RunSpec(SetUp(horizon=200))


def post(part, body, token=SPEC.token):
    async def receive():
        return {"type": "http.request", "body": body.encode()}

    runs.register(SPEC)
    route = next(route for route in routes.ROUTES if route.path.endswith(part))
    request = Request({"type": "http", "path_params": {"token": token}}, receive)
    return run_async(route.endpoint(request))


def test_frames_go_only_to_someone_who_knows_the_token():
    body = json.dumps({"steps": [5, 200]})
    assert (post("frames", body).status_code, post("frames", body, "x").status_code) == (200, 204)


@pytest.mark.parametrize(
    ("part", "body"),
    [
        ("frames", "{"),
        ("frames", "[]"),
        ("frames", "[" * 100_000),
        ("frames", '{"steps": [201]}'),
        ("frames", '{"steps": ["1"]}'),
        ("frames", json.dumps({"steps": [1] * 5000})),
        ("preview", '{"step": 1, "edits": [{"arm": 9, "value": 0.5}]}'),
        ("preview", '{"step": 1, "edits": [{"arm": 0, "value": 2}]}'),
        ("preview", '{"step": 1, "edits": [{"shape": [], "value": 2}]}'),
        ("preview", '{"step": 1, "edits": [3]}'),
        ("page", '{"step": 1, "view": NaN}'),
        ("preview", '{"step": 1, "edits": [{"algorithm": "osub", "setting": "c", "value": -1}]}'),
        ("pdf", '{"picture": 3}'),
        ("pdf", '{"picture": "<svg"}'),
    ],
    ids=range(14),
)
def test_a_faulty_request_is_refused(part, body):
    assert post(part, body).status_code == 400


def test_a_page_that_takes_too_long_is_given_up_with_a_way_out(monkeypatch):
    monkeypatch.setattr("bandits.stage.exports._PAGE_SECONDS", 0.0)
    monkeypatch.setattr("bandits.player.frames._CELLS_AT_ONCE", 100)
    SPEC.build()
    answer = post("page", '{"step": 1}')
    assert answer.status_code == 400 and b"unimodal-bandits export" in answer.body


def test_a_huge_request_is_refused():
    assert post("frames", " " * 400_000).status_code == 413
