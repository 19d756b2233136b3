"""Heavy work for many visitors at once: in pieces, shared, and remembered.

Each claim gets the same few threads, which take turns, so visitors share the cores evenly even
when a single run takes minutes. A claim's first runs skip the queue, and its threads give way
after them, so that a fresh question is answered ahead of everybody's long ones.
"""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from bandits.engine.batch import Batch
from bandits.engine.cost import cores
from bandits.errors import InputError
from bandits.problem import bytes_held
from bandits.ui.jobs.job import Job
from bandits.ui.jobs.priority import give_way
from bandits.ui.jobs.scheduler import Scheduler

CAPACITY = 384_000_000  # bytes of results, for all visitors together
MOST_BYTES_A_CLAIM = 128_000_000

_FRESH_SECONDS = 0.1  # of a thread's own time, after which it gives way in any case
_SHORTEST_PIECE, _LONGEST_PIECE = 0.006, 0.15  # seconds; pieces grow as a claim ages


class Work(NamedTuple):
    """How some orders stand."""

    batches: list[Batch | None]  # one an order, of its runs so far
    is_done: bool
    fraction: float  # of the time that the whole takes
    seconds_left: float


@dataclass
class _Entry:
    """All the runs, made or being made, of the orders that share a key."""

    pace: float  # seconds a run
    size: int  # bytes
    pieces: dict[int, Batch] = field(default_factory=dict)  # by first run
    playing: dict[int, int] = field(default_factory=dict)  # the number of runs, by first run
    timings: int = 0

    def leading_pieces(self) -> list[Batch]:
        found, run = [], 0
        while run in self.pieces:
            found.append(self.pieces[run])
            run += found[-1].runs
        return found

    def runs_in(self) -> int:
        return sum(piece.runs for piece in self.leading_pieces())

    def first_gap(self, wanted: int) -> range:
        """The first stretch of wanted runs that nobody has taken."""
        taken = {first: piece.runs for first, piece in self.pieces.items()} | self.playing
        start = 0
        while start in taken:
            start += taken[start]
        return range(start, min([wanted, *(first for first in taken if first > start)]))

    def add(self, piece: Batch, seconds: float | None) -> None:
        self.pieces[piece.first_run] = piece
        self.size += _size(piece)
        if seconds is not None:
            # The first pieces are too short to say much, so each replaces the last.
            weight = 1.0 if self.timings < 2 else max(1 / self.timings, 0.1)
            self.pace += weight * (max(seconds, 1e-6) / piece.runs - self.pace)
            self.timings += 1


@dataclass(eq=False)
class _Claim:
    orders: tuple[Job, ...]
    is_wanted: Callable[[], bool]
    began: float = field(default_factory=time.perf_counter)
    error: Exception | None = None


class _Unwanted(Exception):
    pass


