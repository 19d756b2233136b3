"""The games that a server holds, by their codes."""

import secrets
import threading
import time
from collections.abc import Callable

from cachetools import TTLCache

from bandits.errors import InputError, brief
from bandits.game.rules import Game
from bandits.problem import Problem

MAX_GAMES = 50
MAX_ALL_PLAYERS = 2000  # each takes up to 60 kB
EXPIRY_SECONDS = 3600  # after the teacher's tab last asked for the game


class GameRegistry:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self.id = secrets.token_hex(4)  # by which a browser can tell a restarted server
        self._games = TTLCache[str, Game](MAX_GAMES, EXPIRY_SECONDS, clock)
        self._lock = threading.Lock()

    def open(self, problem: Problem, horizon: int, *, move_peak: bool = True) -> Game:
        with self._lock:
            if len(self._games) >= MAX_GAMES:
                raise InputError(
                    f"This server already holds {MAX_GAMES} games. End one, or try again later."
                )
            while (code := str(100_000 + secrets.randbelow(900_000))) in self._games:
                pass
            self._games[code] = game = Game(code, problem, horizon, move_peak=move_peak)
        return game

    def next_round(self, game: Game, problem: Problem, horizon: int, *, move_peak: bool) -> Game:
        """Put a new round in the game's place, under the same code."""
        following = Game(game.code, problem, horizon, move_peak=move_peak, previous=game)
        with self._lock:
            self._games[game.code] = following
        return following

    def join(self, game: Game, token: str | None) -> str:
        with self._lock:
            players = sum(len(each.tokens) for each in self._games.values())
            if players >= MAX_ALL_PLAYERS and token not in game.tokens:
                raise InputError(
                    f"This server is full: its games take {MAX_ALL_PLAYERS:,} players in all."
                )
            return game.join(token)

    def find(self, code: str, registry: object = None) -> Game:
        """`registry` is the `id` that a browser was given with this code, if it has been before."""
        if registry and registry != self.id:
            raise InputError("The server was restarted, and this game did not survive it.")
        with self._lock:
            game = self._games.get(code)
        if game:
            return game
        if registry:
            raise InputError("This game has ended.")
        raise InputError(f"No game has the code {brief(code, 12)}. Check it on the projector.")

    def find_for_teacher(self, code: str, key: str, registry: object = None) -> Game:
        """The game, to whoever holds its key. That puts off its expiry."""
        game = self.find(code, registry)
        if not secrets.compare_digest(key.encode(errors="replace"), game.key.encode()):
            raise InputError("Only the tab that opened this game can run it.")
        with self._lock:
            if self._games.get(code) is game:
                self._games[code] = game
        return game

    def end(self, game: Game) -> None:
        with self._lock:
            self._games.pop(game.code, None)
