"""The runs on visitors' stages, kept so that the player can fetch more of their frames."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from bandits.caching import SharedCache
from bandits.engine.manual import manual_play
from bandits.engine.results import Progress
from bandits.engine.trace import Trace, trace, trace_in_slices
from bandits.player.view import RunView
from bandits.problem import bytes_held
from bandits.set_up import SetUp
from bandits.stage.options import BOUNDS, TRUTH, rival_of
from bandits.theory.empirical import OBEYED_BY

_BYTES_A_STEP = 90  # of a trace with all its look-up tables, under a window

_traces: SharedCache[Trace] = SharedCache(300_000_000)
_specs: SharedCache["RunSpec"] = SharedCache(60_000_000)


@dataclass(frozen=True, eq=False)
class RunSpec:
    """All that it takes to make a stage's runs again."""

    set_up: SetUp
    rival: str | None = None
    truth: bool = True
    bounds: bool = False
    picks: tuple[int, ...] | None = None  # the arms that a person pulled, in place of the algorithm
    lower_bound: bool = True

    @cached_property
    def token(self) -> str:
        """A name that only someone who has the whole problem can work out."""
        content = [*self.keys.values()], self.truth, self.bounds, self.picks, self.lower_bound
        return hashlib.sha256(repr(content).encode()).hexdigest()[:32]

    @cached_property
    def keys(self) -> dict[str, tuple[object, ...]]:
        """Of each algorithm's run in the cache. They stay when a class's file is saved again."""
        return {name: (*self.set_up.cache_key(name), self.set_up.run) for name in self.algorithms}

    @property
    def algorithms(self) -> list[str]:
        return [self.set_up.algorithm, *([self.rival] if self.rival else [])]

    @property
    def last_step(self) -> int:
        return self.set_up.horizon if self.picks is None else len(self.picks)

    @property
    def has_class(self) -> bool:
        return any(self.set_up.definition(key).is_policy for key in self.algorithms)

    def play(self) -> Iterator[float]:
        """Make the runs a slice at a time, and yield the share done. `build` then has no wait."""
        missing = [name for name, key in self.keys.items() if not _traces.get(key)]
        for done, name in enumerate(missing):
            slices = trace_in_slices(**self.set_up.arguments(name), run=self.set_up.run)
            try:
                while True:
                    yield (done + next(slices)) / len(missing)
            except StopIteration as end:
                self._keep(name, end.value)

    def build(self, progress: Progress | None = None, keep: bool = True) -> RunView:
        runs = [self._run(name, progress, keep) for name in self.algorithms]
        rival = runs[1] if self.rival else None
        view = RunView(runs[0], rival, self.truth, lower_bound=self.lower_bound)
        if self.picks is not None:
            own = manual_play(runs[0], self.picks)
            return replace(view, run=own, manual_pulls=len(self.picks))
        return replace(view, bounds=self.bounds and obeys_bounds(self.set_up))

    def _run(self, name: str, progress: Progress | None, keep: bool) -> Trace:
        if run := _traces.get(self.keys[name]):
            return run
        run = trace(**self.set_up.arguments(name), run=self.set_up.run, progress=progress)
        return self._keep(name, run) if keep else run

    def _keep(self, name: str, run: Trace) -> Trace:
        return _traces.put(self.keys[name], run, run.horizon * _BYTES_A_STEP + _size(self.set_up))


def spec_of(set_up: SetUp) -> RunSpec:
    """What Live shows of this set-up."""
    return RunSpec(set_up, rival_of(set_up), TRUTH.of(set_up), BOUNDS.of(set_up))


def obeys_bounds(set_up: SetUp) -> bool:
    """Whether the paper's empirical bounds hold for the algorithm on the stage."""
    return set_up.definition(set_up.algorithm).key in OBEYED_BY


def register(spec: RunSpec) -> None:
    _specs.put(spec.token, spec, _size(spec.set_up))


def spec_for(token: str) -> RunSpec | None:
    return _specs.get(token)


def cached_view(spec: RunSpec) -> RunView | None:
    """The spec's runs, if they need not be made again."""
    return spec.build() if all(map(_traces.get, spec.keys.values())) else None


def _size(set_up: SetUp) -> int:
    return bytes_held(set_up.problem) * (1 + len(set_up.changes))
