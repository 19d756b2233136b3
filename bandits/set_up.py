"""Everything that decides what a visitor sees. A share link holds exactly this."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bandits.algorithms import algorithm_named
from bandits.engine.environment import MAX_SEED
from bandits.errors import whole_number
from bandits.presets import preset
from bandits.problem import Problem

MAX_PAGE_HORIZON = 1_000_000
MAX_PAGE_SEED = 2**53 - 1  # a browser's number field holds no more


@dataclass(frozen=True)
class SetUp:
    problem: Problem = field(default_factory=lambda: preset("paper"))
    algorithm: str = "imed-ub"  # the one on Live
    # By algorithm, and only those that the user changed.
    settings: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    horizon: int = 10_000
    seed: int = 0
    run: int = 0
    step: int = 0  # where Live is paused; a step past the horizon shows the horizon
    # Each page's own controls, as text, and only those off their default.
    controls: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        algorithm_named(self.algorithm)
        for name, settings in self.settings.items():
            algorithm_named(name).resolve(settings, self.problem.degree)
        whole_number("The horizon", self.horizon, 1, MAX_PAGE_HORIZON)
        whole_number("The seed", self.seed, 0, MAX_PAGE_SEED)
        whole_number("The run number", self.run, 0, MAX_SEED)
        whole_number("The step", self.step, 0, MAX_PAGE_HORIZON)

    def settings_of(self, algorithm: str) -> dict[str, float]:
        """All of an algorithm's settings, changed or not."""
        return algorithm_named(algorithm).resolve(self.settings.get(algorithm), self.problem.degree)
