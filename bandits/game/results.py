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
    rank: int  # from 1, and shared on a tie


def results_of(
    problem: Problem, seed: int, players: Sequence[tuple[str, tuple[int, ...]]]
) -> list[PlayerResult]:
    """The results, best first, of those who pulled at all. `players[run]` is a name and its pulls.

    Stopping early must neither win nor shut a player out. So for the ranking, each pull that a
    player is short of the most counts as a pull of an arm at random.
    """
    most = max((sum(pulls) for _, pulls in players), default=0)
    played = {run: pulls for run, (_, pulls) in enumerate(players) if sum(pulls)}
    regrets = {run: _rounded(float(problem.gaps @ pulls)) for run, pulls in played.items()}
    scores = {
        run: _rounded(float(problem.gaps @ pulls) + (most - sum(pulls)) * problem.gaps.mean())
        for run, pulls in played.items()
    }
    ranked = sorted(scores.values())
    results = [
        PlayerResult(
            players[run][0],
            run,
            pulls,
            regrets[run],
            _rival_regrets(problem, sum(pulls), seed, run),
            ranked.index(scores[run]) + 1,
        )
        for run, pulls in played.items()
    ]
    return sorted(results, key=lambda result: result.rank)


def _rounded(regret: float) -> float:
    """So that two arms whose gaps differ only by rounding give a tie."""
    return float(f"{regret:.13g}")


def _rival_regrets(problem: Problem, pulls: int, seed: int, run: int) -> dict[str, float]:
    with uncompiled():  # a room is waiting, and these runs take less time than compiling would
        return {name: float(trace(problem, name, pulls, seed, run).regret[-1]) for name in RIVALS}
