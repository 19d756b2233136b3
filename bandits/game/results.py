"""How each player did, beside algorithms that met the same rewards."""

from collections.abc import Sequence
from dataclasses import dataclass

from bandits.engine.trace import trace
from bandits.jit import uncompiled
from bandits.problem import Problem

RIVALS = ("greedy", "ucb", "imed-ub")


@dataclass(frozen=True)
class PlayerResult:
    nickname: str
    run: int
    pulls: tuple[int, ...]  # of each arm
    regret: float
    rivals: dict[str, float]  # each one's regret after as many pulls
    rank: int | None  # from 1, and shared on a tie


def results_of(
    problem: Problem, seed: int, players: Sequence[tuple[str, tuple[int, ...]]]
) -> list[PlayerResult]:
    """The results, best first, of those who pulled at all. `players[run]` is a name and its pulls.

    Fewer pulls mean less regret, so only those who made the most pulls are ranked.
    """
    most = max((sum(pulls) for _, pulls in players), default=0)
    # Rounded, so that two arms whose gaps differ only by rounding give a tie.
    regrets = [float(f"{problem.gaps @ pulls:.13g}") for _, pulls in players]
    ranked = sorted(r for r, (_, pulls) in zip(regrets, players, strict=True) if sum(pulls) == most)
    results = [
        PlayerResult(
            nickname,
            run,
            pulls,
            regrets[run],
            _rival_regrets(problem, made, seed, run),
            ranked.index(regrets[run]) + 1 if made == most else None,
        )
        for run, (nickname, pulls) in enumerate(players)
        if (made := sum(pulls))
    ]
    return sorted(results, key=lambda result: (result.rank is None, result.regret))


def _rival_regrets(problem: Problem, pulls: int, seed: int, run: int) -> dict[str, float]:
    with uncompiled():  # a room is waiting, and these runs take less time than compiling would
        return {name: float(trace(problem, name, pulls, seed, run).regret[-1]) for name in RIVALS}
