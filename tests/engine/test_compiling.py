"""The disk cache, and compiling in another process. A toy kernel keeps these quick."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from bandits.algorithms import ALGORITHMS
from bandits.engine.fast.warm import is_ready, warm_up

pytestmark = pytest.mark.slow

HELPER = """
from bandits.jit import jitable
FACTOR = {factor}
UNUSED = {unused}

@jitable
def scale(x):
    return FACTOR * x
"""
KERNEL = """
from bandits.jit import Kernel
from toy_helper import scale

def _toy(x):
    return scale(x) + 1

toy = Kernel(_toy, "toy")
"""
HERE = "print(toy(10), 'loaded' if toy._compiled.stats.cache_hits else 'compiled')"
ELSEWHERE = f"""
from bandits.engine.fast.compiler import Compiler
from bandits.jit import compiling_elsewhere
compiler = Compiler()
with compiling_elsewhere(compiler.fill_cache):
    {HERE}
print('asked' if compiler._process else 'unasked')
compiler.close()
"""


@pytest.fixture
def start(tmp_path):
    """Runs a script in a new process, beside the toy kernel and a helper in another file."""
    (tmp_path / "toy_kernel.py").write_text(KERNEL)

    def run(script, factor=2, unused=0, **variables):
        (tmp_path / "toy_helper.py").write_text(HELPER.format(factor=factor, unused=unused))
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join([str(tmp_path), str(Path(__file__).parents[2])]),
            "PYTHONDONTWRITEBYTECODE": "1",
            "NUMBA_CACHE_DIR": str(tmp_path / "cache"),
        }
        command = [sys.executable, "-c", f"from toy_kernel import toy\n{script}"]
        done = subprocess.run(command, env=environment | variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.split()

    return run


@pytest.mark.extended
def test_only_a_change_that_the_kernel_can_reach_compiles_it_again(start):
    assert start(HERE) == ["21", "compiled"]
    assert start(HERE, unused=1) == ["21", "loaded"]
    assert start(HERE, factor=3) == ["31", "compiled"]


@pytest.mark.parametrize("place", ["chosen", "beside the source", "the user's"])
@pytest.mark.extended
def test_a_start_knows_without_numba_whether_it_will_compile(start, tmp_path, place):
    ask = "import sys; print(toy.seems_cached, 'numba' in sys.modules)\n"
    variables = dict.fromkeys(["XDG_CACHE_HOME", "HOME"], str(tmp_path / "home"))
    if place != "chosen":
        variables["NUMBA_CACHE_DIR"] = ""
    if place == "the user's":
        (tmp_path / "__pycache__").touch()
    assert start(ask + HERE, **variables) == ["False", "False", "21", "compiled"]
    assert start(ask, **variables) == ["True", "False"]
    assert start(ask, factor=3, **variables) == ["False", "False"]


def test_a_first_start_compiles_elsewhere_and_the_next_starts_no_process(start):
    assert start(ELSEWHERE) == ["21", "loaded", "asked"]
    assert start(ELSEWHERE) == ["21", "loaded", "unasked"]


@pytest.mark.extended
def test_it_also_does_so_when_no_cache_can_be_written(start, tmp_path):
    # A file stands where each folder would be, which stops even an administrator.
    blocked = tmp_path / "__pycache__"
    blocked.touch()
    homes = dict.fromkeys(["NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"], str(blocked))
    assert start(ELSEWHERE, **homes) == ["21", "loaded", "asked"]


@pytest.mark.extended
def test_it_compiles_here_if_the_other_process_cannot_start(start):
    script = "import sys; sys.executable = 'no-such-python'\n" + ELSEWHERE
    assert start(script) == ["21", "compiled", "unasked"]


@pytest.mark.parametrize("ending", ["nbc", "nbi"])
@pytest.mark.extended
def test_a_damaged_cache_heals(start, tmp_path, ending):
    start(HERE)
    for file in (tmp_path / "cache").rglob(f"*.{ending}"):
        file.write_bytes(file.read_bytes()[:100])
    assert start(ELSEWHERE) == ["21", "loaded", "asked"]
    assert start(HERE) == ["21", "loaded"]


def test_little_work_does_not_load_the_compiler(start):
    script = "import sys, bandits; bandits.trace(bandits.preset('paper'), horizon=500).at(9)\n"
    assert start(script + "print('numba' in sys.modules)") == ["False"]


def test_without_numba_everything_runs_as_python_and_in_slices(start):
    script = """
import sys; sys.modules["numba"] = None
from bandits import Problem, windowed
from bandits.engine.trace import trace_in_slices
slices = trace_in_slices(Problem([0, 1]), windowed("greedy", 9), 2000, changes={1000: [1, 0]})
try:
    while 0 < next(slices) <= 1: pass
except StopIteration as finished:
    print(toy(10), finished.value.regret[999], finished.value.at(1000).remembered[1])
"""
    assert start(script) == ["21", "1.0", "9"]


def test_warming_up_makes_every_algorithm_ready():
    warm_up()
    assert all(map(is_ready, ALGORITHMS))
