"""Problems worth a look, by name.

A share link names a preset in place of its content, so a released preset must never change.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from bandits.errors import InputError, brief
from bandits.problem import Problem
from bandits.problem.formatting import amount_text
from bandits.shapes import generate


@dataclass(frozen=True)
class Preset:
    name: str
    title: str
    shows: str
    build: Callable[[], Problem]
    in_gallery: bool = True

    @cached_property
    def problem(self) -> Problem:
        return self.build().replace(name=self.name)


def _rank_one() -> Problem:
    factor = (0.25, 0.75, 0.25, 0.25)
    cells = [(row, column) for row in range(4) for column in range(4)]
    return Problem(
        [factor[row] * factor[column] for row, column in cells],
        [
            (a, b)
            for a, b in combinations(range(16), 2)
            if cells[a][0] == cells[b][0] or cells[a][1] == cells[b][1]
        ],
        names=[f"{'ABCD'[row]}{column + 1}" for row, column in cells],
        positions=[(column, -row) for row, column in cells],
    )


_CHANCE_OF_SALE = {2: 0.90, 4: 0.75, 6: 0.60, 8: 0.40, 10: 0.25, 12: 0.15, 14: 0.08}
_CHANCE_AT_RATE = {6: 0.95, 9: 0.90, 12: 0.80, 18: 0.65, 24: 0.45, 36: 0.25, 48: 0.15, 54: 0.10}


def _with_payoffs(chances: dict[int, float], unit: str) -> Problem:
    names = [amount_text(payoff, unit) for payoff in chances]
    return Problem.from_payoffs(list(chances), list(chances.values()), names=names, unit=unit)


def _wifi() -> Problem:
    return Problem(
        [rate * chance / 54 for rate, chance in _CHANCE_AT_RATE.items()],
        names=[f"{rate} Mbit/s" for rate in _CHANCE_AT_RATE],
    )


PRESETS = {
    preset.name: preset
    for preset in (
        Preset(
            "paper",
            "The paper’s path of 9",
            "The paper’s experiment: a low hill, whose small gaps take long to tell apart.",
            lambda: Problem([0.05, 0.10, 0.15, 0.20, 0.25, 0.20, 0.15, 0.10, 0.05]),
        ),
        Preset(
            "prices",
            "Setting a price",
            "Illustrative: a higher price earns more from each sale, but fewer people buy.",
            lambda: _with_payoffs(_CHANCE_OF_SALE, "€"),
        ),
        Preset(
            "wifi-rates",
            "Wi-Fi rates",
            "A faster rate carries more in each packet, but loses more packets.",
            lambda: _with_payoffs(_CHANCE_AT_RATE, "Mbit/s"),
        ),
        Preset(
            "line-17",
            "Line of 17",
            "A steep hill: the leader climbs it, and the far arms are left alone.",
            lambda: generate("path", 17),
        ),
        Preset(
            "line-129",
            "Line of 129",
            "The same hill in small steps: many arms, yet only two of them count in c(ν).",
            lambda: generate("path", 129),
        ),
        Preset(
            "rank-one",
            "Rank-one, 4 × 4",
            "Each mean is a row’s factor times a column’s. Neighbours share a row or a column.",
            _rank_one,
        ),
        Preset(
            "doses",
            "Dose finding",
            "Illustrative: the response rises with the dose, then falls.",
            lambda: Problem([0.3, 0.4, 0.5, 0.6, 0.5, 0.4]),
        ),
        Preset(
            "wifi",
            "Wi-Fi rates, as plain means",
            "Faster rates fail more often. An adaptation: rate × chance / 54 as a Bernoulli mean.",
            _wifi,
            in_gallery=False,
        ),
        Preset(
            "grid",
            "Grid, 5 × 5",
            "A hill in two dimensions, with many ways up.",
            lambda: generate("grid", 25, peak=13),
        ),
        Preset(
            "tree",
            "Tree of 15",
            "One way up from each arm, and whole branches that need no second look.",
            lambda: generate("tree", 15, peak=4, low=0.2, high=0.8),
        ),
        Preset(
            "ring",
            "Ring of 12",
            "Two ways round to the peak.",
            lambda: generate("ring", 12, peak=0, low=0.2, high=0.8),
        ),
        Preset(
            "star",
            "Star of 8",
            "The best arm is a tip with one neighbour, yet a leading hub weighs every arm.",
            lambda: generate("star", 8, peak=1, low=0.3, high=0.7),
        ),
        Preset(
            "complete",
            "Complete graph of 7",
            "Every arm is a neighbour, so the graph says nothing and IMED-UB is plain IMED.",
            lambda: generate("complete", 7).replace(means=[0.7, 0.6, 0.5, 0.4, 0.3, 0.45, 0.55]),
        ),
        Preset(
            "trap",
            "Two-peaked trap",
            "Not unimodal: a leader on the lower peak may never look across the valley.",
            lambda: Problem([0.3, 0.45, 0.6, 0.45, 0.1, 0.05, 0.1, 0.7, 0.1]),
        ),
    )
}
GALLERY = {name: entry for name, entry in PRESETS.items() if entry.in_gallery}


def preset(name: str) -> Problem:
    """The problem of this name; the paper's is "paper"."""
    if name not in PRESETS:
        raise InputError(f"Unknown preset {brief(name)}. Choose from {', '.join(PRESETS)}.")
    return PRESETS[name].problem
