"""One round of a game: who has joined, what they have pulled, and what each side may know of it."""

import random
import re
import secrets
import threading
import time
from collections.abc import Callable, KeysView
from dataclasses import dataclass
from typing import Any, Literal

from bandits.engine.environment import Environment
from bandits.errors import InputError, whole_number
from bandits.game.nicknames import nicknames
from bandits.game.results import PlayerResult, results_of
from bandits.peak import with_moved_peak
from bandits.problem import Problem

MAX_ARMS = 20
MAX_PULLS = 200
MAX_PLAYERS = 500
TAPS_A_SECOND = 10
TAPS_IN_A_BURST = 20

_SEEDS = 10**9


@dataclass
class Participant:
    """A player's rewards are those of the run with their number."""

    nickname: str
    run: int
    environment: Environment
    pulls: list[int]
    sums: list[float]
    last_arm: int = -1
    last_reward: float = 0.0
    busy_until: float = 0.0  # when their taps so far would end, at the fastest pace allowed


def check_playable(problem: Problem) -> None:
    if len(problem.names) > MAX_ARMS:
        raise InputError(
            f"A game takes up to {MAX_ARMS} arms, and this problem has {len(problem.names):,}. "
            "Choose a smaller one on Live or Draw."
        )


class Game:
    """Safe to call from several threads. The teacher's `key` and the players' tokens are secret.

    The round after `previous` has the same key, and its players keep their nicknames.
    """

    def __init__(
        self,
        code: str,
        problem: Problem,
        horizon: int,
        *,
        move_peak: bool = True,
        previous: "Game | None" = None,
        seed: int | None = None,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        check_playable(problem)
        self.code = code
        self.key: str = previous.key if previous else secrets.token_urlsafe(16)
        self.round: int = previous.round + 1 if previous else 1
        self.horizon = whole_number("The number of pulls", horizon, 1, MAX_PULLS)
        self.seed = secrets.randbelow(_SEEDS) if seed is None else seed
        self.problem = with_moved_peak(problem, random.Random(self.seed)) if move_peak else problem
        self.phase: Literal["waiting", "playing", "revealed"] = "waiting"
        self.results: list[PlayerResult] | None = None
        self.is_exported = False
        self._nicknames: list[str] = previous._nicknames if previous else nicknames(MAX_PLAYERS)
        self._arrivals: dict[str, int] = dict(previous._arrivals) if previous else {}  # by token
        self._players: dict[str, Participant] = {}
        self._clock = clock
        self._lock, self._revealing = threading.Lock(), threading.Lock()

    @property
    def tokens(self) -> KeysView[str]:
        """Those of this round's players."""
        return self._players.keys()

    def join(self, token: str | None = None) -> str:
        """Admit a player, and return their token. A join that is sent twice admits one."""
        token, arms = token or secrets.token_urlsafe(16), len(self.problem.names)
        if not re.fullmatch(r"[\w-]{16,64}", token, re.ASCII):
            raise InputError("This browser’s ticket is damaged. Reload the page to get another.")
        with self._lock:
            if token not in self._arrivals:
                if self.phase == "revealed":
                    raise InputError("This game is over. Its results are on the projector.")
                if len(self._arrivals) >= MAX_PLAYERS:
                    raise InputError(f"This room is full: it takes {MAX_PLAYERS} players.")
                self._arrivals[token] = len(self._arrivals)
            if token not in self._players:
                nickname, run = self._nicknames[self._arrivals[token]], len(self._players)
                environment = Environment(self.problem, self.seed, run)
                self._players[token] = Participant(
                    nickname, run, environment, [0] * arms, [0.0] * arms
                )
        return token

    def start(self) -> None:
        with self._lock:
            if self.phase == "waiting":
                self.phase = "playing"

    def pull(self, token: str, arm: object, made: object) -> None:
        """Pull an arm, if `made` is how many pulls the player has made and the rules allow it.

        So a tap that is sent twice counts once. One that comes too fast is to be sent again.
        """
        player = self._player(token)
        arm = whole_number("The arm", arm, 0, len(player.pulls) - 1)
        with self._lock:
            now = self._clock()
            busy_until = max(player.busy_until, now) + 1 / TAPS_A_SECOND
            is_too_fast = (busy_until - now) * TAPS_A_SECOND > TAPS_IN_A_BURST + 0.5
            is_next = made == sum(player.pulls) < self.horizon
            if self.phase == "playing" and is_next and not is_too_fast:
                player.busy_until = busy_until
                player.last_arm, player.last_reward = arm, player.environment.pull(arm)
                player.pulls[arm] += 1
                player.sums[arm] += player.last_reward

    def reveal(self) -> None:
        """Stop the play, and work out `results`, or wait for the thread that is doing so."""
        with self._lock:
            self.phase = "revealed"
            players = [(player.nickname, tuple(player.pulls)) for player in self._players.values()]
        with self._revealing:
            if self.results is None:
                self.results = results_of(self.problem, self.seed, players)

    def result_of(self, token: str) -> PlayerResult | None:
        run = self._player(token).run
        return next((result for result in self.results or () if result.run == run), None)

    def player_state(self, token: str) -> dict[str, Any]:
        """One player's own pulls and rewards, and nothing of the means or of other players."""
        player = self._player(token)
        with self._lock:
            return {
                "round": self.round,
                "phase": self.phase,
                "nickname": player.nickname,
                "left": self.horizon - sum(player.pulls),
                "pulls": list(player.pulls),
                "sums": list(player.sums),
                "last": player.last_arm,
                "reward": player.last_reward,
            }

    def room_state(self) -> dict[str, Any]:
        """Each player's count of pulls, and the room's of each arm. Rewards wait for the reveal."""
        arms = range(len(self.problem.names))
        with self._lock:
            players = self._players.values()
            state: dict[str, Any] = {
                "round": self.round,
                "phase": self.phase,
                "players": [(player.nickname, sum(player.pulls)) for player in players],
                "pulls": [sum(player.pulls[arm] for player in players) for arm in arms],
            }
            if self.phase == "revealed":
                state["sums"] = [sum(player.sums[arm] for player in players) for arm in arms]
        return state

    def _player(self, token: str) -> Participant:
        if token not in self._players:
            raise InputError("You are not a player of this game. Reload the page to join it.")
        return self._players[token]
