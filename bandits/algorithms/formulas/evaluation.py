"""A formula's tree as numbers, and the one step that runs any such numbers.

So a new formula needs no compiling. `State.settings` holds it as a row of cells: a header, the
words, the sliders and constants, and then five cells an instruction: its value, its operation, and
the cells of its arguments. A NaN spreads through all but the outcome that a choice passes over.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bandits.algorithms.formulas.parser import Node
from bandits.algorithms.leader import find_leader
from bandits.algorithms.state import (
    NO_ARM,
    Choice,
    State,
    arm_kl,
    around,
    extreme,
    payoff,
    posterior_draw,
    sample_variance,
    upper_bound,
)
from bandits.arrays import Floats, frozen
from bandits.families.laws import is_mean
from bandits.jit import jitable

_AMONG_ALL, _SIGN, _FIRST_INSTRUCTION, _RESULT = range(4)
_N, _ESTIMATE, _BEST, _T, _K, _LED, _IS_LEADER, _PAYOFF, FIRST_SLIDER = range(4, 13)
_WORD_CELLS = {"N": _N, "estimate": _ESTIMATE, "best": _BEST, "t": _T, "K": _K, "led": _LED}
_WORD_CELLS |= {"is_leader": _IS_LEADER, "payoff": _PAYOFF}
_CONSTANTS = {"e": math.e, "pi": math.pi, "inf": math.inf}

# fmt: off
_OPERATIONS = (
    "+", "-", "*", "/", "negate", "abs", "log", "sqrt", "exp", "kl", "upper", "draw", "variance",
    "if", "^", "min", "max", "<", "<=", ">", ">=", "==", "!=",
)
(
    _ADD, _SUBTRACT, _MULTIPLY, _DIVIDE, _NEGATE, _ABS, _LOG, _SQRT, _EXP, _KL, _UPPER, _DRAW,
    _VARIANCE, _IF, _POWER, _MIN, _MAX, _BELOW, _AT_MOST, _ABOVE, _AT_LEAST, _EQUAL, _UNEQUAL,
) = range(len(_OPERATIONS))
# fmt: on
_LARGEST_EXPONENT = 709.78


class Program(NamedTuple):
    cells: Floats
    sources: dict[int, Node]  # by the cell of an instruction's value


def assemble(tree: Node, sliders: Sequence[str], is_lowest: bool, among_all: bool) -> Program:
    cell_of = _WORD_CELLS | {name: FIRST_SLIDER + place for place, name in enumerate(sliders)}
    cells = [0.0] * (FIRST_SLIDER + len(sliders))
    sources: dict[int, Node] = {}

    def add_constants(node: Node) -> None:
        if node.operation == "number" or node.text in _CONSTANTS:
            cell_of[node.text] = len(cells)
            cells.append(_CONSTANTS.get(node.text) or float(node.text))
        for argument in node.arguments:
            add_constants(argument)

    def add_instructions(node: Node) -> int:
        if node.text in cell_of:
            return cell_of[node.text]
        arguments = [add_instructions(argument) for argument in node.arguments]
        while True:  # min and max take their arguments two at a time
            cell, used = len(cells), 3 if node.operation == "if" else 2
            cells.extend([0, _OPERATIONS.index(node.text or node.operation)])
            cells.extend([*arguments[:used], 0, 0, 0][:3])
            sources[cell] = node
            if len(arguments) <= used:
                return cell
            arguments[:2] = [cell]

    add_constants(tree)
    cells[:_RESULT] = among_all, 1 if is_lowest else -1, len(cells)
    cells[_RESULT] = add_instructions(tree)
    return Program(frozen(np.array(cells, np.float64)), sources)


@jitable
def step(state: State, t: int) -> Choice:
    leader = find_leader(state, t)
    candidates = state.arms
    if not state.settings[_AMONG_ALL]:
        candidates = state.neighbourhoods[around(state, leader)]
    for arm in candidates:
        state.scores[arm] = score(state, t, arm, leader)
        if math.isnan(state.scores[arm]):
            state.memory[0] = arm  # for `first_nan`
            return Choice(NO_ARM, leader, candidates, 0)
    return Choice(extreme(state, t, candidates, state.settings[_SIGN]), leader, candidates, 0)


@jitable
def score(state: State, t: int, arm: int, leader: int) -> float:
    cells = state.settings
    cells[_N], cells[_ESTIMATE] = state.pulls[arm], state.estimates[arm]
    cells[_BEST], cells[_LED] = state.estimates[leader], state.led[leader] + 1
    cells[_T], cells[_K] = t, len(state.arms)
    cells[_IS_LEADER], cells[_PAYOFF] = arm == leader, payoff(state, arm)
    cell = int(cells[_FIRST_INSTRUCTION])
    while 0 <= cell < len(cells):
        operation, a, b = int(cells[cell + 1]), _read(cells, cell + 2), _read(cells, cell + 3)
        if operation == _IF:
            cells[cell] = a if math.isnan(a) else b if a else _read(cells, cell + 4)
        else:
            cells[cell] = _apply(state, t, arm, operation, a, b)
        cell += 5
    return _read(cells, _RESULT)


@jitable
def _read(cells: Floats, pointer: int) -> float:
    return cells[np.uint32(cells[pointer])]  # unsigned, to spare the check for a negative index


@jitable
def _apply(state: State, t: int, arm: int, operation: int, a: float, b: float) -> float:
    """It raises nothing as Python either, since `a` and `b` are NumPy's floats."""
    if operation == _ADD:
        return a + b
    if operation == _SUBTRACT:
        return a - b
    if operation == _MULTIPLY:
        return a * b
    if operation == _DIVIDE:
        return a / (b + 0.0)  # adding 0 turns −0 into 0, which nobody could tell apart
    if operation == _LOG:
        return math.log(a) if a > 0.0 else -math.inf if a == 0.0 else math.nan
    if operation == _KL:
        return _kl(state, arm, a, b)
    if operation == _SQRT:
        return math.sqrt(a) if a >= 0.0 else math.nan
    if operation == _NEGATE:
        return -a
    if operation == _ABS:
        return abs(a)
    if operation == _EXP:
        return math.inf if a > _LARGEST_EXPONENT else math.exp(a)
    if operation == _UPPER:
        return upper_bound(state, arm, a) if a >= 0.0 else math.nan
    if operation == _DRAW:
        return posterior_draw(state, t, arm)
    if operation == _VARIANCE:
        return sample_variance(state, arm)
    if math.isnan(a) or math.isnan(b):  # the rest would hide it
        return math.nan
    if operation == _POWER:
        return (a + 0.0) ** b
    if operation == _MIN:
        return min(a, b)
    if operation == _MAX:
        return max(a, b)
    if a == b:
        return 1.0 if operation in (_AT_MOST, _AT_LEAST, _EQUAL) else 0.0
    if a < b:
        return 1.0 if operation in (_BELOW, _AT_MOST, _UNEQUAL) else 0.0
    return 1.0 if operation in (_ABOVE, _AT_LEAST, _UNEQUAL) else 0.0


@jitable
def _kl(state: State, arm: int, p: float, q: float) -> float:
    """Infinite for a q that the arm's mean cannot be, and NaN for such a p."""
    scale = payoff(state, arm)
    if math.isnan(q) or not is_mean(state.family, min(p / scale, 1.0) if len(state.payoffs) else p):
        return math.nan
    return arm_kl(state, arm, p, q) if is_mean(state.family, q / scale) else math.inf


def first_nan(program: Program, state: State) -> tuple[int, Node, list[float]]:
    """After a step that chose no arm: the arm, the operation that made the NaN, and its inputs."""
    cells = state.settings
    cell = int(cells[_RESULT])
    while True:
        node = program.sources[cell]
        inputs = cells[cell + 2 : cell + 5].astype(int).tolist()
        if node.operation == "if":
            inputs = [inputs[0], inputs[1 if cells[inputs[0]] else 2]]
        inputs = inputs[: min(2, len(node.arguments))]
        earlier = [place for place in inputs if math.isnan(cells[place])]
        if not earlier:
            return int(state.memory[0]), node, cells[inputs].tolist()
        cell = earlier[0]
