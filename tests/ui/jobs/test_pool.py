import os
import sys
import threading
import time
from dataclasses import replace

import numpy as np
import pytest

from bandits import InputError, formula, generate, preset, simulate
from bandits.algorithms import policy_file
from bandits.ui.jobs.job import Job
from bandits.ui.jobs.pool import Pool
from bandits.ui.jobs.scheduler import Scheduler
from tests.experiments.policies import FAULTY

PAPER = preset("paper")
SMALL = Job(PAPER, "imed-ub", 2000, 300)
ENDLESS = Job(generate("path", 500), "ts", 10**9, 4)  # one run would take hours
PATIENCE = 120


def finish(pool, jobs, owner="a"):
    pool.submit(owner, jobs)
    pool.wait(owner, PATIENCE)
    work = pool.status(jobs)
    assert work.is_done
    return work.batches


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.fixture
def plays(monkeypatch):
    """Every chunk that has been started, and those that are still being played."""

    class Plays(list):
        def __init__(self):
            self.threads = set()

    log, play = Plays(), Job.play

    def watched(job, runs, progress=None):
        log.append((job, runs))
        log.threads.add(threading.get_native_id())
        try:
            return play(job, runs, progress)
        finally:
            log.threads.remove(threading.get_native_id())

    monkeypatch.setattr(Job, "play", watched)
    return log


def test_chunks_join_into_exactly_the_batch_of_simulate(plays):
    osub = replace(SMALL, algorithm="osub", settings={"c": 3}, seed=5)
    batches = finish(Pool(threads=3), [SMALL, osub])
    assert len(plays) > 2
    wanted = simulate(PAPER, "osub", 2000, 300, 5, settings={"c": 3})
    assert np.array_equal(batches[1].regret, wanted.regret)
    assert np.array_equal(batches[0].pulls, simulate(PAPER, "imed-ub", 2000, 300).pulls)


def test_no_run_is_played_twice_whoever_asks_and_for_however_many(plays):
    pool = Pool()
    pool.submit("a", [SMALL])
    finish(pool, [SMALL], "b")
    assert finish(pool, [replace(SMALL, runs=450)], "c")[0].runs == 450
    assert finish(pool, [replace(SMALL, runs=7)], "d")[0].regret.shape[0] == 7
    assert sorted(run for _, runs in plays for run in runs) == list(range(450))


def test_a_default_setting_is_the_same_job_and_another_value_is_not():
    osub = replace(SMALL, algorithm="osub")
    assert osub.key == replace(osub, settings={"c": 0}).key != replace(osub, settings={"c": 1}).key


@pytest.mark.parametrize("ending", ["new jobs", "dropped", "visitor left"])
def test_work_stops_even_in_the_middle_of_a_run(plays, ending):
    pool, present = Pool(), [True]
    pool.submit("a", [ENDLESS], lambda: present[0])
    eventually(lambda: plays.threads)
    if ending == "new jobs":
        finish(pool, [SMALL])
    elif ending == "dropped":
        pool.cancel("a")
    else:
        present[0] = False
    eventually(lambda: not plays.threads)
    assert pool.status([ENDLESS]).batches == [None]


def test_endless_work_does_not_hold_up_another_visitor(plays):
    pool = Pool(threads=2)
    pool.submit("greedy", [ENDLESS])
    eventually(lambda: len(plays.threads) == 2)
    try:
        if sys.platform == "linux":
            wanted = min(os.nice(0) + 10, 19)
            threads = list(plays.threads)
            eventually(lambda: all(os.getpriority(os.PRIO_PROCESS, t) == wanted for t in threads))
        finish(pool, [SMALL], "modest")
        assert len(plays.threads) == 2
    finally:
        pool.cancel("greedy")


def test_turns_go_round_in_the_order_of_asking():
    scheduler, served = Scheduler(1), []

    def work(name):
        for _ in range(3):
            scheduler.acquire()
            served.append(name)
            time.sleep(0.025)  # longer than a turn
        scheduler.release()

    scheduler.acquire()
    threads = [threading.Thread(target=work, args=(name,), daemon=True) for name in "abc"]
    for waiting, thread in enumerate(threads, 1):
        thread.start()
        eventually(lambda waiting=waiting: len(scheduler._queue) == waiting)
    assert served == []
    scheduler.release()
    for thread in threads:
        thread.join(PATIENCE)
    assert "".join(served) == "abcabcabc"


