"""Plays runs with the quickest kernel that gives the algorithm's own pulls."""

from collections.abc import Iterator
from time import perf_counter

from bandits.algorithms.definition import Algorithm
from bandits.algorithms.forgetting import new_window
from bandits.algorithms.learning import new_state
from bandits.algorithms.windows import acting_window
from bandits.engine.fast.derivation import derived_from
from bandits.engine.fast.kernels import plain_kernel
from bandits.engine.fast.schedule import new_schedule
from bandits.engine.fast.shortcuts import SHORTCUTS
from bandits.engine.fast.shortcuts.loop import shortcut_kernel
from bandits.engine.fast.streams import new_streams
from bandits.engine.fast.tally import Cursor
from bandits.engine.request import PlayRequest
from bandits.engine.results import Decisions, Results
from bandits.jit import Kernel
from bandits.problem import Problem

# Between slices, work reports its progress and can be stopped.
_SECONDS_A_SLICE = 0.02
_FIRST_EFFORT = 20_000  # counted in scores and pulls


def has_shortcuts(algorithm: Algorithm, problem: Problem | None = None) -> bool:
    is_plain = not algorithm.window and (problem is None or problem.payoffs is None)
    return is_plain and derived_from(algorithm) in SHORTCUTS


def origin_of(algorithm: Algorithm, problem: Problem) -> float:
    """What is taken off every reward, for precision, where that is known to change no pull."""
    return problem.law.origin(problem.means) if derived_from(algorithm) else 0.0


def kernel_for(algorithm: Algorithm, problem: Problem | None, shortcuts: bool = True) -> Kernel:
    if shortcuts and has_shortcuts(algorithm, problem):
        chosen = SHORTCUTS[derived_from(algorithm)]
        return shortcut_kernel(algorithm.step, algorithm.score, algorithm.after_pull, chosen)
    return plain_kernel(algorithm.step, algorithm.after_pull)


def play_compiled(
    request: PlayRequest, results: Results, decisions: Decisions, shortcuts: bool
) -> Iterator[float]:
    """Play one run for each row of the results, in slices. It yields the share done after each."""
    world, algorithm, settings, _, seed, first_run = request
    problem, runs, horizon = world.problem, len(results.regret), int(results.times[-1])
    schedule = new_schedule(world, is_shifted=bool(derived_from(algorithm)))
    streams, state = new_streams(problem, 0.0), new_state(problem, algorithm.packed(settings))
    size = acting_window(algorithm, horizon) or 0
    window = new_window(size, len(problem.names) if size else 0, size)
    fixed = schedule, streams, state, window, seed, first_run, results, decisions
    width = problem.degree + 1 if algorithm.uses_graph else len(problem.names)
    work = runs * horizon * max(1, width / 3)
    kernel = kernel_for(algorithm, problem, shortcuts)
    cursor = Cursor(0, 0, 0, 0.0, 0)
    effort = _FIRST_EFFORT if kernel.is_compiled else _FIRST_EFFORT // 20
    while cursor.row < runs:
        started = perf_counter()
        is_sound, (row, t, checkpoint, regret, best) = kernel(*fixed, cursor, effort, work=work)
        cursor, work = Cursor(int(row), int(t), int(checkpoint), float(regret), int(best)), 0
        if not is_sound:
            if cursor.t == len(decisions.arms) - 1:  # a trace's last step only tells who leads
                break
            raise algorithm.failure(state, cursor.t, problem.names)
        effort = 1 + int(effort * _SECONDS_A_SLICE / (perf_counter() - started + 1e-3))
        yield (cursor.row + cursor.t / horizon) / runs
