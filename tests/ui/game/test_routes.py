import json

import pytest
from starlette.routing import Router

from bandits import preset
from bandits.ui.game import invitation, routes
from tests.ui.event_loop import run_async


def post(game, name, **body):
    """The route's answer, with no server in between."""
    sent = []

    async def receive():
        return {"type": "http.request", "body": json.dumps(body).encode()}

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "method": "POST", "path": f"/_game/{game.code}/{name}", "headers": []}
    run_async(Router(routes.ROUTES)(scope, receive, send))
    return json.loads(sent[1]["body"]) if sent[0]["status"] == 200 else sent[0]["status"]


@pytest.fixture
def open_game():
    opened = []

    def open_game(problem):
        opened.append(routes.games.open(problem, 5, move_peak=False))
        return opened[-1]

    yield open_game
    for game in opened:
        routes.games.end(game)


@pytest.mark.parametrize("name", ["doses", "prices", "ring"])
def test_a_phone_is_told_the_same_whatever_the_means_until_the_reveal(open_game, name):
    problem = preset(name)
    field = "means" if problem.chances is None else "chances"
    other = problem.replace(**{field: getattr(problem, field)[::-1] * 0.01})
    answers = []
    for game in map(open_game, (problem, other)):
        game.start()
        answer = post(game, "join")
        token = answer.pop("token")
        answer.pop("nickname")
        answers.append(answer)
        assert "scene" not in post(game, "play", token=token, arm=0, made=0)
        game.reveal()
        shown = post(game, "play", token=token)
        assert shown["scene"]["truth"]["means"] == game.problem.means.tolist()
        assert shown["result"]["regret"] == pytest.approx(game.problem.gaps[0])
    assert answers[0] == answers[1] and answers[0]["scene"]["truth"] is None


def test_a_token_resumes_its_player_and_opens_nothing_of_the_teachers(open_game):
    game = open_game(preset("paper"))
    first = post(game, "join")
    assert post(game, "join", token=first["token"], registry=first["registry"]) == first
    assert post(game, "room", key=game.key)["players"] == [[first["nickname"], 0]]
    assert game.key not in json.dumps(first)
    assert "Only the tab" in post(game, "room", key=first["token"])["refusal"]
    assert {post(game, name, key=game.key) for name in ("start", "reveal", "end")} == {404}


def test_a_join_that_is_sent_again_makes_no_second_player(open_game):
    game = open_game(preset("paper"))
    assert post(game, "join", token="a" * 20) == post(game, "join", token="a" * 20)
    assert "damaged" in post(game, "join", token="a" * 2000)["refusal"]
    assert len(post(game, "room", key=game.key)["players"]) == 1


def test_a_tap_from_the_last_round_is_no_pull_in_this_one(open_game):
    token = (first := open_game(preset("paper"))).join()
    game = routes.games.next_round(first, first.problem, 5, move_peak=True)
    game.start()
    post(game, "join", token=token)
    assert post(game, "play", token=token, round=1, arm=0, made=0) == {"isOutdated": True}
    assert post(game, "play", token=token, round=2, arm=0, made=0)["left"] == 4


@pytest.mark.parametrize("value", [None, "", "x", "\ud800", 1.5, [], {"a": 1}])
def test_odd_requests_get_a_sentence(open_game, value):
    game = open_game(preset("paper"))
    game.start()
    token = game.join()
    assert post(game, "play", token=value)["refusal"].endswith(".")
    assert post(game, "room", key=value)["refusal"].endswith(".")
    assert post(game, "play", token=token, arm=value, made=0)["refusal"].endswith(".")
    assert post(game, "play", token=token, arm=0, made=value)["left"] == 5


@pytest.mark.parametrize(
    ("page", "network", "address"),
    [
        ("http://localhost:1/game", [], "localhost:1/join"),
        ("http://localhost:1/a/game", ["http://room.test:1/a"], "room.test:1/a/join"),
        ("https://hub.test/me/proxy/1/game", [], "https://hub.test/me/proxy/1/join"),
    ],
)
def test_the_address_is_one_that_the_room_can_reach(monkeypatch, page, network, address):
    monkeypatch.setattr(invitation.addresses, "network_urls", lambda: network)
    found = invitation.invitations("123456", page)
    (link,) = found["links"]
    assert link["address"] == address and link["url"].endswith(f"{address}?code=123456")
    assert found["isLocalOnly"] == address.startswith("localhost")
