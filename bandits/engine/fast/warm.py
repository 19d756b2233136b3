"""Gets the compiled kernels ready before anybody waits for them."""

from collections.abc import Callable, Iterable

from bandits.algorithms import ALGORITHMS, algorithm_named
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.formulas import formula
from bandits.algorithms.windows import windowed
from bandits.engine import leaping
from bandits.engine.batch import simulate
from bandits.engine.fast.compiler import Compiler
from bandits.engine.fast.kernels import replay_window, score_kernel
from bandits.engine.fast.runner import kernel_for
from bandits.engine.fast.schedule import draw_all
from bandits.engine.results import new_decisions
from bandits.engine.trace import fill_leaders, trace
from bandits.jit import compiling_elsewhere, eagerly, uncompiled
from bandits.problem import Problem

# One kernel serves every graph and family, but payoffs and windows take no shortcuts.
_PLAIN = Problem([0.4, 0.6])
_WITH_PAYOFFS = Problem.from_payoffs([1, 2], [0.4, 0.6])

_compilers: list[Compiler] = []
_preferred: list[tuple[Algorithm, Problem]] = []


def warm_up(before: Callable[[], None] = lambda: None) -> None:
    """Load or compile every kernel, IMED-UB's first. Call it on a daemon thread.

    A kernel that another thread needs meanwhile waits only for the one in hand. That holds
    from the start, while `before` runs.
    """
    first, *others = ALGORITHMS.values()
    algorithms = [first, formula("N"), *others]  # one kernel serves every formula
    compiler = Compiler()
    _compilers.append(compiler)
    try:
        with compiling_elsewhere(compiler.fill_cache), eagerly():
            with uncompiled():
                before()
            for problem in (_PLAIN, _WITH_PAYOFFS):
                for algorithm in algorithms:
                    _prepare_preferred()
                    prepare(algorithm, problem)
                    compiler.urgent = False
                leaping.warm_up()
            prepare(windowed(first, 1))
            fill_leaders(trace(_PLAIN, first, horizon=1), new_decisions(2), 1)
    finally:
        _compilers.remove(compiler)
        compiler.close()


def prefer(algorithms: Iterable[object], problem: Problem | None = None) -> None:
    """Have `warm_up` compile these next, because an open page needs them."""
    sample = _PLAIN if problem is None or problem.payoffs is None else _WITH_PAYOFFS
    wanted = map(algorithm_named, algorithms)
    _preferred[:] = [(algorithm, sample) for algorithm in wanted if not algorithm.is_policy]


def _prepare_preferred() -> None:
    """Only what batches need, which is the greater part of what traces need."""
    while late := [pair for pair in _preferred if not kernel_for(*pair).is_compiled]:
        algorithm, problem = late[0]
        simulate(problem, algorithm, horizon=1, runs=1)


def prepare(algorithm: object, problem: Problem = _PLAIN) -> None:
    """Load or compile what this algorithm's traces and batches need."""
    with eagerly():
        trace(problem, algorithm, horizon=2).at(1)


def is_ready(algorithm: object = "imed-ub", problem: Problem | None = None) -> bool:
    """Whether this algorithm's batches run at full speed with no wait."""
    definition = algorithm_named(algorithm)
    return definition.is_policy or kernel_for(definition, problem).is_compiled


def is_compiling(algorithm: object = "imed-ub", problem: Problem | None = None) -> bool:
    """Whether this algorithm's traces wait on the compiler, as they do only on a first start."""
    definition = algorithm_named(algorithm)
    kernels = [kernel_for(definition, problem), score_kernel(definition.score), draw_all]
    kernels += [replay_window] if definition.window else []
    if not _compilers or definition.is_policy or all(kernel.is_compiled for kernel in kernels):
        return False
    return any(compiler.has_started for compiler in _compilers) or not kernels[0].seems_cached
