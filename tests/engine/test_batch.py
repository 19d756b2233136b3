import multiprocessing
import threading
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

from bandits import Batch, InputError, Problem, generate, preset, simulate, trace
from bandits.algorithms import ALGORITHMS
from bandits.engine.batch import checkpoints
from bandits.engine.cost import expected_seconds
from tests.engine.cases import IN_EACH_FAMILY, PAPER


def assert_same_batch(one, other):
    assert np.array_equal(one.times, other.times)
    assert np.array_equal(one.regret, other.regret)
    assert np.array_equal(one.pulls, other.pulls)


@pytest.mark.parametrize("family", IN_EACH_FAMILY)
@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.grid
def test_each_row_is_exactly_its_trace(name, family):
    problem = IN_EACH_FAMILY[family]
    batch = simulate(problem, name, 3000, 7, seed=11, workers=2, first_run=40)
    for row in range(7):
        run = trace(problem, name, 3000, seed=11, run=40 + row)
        assert np.array_equal(batch.regret[row], run.regret[batch.times - 1])
        assert np.array_equal(batch.pulls[row], np.bincount(run.arms, minlength=9))
    np.testing.assert_allclose(batch.regret[:, -1], batch.pulls @ problem.gaps, rtol=1e-12)


def test_any_workers_give_the_same_batch():
    alone = simulate(PAPER, "uts", 2000, 37, workers=1)
    for workers in (None, 2, 5, 100):
        assert_same_batch(simulate(PAPER, "uts", 2000, 37, workers=workers), alone)
    with ThreadPoolExecutor(3) as pool:
        assert_same_batch(simulate(PAPER, "uts", 2000, 37, workers=pool), alone)
        assert_same_batch(simulate(PAPER, "uts", 2000, 37, executor=pool), alone)


@pytest.mark.slow
def test_a_process_pool_gives_the_same_batch():
    problem, options = IN_EACH_FAMILY["poisson"], {"settings": {"c": 3}, "seed": 2}
    alone = simulate(problem, "osub", 20_000, 40, workers=1, **options)
    shares = []
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        batch = simulate(
            problem, "osub", 20_000, 40, executor=pool, progress=shares.append, **options
        )
    assert_same_batch(batch, alone)
    assert shares[-1] == 1


def test_more_runs_extend_a_batch_and_a_longer_horizon_extends_its_runs():
    small, large = simulate(PAPER, horizon=1000, runs=10), simulate(PAPER, horizon=10_000, runs=30)
    assert np.array_equal(small.regret[:, -1], large.regret[:10, large.times == 1000].ravel())


def test_batches_of_consecutive_runs_join():
    parts = [simulate(PAPER, runs=runs, first_run=first) for first, runs in ((3, 9), (0, 3))]
    joined = Batch.join(parts)
    assert_same_batch(joined, simulate(PAPER, runs=12))
    assert (joined.first_run, joined.runs) == (0, 12)
    with pytest.raises(InputError, match="ends with run 2 and the next starts with run 4"):
        Batch.join([parts[1], simulate(PAPER, runs=1, first_run=4)])
    with pytest.raises(InputError, match="differ in seed"):
        Batch.join([parts[1], simulate(PAPER, runs=1, first_run=3, seed=1)])
    with pytest.raises(InputError, match="no batches"):
        Batch.join([])


@pytest.mark.parametrize("horizon", [1, 2, 9, 99, 101, 12_345, 10**6, 10**12])
def test_checkpoints_are_close_on_both_axes(horizon):
    times = checkpoints(horizon)
    steps = np.diff(times)
    assert (times[0], times[-1]) == (1, horizon) and len(times) <= 340
    assert (steps > 0).all() and (steps <= horizon / 100 + 1).all()
    assert (steps <= 0.13 * times[:-1] + 1).all()
    assert {10**power for power in range(len(str(horizon)))} <= set(times.tolist())


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_single_arm_and_a_horizon_within_the_first_round(name):
    lone = simulate(Problem([0.3]), name, 5000, 6)
    assert (lone.pulls == 5000).all() and not lone.regret.any()
    short = simulate(PAPER, name, 3, 2)
    assert short.pulls.tolist() == [[1, 1, 1, 0, 0, 0, 0, 0, 0]] * 2
    np.testing.assert_allclose(short.regret, [[0.2, 0.35, 0.45]] * 2)


