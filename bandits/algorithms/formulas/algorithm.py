"""A formula as an `Algorithm`, with its sliders and its words on Live."""

import json
import keyword
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

from bandits.algorithms.definition import YOUR_OWN, Algorithm, Rule, Setting, Story
from bandits.algorithms.formulas import evaluation
from bandits.algorithms.formulas.parser import FormulaError, Node, names_in, parse, sliders_in
from bandits.algorithms.formulas.typesetting import as_mathml, as_text
from bandits.algorithms.state import State
from bandits.arrays import Floats
from bandits.errors import InputError, brief, showable

PICKS = ("lowest", "highest")
AMONG = ("neighbours", "all")

_LARGEST_SLIDER = 1e100
_LONGEST_LABEL = 60
# The placeholders of `Story.working`. Those of the second kind come from `Table.extras`.
_PLACEHOLDERS = {"N": "{pulls}", "best": "{leader_estimate}"}
_PLACEHOLDERS |= {word: f"{{{word}}}" for word in ("estimate", "t", "led")}
_EXTRAS = ("variance", "draw", "payoff", "is_leader")


class Example(NamedTuple):
    name: str
    text: str
    pick: str
    among: str


EXAMPLES = (
    Example("Weighted log N", "N * kl(estimate, best) + w * log(N)", "lowest", "neighbours"),
    Example("No log N", "N * kl(estimate, best)", "lowest", "neighbours"),
    Example("UCB on the graph", "estimate + sqrt(a * log(t) / N)", "highest", "neighbours"),
    Example(
        "UCB-V", "estimate + sqrt(2 * variance * log(t) / N) + 3 * b * log(t) / N", "highest", "all"
    ),
    Example("Draws on the graph", "draw", "highest", "neighbours"),
)