class Pool:
    def __init__(self, capacity: int = CAPACITY, threads: int | None = None) -> None:
        self._capacity = capacity
        self._threads = threads or cores()
        self._turns = Scheduler(self._threads)
        self._size = 0
        self._news = threading.Condition()
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()  # least lately used first
        self._claims: dict[Hashable, _Claim] = {}  # unfinished work, by owner

    @property
    def size(self) -> int:
        """The bytes of results held."""
        return self._size

    @property
    def claims(self) -> int:
        """How many owners are waiting for work."""
        return len(self._claims)

    def claim(
        self, owner: Hashable, orders: Sequence[Job], is_wanted: Callable[[], bool] = lambda: True
    ) -> None:
        """Start on these orders in place of the owner's last, and go on while they are wanted.

        If they are the same as the last, this raises whatever went wrong with those.
        """
        orders = tuple(orders)
        check_size(orders)
        with self._news:
            last = self._claims.get(owner)
            if last and last.orders == orders and not last.error:
                return
            self.drop(owner)
            if last and last.orders == orders and last.error:
                raise last.error
            for other in [o for o, claim in self._claims.items() if not claim.is_wanted()]:
                self.drop(other)
            if self._is_done(orders):
                return
            claimed = [order for claim in self._claims.values() for order in claim.orders]
            # A claim must leave as much as it takes, so large ones never shut out the small.
            if _bytes([*claimed, *orders]) + _bytes(orders) > self._capacity:
                raise InputError(
                    "The server’s memory is taken by other visitors’ work. "
                    "Ask for fewer runs, or try again in a minute."
                )
            claim = self._claims[owner] = _Claim(orders, is_wanted)
            share = min(self._threads, max(2, self._threads // len(self._claims)))
        for _ in range(share):
            threading.Thread(target=self._serve, args=(owner, claim), daemon=True).start()

    def drop(self, owner: Hashable) -> None:
        """Stop the owner's work. The runs that are finished stay in the cache."""
        with self._news:
            self._claims.pop(owner, None)
            self._news.notify_all()

    def wait(self, owner: Hashable, seconds: float, *, for_first_runs: bool = False) -> None:
        """Wait this long at most for the owner's work to end, or for a run of every order."""

        def is_over() -> bool:
            claim = self._claims.get(owner)
            if claim is None or claim.error:
                return True
            return for_first_runs and all(map(self._runs_in, claim.orders))

        with self._news:
            self._news.wait_for(is_over, seconds)

    def look(self, orders: Sequence[Job]) -> Work:
        """What there is of these orders now. It starts nothing."""
        batches = [self._batch(order) for order in orders]
        whole = left = longest = 0.0
        for order, batch in zip(orders, batches, strict=True):
            entry = self._entries.get(order.key)
            pace = entry.pace if entry else order.seconds_a_run
            missing = order.runs - (batch.runs if batch else 0)
            whole, left = whole + order.runs * pace, left + missing * pace
            longest = max(longest, pace if missing else 0.0)
        is_done = all(b and b.runs == o.runs for o, b in zip(orders, batches, strict=True))
        fraction = 1 - left / whole if whole else float(is_done)
        return Work(batches, is_done, fraction, max(left / self._threads, longest))

    def _batch(self, order: Job) -> Batch | None:
        with self._news:
            entry = self._entries.get(order.key)
            if entry is None or not (pieces := entry.leading_pieces()):
                return None
            self._entries.move_to_end(order.key)
        batch = pieces[0]
        if len(pieces) > 1:
            batch = Batch.join(pieces)  # a large copy, so not under the lock
            with self._news:
                if entry.pieces[0] is pieces[0]:
                    for piece in pieces[1:]:
                        del entry.pieces[piece.first_run]
                    entry.pieces[0] = batch
        return _first(batch, order.runs)

    def _runs_in(self, order: Job) -> int:
        entry = self._entries.get(order.key)
        return entry.runs_in() if entry else 0

    def _is_done(self, orders: Sequence[Job]) -> bool:
        return all(self._runs_in(order) >= order.runs for order in orders)

    def _serve(self, owner: Hashable, claim: _Claim) -> None:
        """One thread's life: play the claim's pieces until none is left or wanted."""
        is_fresh = True

        def check(_: float) -> None:
            nonlocal is_fresh
            if is_fresh and (runs.start or time.thread_time() > _FRESH_SECONDS):
                is_fresh = False
                give_way()
            if not is_fresh and order.is_ready:  # nobody should queue behind the compiler
                self._turns.keep_or_wait()
            if self._claims.get(owner) is not claim or not claim.is_wanted():
                with self._news:  # a piece is worth finishing if anybody wants it
                    if order.key not in self._wanted_keys():
                        raise _Unwanted

        while task := self._next_piece(owner, claim):
            order, entry, runs = task
            began, piece = time.perf_counter(), None
            is_timed = bool(entry.pieces) or order.is_ready  # and so not timing the compiler
            try:
                check(0.0)
                piece = order.play(runs, check)
            except _Unwanted:
                pass
            except Exception as error:  # the owner's next call raises it
                claim.error = error
            self._turns.give_back()
            with self._news:
                del entry.playing[runs.start]
                if piece:
                    entry.add(piece, time.perf_counter() - began if is_timed else None)
                    self._size += _size(piece)
                self._evict()
                self._news.notify_all()

    def _next_piece(self, owner: Hashable, claim: _Claim) -> tuple[Job, _Entry, range] | None:
        """Take some runs of the order that is farthest behind."""
        with self._news:
            while self._claims.get(owner) is claim and not claim.error:
                if self._is_done(claim.orders) or not claim.is_wanted():
                    self.drop(owner)
                    break
                gaps = [(order, self._entry(order).first_gap(order.runs)) for order in claim.orders]
                if not any(gap for _, gap in gaps):
                    self._news.wait(1.0)  # other threads have the rest
                    continue
                order, gap = min(
                    (pair for pair in gaps if pair[1]), key=lambda p: p[1].start / p[0].runs
                )
                entry, age = self._entry(order), time.perf_counter() - claim.began
                seconds = min(max(age / 2, _SHORTEST_PIECE), _LONGEST_PIECE)
                if not gap.start:
                    seconds = _SHORTEST_PIECE
                runs = gap[: max(int(seconds / max(entry.pace, 1e-6)), 1)]
                entry.playing[runs.start] = len(runs)
                return order, entry, runs
        return None

    def _entry(self, order: Job) -> _Entry:
        if order.key not in self._entries:
            size = bytes_held(order.problem)
            self._entries[order.key] = _Entry(order.seconds_a_run, size)
            self._size += size
        return self._entries[order.key]

    def _wanted_keys(self) -> set[Hashable]:
        claims = [claim for claim in self._claims.values() if claim.is_wanted()]
        return {order.key for claim in claims for order in claim.orders}

    def _evict(self) -> None:
        if self._size <= self._capacity:
            return
        wanted, spare = self._wanted_keys(), []
        for key, entry in self._entries.items():
            if self._size <= self._capacity:
                break
            if key not in wanted and not entry.playing:
                spare.append(key)
                self._size -= entry.size
        for key in spare:
            del self._entries[key]


def check_size(orders: Sequence[Job]) -> None:
    size = _bytes(orders)
    if size > MOST_BYTES_A_CLAIM:
        runs = int(max(order.runs for order in orders) * MOST_BYTES_A_CLAIM / size)
        raise InputError(
            f"These results would take {size / 1e6:,.0f} MB, and a page holds "
            f"{MOST_BYTES_A_CLAIM / 1e6:,.0f} MB. Lower the runs to {runs:,}, or choose fewer "
            "algorithms. Python and the command line allow far more."
        )


def _bytes(orders: Sequence[Job]) -> int:
    sizes = sorted(
        ((order.runs * order.bytes_a_run, order) for order in orders), key=lambda p: p[0]
    )
    return sum({order.key: size for size, order in sizes}.values())


def _size(batch: Batch) -> int:
    growth = batch.growth.pulls.nbytes if batch.growth else 0
    return batch.regret.nbytes + batch.pulls.nbytes + growth


def _first(batch: Batch, runs: int) -> Batch:
    growth = batch.growth and batch.growth._replace(pulls=batch.growth.pulls[:runs])
    return replace(batch, regret=batch.regret[:runs], pulls=batch.pulls[:runs], growth=growth)
