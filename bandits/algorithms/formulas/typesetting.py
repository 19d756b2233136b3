"""A formula's tree as a line of text, and as MathML."""

from collections.abc import Mapping
from html import escape

from bandits.algorithms.formulas.parser import COMPARISONS, Node

_SIGNS = {"*": "×", "-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_SYMBOLS = {"pi": "π", "inf": "∞", "kl": "KL"}
_PRECEDENCE = {"if": 0, **dict.fromkeys(COMPARISONS, 1), "+": 2, "-": 2, "*": 3, "/": 3}
_PRECEDENCE |= {"negate": 4, "^": 5}
_ATOM = 6


def _needs_brackets(node: Node) -> list[bool]:
    """For each argument."""
    own = _PRECEDENCE.get(node.operation)
    least = {
        None: [0] * len(node.arguments),
        0: [1, 1, 0],
        1: [2, 2],
        2: [2, 3],
        3: [3, 5],
        4: [5],
        5: [_ATOM, 5],
    }[own]
    ranks = [_PRECEDENCE.get(argument.operation, _ATOM) for argument in node.arguments]
    return [rank < bar for rank, bar in zip(ranks, least, strict=True)]


def as_text(node: Node, names: Mapping[str, str]) -> str:
    """`names` gives the text that stands for a name, where that is not the name itself."""
    operation = node.operation
    if not node.arguments:
        return names.get(node.text) or _SYMBOLS.get(node.text, node.text)
    parts = [
        f"({as_text(argument, names)})" if is_bracketed else as_text(argument, names)
        for argument, is_bracketed in zip(node.arguments, _needs_brackets(node), strict=True)
    ]
    if operation == "if":
        return f"{parts[1]} if {parts[0]} else {parts[2]}"
    if operation == "negate":
        return f"−{parts[0]}"
    if operation in _PRECEDENCE:
        return ("^" if operation == "^" else f" {_SIGNS.get(operation, operation)} ").join(parts)
    name = "√" if operation == "sqrt" else _SYMBOLS.get(operation, operation)
    # A negative value comes in brackets, which the call's own make needless.
    parts = [
        p if a.arguments else p.strip("()") for p, a in zip(parts, node.arguments, strict=True)
    ]
    return f"{name}({', '.join(parts)})"


def as_mathml(tree: Node) -> str:
    return f'<math displaystyle="true">{_markup(tree)}</math>'


def _markup(node: Node) -> str:
    """Always one element."""
    operation = node.operation
    if not node.arguments:
        tag = "mn" if operation == "number" else "mi"
        return f"<{tag}>{escape(_SYMBOLS.get(node.text, node.text))}</{tag}>"
    bare = [_markup(argument) for argument in node.arguments]
    parts = [
        _between("(", part, ")") if is_bracketed else part
        for part, is_bracketed in zip(bare, _needs_brackets(node), strict=True)
    ]
    if operation == "/":
        return f"<mfrac>{bare[0]}{bare[1]}</mfrac>"
    if operation == "^":
        return f"<msup>{parts[0]}{bare[1]}</msup>"
    if operation == "sqrt":
        # With no maths font, <msqrt> would cover only the top of a fraction. CSS draws this one.
        sign = '<mspace width="0.75em" role="img" aria-label="square root of"/>'
        return f'<mrow class="root">{sign}{bare[0]}</mrow>'
    if operation == "abs":
        return _between("|", bare[0], "|")
    if operation == "negate":
        inside = f"<mo>−</mo>{parts[0]}"
    elif operation == "if":
        inside = "{1}<mtext>\u2002if\u2002</mtext>{0}<mtext>\u2002else\u2002</mtext>{2}".format(
            *parts
        )
    elif operation in _PRECEDENCE:
        sign = "·" if operation == "*" else escape(_SIGNS.get(operation, operation))
        inside = f"<mo>{sign}</mo>".join(parts)
    else:
        arguments = _between("(", "<mo>,</mo>".join(parts), ")")
        inside = f"<mi>{_SYMBOLS.get(operation, operation)}</mi>{arguments}"
    return f"<mrow>{inside}</mrow>"


def _between(opening: str, markup: str, closing: str) -> str:
    return f"<mrow><mo>{opening}</mo>{markup}<mo>{closing}</mo></mrow>"
