"""The phones' page, and what phones and the projector ask of the server.

No route starts, reveals or ends a game: that is done on the teacher's page alone.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route

from bandits.algorithms import algorithm_named
from bandits.charts.palette import ALGORITHM_COLOURS
from bandits.errors import InputError
from bandits.game.registry import GameRegistry
from bandits.game.rules import Game
from bandits.game.scenes import game_scene
from bandits.player import bundle
from bandits.ui.server import scripts
from bandits.ui.server.json_routes import json_route

JOIN_PAGE = "join"
SHEETS = ("player/assets/panels.css", "ui/game/assets/game.css")

games = GameRegistry()

Json = dict[str, Any]


def _join(body: Json, code: str) -> Json:
    """Admit a player. A phone makes up its own token, so that it can safely ask again."""
    game = games.find(code, body.get("registry"))
    token = games.join(game, str(body.get("token") or ""))
    scene = game_scene(game.problem, truth=False)
    return {"token": token, "registry": games.id, "scene": scene} | _state(game, token)


def _play(body: Json, code: str) -> Json:
    """A player's state, after a pull if the body names an arm. A new round must first be joined."""
    game, token = games.find(code, body.get("registry")), str(body.get("token"))
    if body.get("round", game.round) != game.round:
        return {"isOutdated": True}
    if "arm" in body:
        game.pull(token, body["arm"], body.get("made"))
    return _state(game, token)


def _room(body: Json, code: str) -> Json:
    return games.find_for_teacher(code, str(body.get("key")), body.get("registry")).room_state()


def _state(game: Game, token: str) -> Json:
    state = game.player_state(token)
    if game.results is None:
        return state
    result = game.result_of(token)
    own = result and {
        "rank": result.rank,
        "ranked": len(game.results),
        "missed": max(sum(other.pulls) for other in game.results) - sum(result.pulls),
        "regret": result.regret,
        "rivals": [
            {"label": algorithm_named(n).label, "colour": ALGORITHM_COLOURS[n], "regret": regret}
            for n, regret in result.rivals.items()
        ],
    }
    return state | {"scene": game_scene(game.problem, truth=True), "result": own}


def _route(name: str, answer: Callable[[Json, str], Json], on_thread: bool = True) -> Route:
    """A refusal is an answer like any other, so that a failed request always means "try again"."""

    def respond(body: Json, code: str) -> Json:
        try:
            return answer(body, code)
        except InputError as error:
            return {"refusal": str(error)}

    return json_route(f"/_game/{{code}}/{name}", respond, on_thread=on_thread)


@cache
def _phone_page() -> str:
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Play with the class</title>
<style>{bundle.styles(*SHEETS, "ui/game/assets/phone.css")}</style>
<script type="module" src=".{scripts.script_path("ui/game/assets/phone.js")}"></script>
</head>
<body><noscript>This game needs JavaScript.</noscript></body>
</html>
"""


def _page(_: Request) -> Response:
    return HTMLResponse(_phone_page(), headers={"Cache-Control": "no-cache"})


ROUTES = [
    Route(f"/{JOIN_PAGE}", _page),
    _route("join", _join),
    _route("play", _play, on_thread=False),  # it takes less time than a change of thread
    _route("room", _room),
]