@dataclass(frozen=True, eq=False, repr=False)
class Formula(Algorithm):
    """See `formula`. Its settings are its sliders."""

    text: str = field(kw_only=True)
    pick: str = field(kw_only=True)
    among: str = field(kw_only=True)
    _tree: Node = field(kw_only=True)
    _program: evaluation.Program = field(kw_only=True)

    @property
    def mathml(self) -> str:
        return as_mathml(self._tree)

    @property
    def key(self) -> str:
        return self.code

    @property
    def _code_without_window(self) -> str:
        literal = partial(json.dumps, ensure_ascii=False)
        parts = [literal(self.text), f'pick="{self.pick}"', f'among="{self.among}"']
        if self.label != _label_of(self.text):
            parts.append(f"name={literal(self.label)}")
        for name, value in self._defaults.items():
            is_plain = name.isascii() and not keyword.iskeyword(name)
            parts.append(f"{name}={value!r}" if is_plain else f"**{{{literal(name)}: {value!r}}}")
        return f"bandits.formula({', '.join(parts)})"

    @property
    def _defaults(self) -> dict[str, float]:
        """Of the sliders that do not start at 1."""
        return {name: value for name, value in self.resolve(None, 0).items() if value != 1}

    @property
    def extras(self) -> Mapping[str, Algorithm]:
        return {word: formula(word) for word in _EXTRAS if word in names_in(self._tree)}

    def story_for(self, settings: Mapping[str, float], arms: int) -> Story:
        values = {name: _number(value) for name, value in settings.items()} | {"K": f"{arms:,}"}
        return replace(self.story, working=_working(self._tree, values))

    def formula_for(self, settings: Mapping[str, float]) -> tuple[str, str, str]:
        return self.text, self.pick, self.among

    def packed(self, settings: Mapping[str, float]) -> Floats:
        cells = self._program.cells.copy()
        cells[evaluation.FIRST_SLIDER :][: len(settings)] = list(settings.values())
        return cells

    def failure(self, state: State, t: int, names: Sequence[object]) -> InputError:
        arm, node, inputs = evaluation.first_nan(self._program, state)
        leaves = tuple(Node("number", (), 0, 0, _number(value)) for value in inputs)
        return FormulaError(
            f"At step {t:,}, the formula has no value for arm {names[arm]}: "
            f"{as_text(node, {})} is {as_text(node._replace(arguments=leaves), {})}, "
            "which is not a number.",
            node.start,
            node.end,
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __reduce__(self) -> tuple[Any, ...]:
        sliders: dict[str, Any] = self._defaults
        return partial(formula, **sliders), (self.text, self.pick, self.among, self.label)

    def __repr__(self) -> str:
        return self.code.removeprefix("bandits.")


def formula(
    text: str,
    pick: str = "lowest",
    among: str = "neighbours",
    name: str | None = None,
    **sliders: float,
) -> Formula:
    """The algorithm that pulls the arm of the lowest or highest value of a formula.

    It chooses among the leader and its "neighbours", or among "all" arms. A name in the text that
    is not one of the `WORDS` is a slider: a setting that is 1 unless it is given here.
    """
    if not isinstance(text, str):
        raise InputError(f"A formula must be text, not {brief(text)}.")
    among = "neighbours" if among == "neighbors" else among
    for argument, value, allowed in (("pick", pick, PICKS), ("among", among, AMONG)):
        if value not in allowed:
            raise InputError(f"{argument} must be {' or '.join(allowed)}, not {brief(value)}.")
    tree = parse(text)
    names = list(sliders_in(tree))
    if unknown := [slider for slider in sliders if slider not in names]:
        known = f"It has {', '.join(names)}." if names else "It has none."
        raise InputError(f"The formula has no slider {brief(unknown[0])}. {known}")
    label = _label_of(text if name is None or not str(name).strip() else str(name))
    return Formula(
        name=f"formula:{label}",
        label=label,
        uses_graph=among == "neighbours",
        step=evaluation.step,
        score=evaluation.score,
        story=_story(tree, pick, among),
        settings=tuple(_slider(slider, sliders.get(slider, 1.0)) for slider in names),
        group=YOUR_OWN,
        as_formula=(text, pick, among),
        text=text,
        pick=pick,
        among=among,
        _tree=tree,
        _program=evaluation.assemble(tree, names, pick == "lowest", among == "all"),
    )


def _label_of(text: str) -> str:
    label = showable(" ".join(text.split()))
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"


def _slider(name: str, start: object) -> Setting:
    setting = Setting(name, "A slider of the formula.", float, -_LARGEST_SLIDER, _LARGEST_SLIDER)
    value = setting.checked(start)
    return replace(setting, default=lambda degree: value)


def _number(value: float) -> str:
    text = "∞" if math.isinf(value) else f"{abs(value):.6g}"
    return f"(−{text})" if value < 0 else text


def _working(tree: Node, values: Mapping[str, str]) -> str:
    names = _PLACEHOLDERS | {word: f"{{{word}}}" for word in _EXTRAS} | dict(values)
    return f"{as_text(tree, names)} = {{score}}"


def _story(tree: Node, pick: str, among: str) -> Story:
    is_near, beyond = among == "neighbours", "below" if pick == "lowest" else "above"
    return Story(
        score_name="Index",
        score_hint=f"your formula; the {pick} {'candidate' if is_near else 'of all'} is next",
        lowest_wins=pick == "lowest",
        pseudocode=(
            ("start", "Pull each arm once, then repeat:"),
            ("leader", "leader ← best estimate, fewest pulls on a tie"),
            ("scores", f"index ← {as_text(tree, {})}"),
            ("choice", f"pull the {pick} index of {'leader and neighbours' if is_near else 'all'}"),
            ("reward", "observe the reward, update the estimate"),
        ),
        rules=(
            Rule(
                line=3,
                exploit=f"Its own index, {{leader_score}}, is {beyond} {{second}}’s "
                f"{{second_score}} and so the {pick}: exploit {{chosen}}.",
                explore=f"{'Its neighbour' if is_near else 'Of all arms,'} {{chosen}} has the "
                f"{pick} index, {{chosen_score}} against the leader’s {{leader_score}}: "
                "explore it.",
                tie=f"{{tied}} tie for the {pick} index, {{chosen_score}}, "
                "and luck picks {chosen}.",
            ),
        ),
        working=_working(tree, {}),
    )