def test_memory_does_not_grow_with_the_horizon():
    simulate(PAPER, horizon=100_000, runs=4)
    tracemalloc.start()
    simulate(PAPER, horizon=20_000_000, runs=4)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 500_000


@pytest.mark.parametrize("workers", [1, 2])
def test_progress_rises_to_1_on_the_calling_thread(workers):
    calls = []

    def progress(share):
        calls.append((share, threading.current_thread()))

    simulate(PAPER, "uts", 20_000, 50, workers=workers, progress=progress)
    shares = [share for share, _ in calls]
    assert len(shares) > 2 and shares == sorted(shares) and shares[-1] == 1
    assert {thread for _, thread in calls} == {threading.current_thread()}


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("name", ["imed-ub", "ts"])
def test_raising_in_progress_stops_even_one_endless_run(name, workers):
    def stop_once_started(share):
        if share > 0:
            raise KeyboardInterrupt(share)

    slow = Problem([9e5, 1e6], family="poisson")  # hours of work
    with pytest.raises(KeyboardInterrupt) as stop:
        simulate(slow, name, 10**10, 4, workers=workers, progress=stop_once_started)
    assert stop.value.args[0] < 0.01
    deadline = time.monotonic() + 60
    for thread in threading.enumerate():
        if thread.name.startswith("simulate"):
            thread.join(deadline - time.monotonic())
            assert not thread.is_alive()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"problem": [0.1, 0.2]}, "must be a Problem"),
        ({"algorithm": "exp3"}, "Unknown algorithm “exp3”"),
        ({"horizon": 0}, "horizon must be a whole number"),
        ({"horizon": 10**11}, "Lower the horizon, or leap"),
        ({"horizon": 10**13, "leap": True}, "horizon must be a whole number"),
        ({"runs": 2.5}, "runs must be a whole number"),
        ({"runs": True}, "runs must be a whole number"),
        (
            {"runs": 10**6, "horizon": 10**9},
            "Lower the runs to 10,000 or the horizon to 10,000,000",
        ),
        ({"problem": generate("path", 2000), "runs": 10**6}, "GB. Lower the runs to"),
        ({"seed": -1}, "seed must be"),
        ({"first_run": 2**63 - 1}, "first_run must be"),
        ({"workers": 0}, "workers must be"),
        ({"executor": "threads"}, "executor must be"),
        ({"algorithm": "osub", "leap": True}, "OSUB cannot leap"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        simulate(**{"problem": PAPER} | arguments)


def test_a_batch_says_what_it_is():
    batch = simulate(PAPER, " OSUB ", 1e3, 2, seed=4, settings={"c": 3})
    assert (batch.algorithm, batch.label, batch.horizon) == ("osub", "OSUB (c = 3)", 1000)
    assert not batch.leapt and not batch.regret.flags.writeable
    assert repr(batch) == "<Batch of osub: 2 runs of 1,000 pulls, seed 4>"


def test_the_expected_wait_follows_the_work():
    def wait(problem=PAPER, name="imed-ub", horizon=10_000, runs=500):
        return expected_seconds(problem, name, horizon, runs, workers=1)

    assert wait(runs=1000) == pytest.approx(2 * wait())
    assert wait() < wait(horizon=10**6) < 50 * wait()  # shortcuts pay off more and more
    assert wait() < wait(name="uts") < wait(name="ts") < wait(preset("line-129"), "ts")
    for problem in (Problem([0.5]), Problem([0.5, 0.5]), Problem([0.0, 1.0]), preset("trap")):
        assert all(0 < wait(problem, name) < 60 for name in ALGORITHMS)