def test_the_cache_is_bounded_and_forgets_the_oldest_first():
    jobs = [replace(SMALL, horizon=200, runs=100, seed=seed) for seed in range(12)]
    pool = Pool(capacity=500_000)
    for job in jobs:
        finish(pool, [job])
        assert pool.status(jobs[:1]).is_done  # kept in use
        assert pool.size <= 500_000
    assert not pool.status(jobs[1:2]).is_done


def test_too_much_is_refused_at_once_with_what_to_lower(plays):
    huge = Job(generate("path", 5000), "imed-ub", 10_000, 10_000)
    with pytest.raises(InputError, match=r"Lower the runs to 6,\d\d\d"):
        Pool().submit("a", [huge])
    with pytest.raises(InputError, match="other visitors"):
        Pool(capacity=1000).submit("a", [SMALL])
    assert not plays


def test_large_jobs_leave_room_for_small_ones():
    pool = Pool(capacity=3 * ENDLESS.runs * ENDLESS.bytes_a_run)
    try:
        for seed in (0, 1):
            pool.submit(seed, [replace(ENDLESS, seed=seed)])
        with pytest.raises(InputError, match="other visitors"):
            pool.submit(2, [replace(ENDLESS, seed=2)])
        pool.submit("modest", [replace(SMALL, runs=2)])
    finally:
        for owner in (0, 1, "modest"):
            pool.cancel(owner)


def test_a_failure_reaches_the_owner_and_is_then_forgotten(monkeypatch):
    pool = Pool()
    with monkeypatch.context() as patch:
        patch.setattr(Job, "play", lambda *_: 1 / 0)
        pool.submit("a", [SMALL])
        pool.wait("a", PATIENCE)
        with pytest.raises(ZeroDivisionError):
            pool.submit("a", [SMALL])
    time.sleep(0.05)
    finish(pool, [SMALL])


def test_a_leaping_batch_is_cut_with_its_growth():
    pool, job = Pool(), Job(PAPER, "imed-ub", 10**6, 6, leap=True)
    (whole,) = finish(pool, [job])
    (part,) = finish(pool, [replace(job, runs=2)])
    assert np.array_equal(part.growth.pulls, whole.growth.pulls[:2])
    assert whole.growth.pulls.nbytes + whole.regret.nbytes <= 6 * job.bytes_a_run


def test_a_formula_that_fails_says_why_once_and_the_others_finish(plays):
    pool, jobs = Pool(), [replace(SMALL, algorithm=formula("0 * inf")), SMALL]
    failed, whole = finish(pool, jobs)
    assert failed is None and whole.runs == 300
    error, none = pool.status(jobs).errors
    assert "arm" in error and none == ""
    plays.clear()
    finish(pool, jobs, "b")
    assert not plays


def test_a_failure_in_a_late_run_spares_a_job_of_fewer(monkeypatch):
    play = Job.play

    def fragile(job, runs, progress=None):
        if 40 in runs:
            raise InputError("run 40")
        return play(job, runs, progress)

    monkeypatch.setattr(Job, "play", fragile)
    pool = Pool()
    assert finish(pool, [SMALL]) == [None]
    assert finish(pool, [replace(SMALL, runs=40)])[0].runs == 40
    assert finish(pool, [replace(SMALL, runs=41)]) == [None]


@pytest.mark.slow
def test_a_class_in_an_endless_loop_holds_up_no_other_algorithm_and_can_be_stopped(plays, tmp_path):
    (path := tmp_path / "mine.py").write_text(FAULTY)
    endless = replace(SMALL, algorithm=policy_file.load(path)["Endless"])
    pool, jobs = Pool(threads=2), [*(replace(endless, seed=seed) for seed in range(3)), SMALL]
    pool.submit("a", jobs)
    try:
        eventually(lambda: pool.status([SMALL]).is_done)
        assert not pool.status(jobs).is_done
    finally:
        pool.cancel("a")
    eventually(lambda: not plays.threads)


@pytest.mark.parametrize("threads", [1, 2])
def test_while_the_compiler_works_the_jobs_take_turns_at_a_few_uncompiled_runs(
    plays, monkeypatch, threads
):
    monkeypatch.setattr("bandits.ui.jobs.job.is_compiling", lambda *_: True)
    monkeypatch.setattr("bandits.ui.jobs.job.is_ready", lambda *_: False)
    jobs = [Job(PAPER, name, 100, 10) for name in ("imed-ub", "osub")]
    batches = finish(Pool(threads=threads), jobs)
    turns = [(job, range(run, run + 1)) for run in range(3) for job in jobs]
    assert plays[:4] == turns[:4]
    assert [(job, runs) for job, runs in plays if runs.start < 3] == turns
    assert np.array_equal(batches[1].regret, simulate(PAPER, "osub", 100, 10).regret)
