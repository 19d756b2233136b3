"""The teacher's page. Its tab keeps the game's key, and hands it back after a reload."""

from functools import partial
from typing import Any

import streamlit as st

from bandits.errors import InputError
from bandits.game.chart import NAMED, results_chart
from bandits.game.rules import MAX_PULLS, Game, check_playable
from bandits.game.scenes import game_scene
from bandits.player.bundle import PACKAGE
from bandits.ui.game.invitation import invitations
from bandits.ui.game.routes import SHEETS, games
from bandits.ui.shell import figures, session
from bandits.ui.shell.components import mount


def show() -> None:
    st.html(PACKAGE / "ui/game/assets/page.css")
    game = _current()
    if game and game.phase == "revealed":
        game.reveal()  # another run of this page may still be working out the results
    if game and game.results:
        room, figure = st.columns(2, gap="medium")
        with figure:  # first, since the room is told whether it was exported
            chart = results_chart(game.problem, game.seed, game.horizon, game.results)
            note_export = partial(setattr, game, "is_exported", True)
            figures.show(chart, seed=game.seed, fills_screen=True, on_export=note_export)
        with room:
            _mount(game)
    else:
        _mount(game)


def _current() -> Game | None:
    """This tab's game, unless it has expired."""
    game: Game | None = st.session_state.get("game")
    try:
        return game and games.find_for_teacher(game.code, game.key, games.id)
    except InputError as error:
        st.session_state.update(game=None, game_message=str(error))
        return None


def _mount(game: Game | None) -> None:
    problem, obstacle = session.current().problem, ""
    try:
        check_playable(problem)
    except InputError as error:
        obstacle = str(error)
    mount(
        "ui/game/assets/projector.js",
        key="projector",
        sheets=(*SHEETS, "ui/game/assets/projector.css"),
        data={
            "name": problem.name,
            "arms": len(problem.names),
            "maxPulls": MAX_PULLS,
            "obstacle": obstacle,
            "message": st.session_state.get("game_message", ""),
            "answered": st.session_state.get("game_command", ""),
            "game": game and _described(game),
        },
        on={"command": _obey},
    )


def _described(game: Game) -> dict[str, Any]:
    best = (game.results or [])[:NAMED]
    return {
        "ticket": {"code": game.code, "key": game.key, "registry": games.id},
        "round": game.round,
        "phase": game.phase,
        "isExported": game.is_exported,
        "horizon": game.horizon,
        "isUnimodal": game.problem.is_unimodal,
        "scene": game_scene(game.problem, truth=game.phase == "revealed"),
        "best": [
            {"rank": r.rank, "nickname": r.nickname, "regret": r.regret, "pulls": sum(r.pulls)}
            for r in best
        ],
        **invitations(game.code, st.context.url or ""),
    }


def _obey(command: dict[str, Any]) -> None:
    """A tab sends a command until it is answered, so obeying one twice must change nothing."""
    state = st.session_state
    current = _current()
    state.update(game_message="", game_command=command["id"])
    name, problem = command["name"], session.current().problem
    try:
        if name == "open":
            move_peak = bool(command["movePeak"])
            state["game"] = current or games.open(problem, command["pulls"], move_peak=move_peak)
            return
        state["game"] = None
        state["game"] = game = games.find_for_teacher(
            str(command["code"]), str(command["key"]), command["registry"]
        )
        if name == "resume" or command.get("round", game.round) != game.round:
            return
        if name == "start":
            game.start()
        elif name == "reveal":
            game.reveal()
        elif name == "again":
            move_peak = bool(command["movePeak"])
            state["game"] = games.next_round(game, problem, command["pulls"], move_peak=move_peak)
        elif name == "end":
            games.end(game)
            state["game"] = None
    except InputError as error:
        state["game_message"] = "" if name == "end" else str(error)
