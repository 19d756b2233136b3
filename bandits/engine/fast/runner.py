"""Plays runs with the quickest kernel that gives the algorithm's own pulls."""

from collections.abc import Mapping
from time import perf_counter

from bandits.algorithms.definition import Algorithm
from bandits.algorithms.learning import new_state
from bandits.algorithms.state import State
from bandits.engine.fast.derivation import derived_from
from bandits.engine.fast.kernels import plain_kernel
from bandits.engine.fast.shortcuts import SHORTCUTS
from bandits.engine.fast.shortcuts.loop import shortcut_kernel
from bandits.engine.fast.streams import Streams, new_streams
from bandits.engine.fast.tally import Place
from bandits.engine.results import Decisions, Progress, Results
from bandits.jit import Kernel
from bandits.problem import Problem

# Between slices, work reports its progress and can be stopped.
_SECONDS_A_SLICE = 0.02
_FIRST_EFFORT = 20_000  # counted in scores and pulls


def has_shortcuts(algorithm: Algorithm, problem: Problem | None = None) -> bool:
    return (problem is None or problem.payoffs is None) and derived_from(algorithm) in SHORTCUTS


def origin_of(algorithm: Algorithm, problem: Problem) -> float:
    """What is taken off every reward, for precision, where that is known to change no pull."""
    return problem.law.origin(problem.means) if derived_from(algorithm) else 0.0


def kernel_for(algorithm: Algorithm, problem: Problem | None, shortcuts: bool = True) -> Kernel:
    if shortcuts and has_shortcuts(algorithm, problem):
        chosen = SHORTCUTS[derived_from(algorithm)]
        return shortcut_kernel(algorithm.step, algorithm.score, algorithm.after_pull, chosen)
    return plain_kernel(algorithm.step, algorithm.after_pull)


def play_compiled(
    problem: Problem,
    algorithm: Algorithm,
    settings: Mapping[str, float],
    seed: int,
    first_run: int,
    results: Results,
    decisions: Decisions,
    shortcuts: bool,
    progress: Progress | None,
) -> tuple[Streams, State]:
    """Play one run for each row of the results. Returns the streams and state of the last."""
    streams = new_streams(problem, origin_of(algorithm, problem))
    state = new_state(problem, algorithm.packed(settings))
    runs, horizon = len(results.regret), int(results.times[-1])
    width = problem.degree + 1 if algorithm.uses_graph else len(problem.names)
    work = runs * horizon * max(1, width / 3)
    kernel = kernel_for(algorithm, problem, shortcuts)
    place = Place(0, 0, 0, 0.0, 0)
    effort = _FIRST_EFFORT if kernel.is_compiled else _FIRST_EFFORT // 20
    while place.row < runs:
        started = perf_counter()
        arguments = streams, state, seed, first_run, results, decisions, place, effort
        is_sound, (row, t, checkpoint, regret, best) = kernel(*arguments, work=work)
        place, work = Place(int(row), int(t), int(checkpoint), float(regret), int(best)), 0
        if not is_sound:
            if place.t == len(decisions.arms) - 1:  # a trace's last step only tells who leads
                break
            raise algorithm.failure(state, place.t, problem.names)
        effort = 1 + int(effort * _SECONDS_A_SLICE / (perf_counter() - started + 1e-3))
        if progress:
            progress((place.row + place.t / horizon) / runs)
    return streams, state
