"""Gets the compiled kernels ready before anybody waits for them."""

from collections.abc import Callable

from bandits.algorithms import ALGORITHMS, algorithm_named
from bandits.engine import leaping
from bandits.engine.environment import draw_all
from bandits.engine.fast.compiler import Compiler
from bandits.engine.loop import player
from bandits.engine.trace import scorer, trace
from bandits.jit import Kernel, compiling_elsewhere
from bandits.problem import Problem

_ANY_PROBLEM = Problem([0.4, 0.6])  # one kernel serves every problem and family
_compilers: list[Compiler] = []


def warm_up(before: Callable[[], None] = lambda: None) -> None:
    """Load or compile every kernel, IMED-UB's first. Call it on a daemon thread.

    A kernel that another thread needs meanwhile waits only for the one in hand. That holds
    from the start, while `before` runs.
    """
    first, *others = ALGORITHMS
    compiler = Compiler()
    _compilers.append(compiler)
    try:
        with compiling_elsewhere(compiler.fill_cache):
            before()
            prepare(first)
            compiler.urgent = False
            for name in others:
                prepare(name)
            with Kernel.eagerly():
                leaping.warm_up()
    finally:
        _compilers.remove(compiler)
        compiler.close()


def prepare(algorithm: str) -> None:
    """Load or compile what this algorithm's traces and batches need."""
    with Kernel.eagerly():
        trace(_ANY_PROBLEM, algorithm, horizon=3).at(3)


def is_ready(algorithm: str = "imed-ub") -> bool:
    """Whether this algorithm's traces and batches run at full speed with no wait."""
    name = algorithm_named(algorithm).name
    return player(name).is_compiled and scorer(name).is_compiled and draw_all.is_compiled


def is_compiling(algorithm: str = "imed-ub") -> bool:
    """Whether this algorithm waits on the compiler, as it does only on a first start."""
    if not _compilers or is_ready(algorithm):
        return False
    has_started = any(compiler.has_started for compiler in _compilers)
    return has_started or not player(algorithm_named(algorithm).name).seems_cached
