"""A formula's text as a tree. The text is only ever read against this grammar, and never run.

choice     = comparison ["if" comparison "else" choice]
comparison = sum [("<" | "<=" | ">" | ">=" | "==" | "!=") sum]
sum        = product {("+" | "-") product}
product    = signed {("*" | "/") signed}
signed     = ("+" | "-") signed | atom ["^" signed]
atom       = number | name | function "(" choice {"," choice} ")" | "√" atom | "(" choice ")"
"""

import difflib
import math
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from bandits.errors import InputError, brief, counted

MAX_LENGTH = 300
MAX_DEPTH = 20
MAX_SLIDERS = 8
MAX_NAME_LENGTH = 20

WORDS = {
    "N": "the arm’s pulls",
    "estimate": "the arm’s average reward",
    "best": "the leader’s estimate",
    "t": "the pulls so far, of all arms",
    "K": "the number of arms",
    "led": "the steps that the leader has led, this one included",
    "is_leader": "1 for the leader, and 0 for any other arm",
    "variance": "the variance of the arm’s rewards so far",
    "draw": "a mean drawn from the arm’s posterior",
    "payoff": "what the arm pays on a success, or 1 if the arms have no payoffs",
    "e": "2.718…",
    "pi": "3.141…",
    "inf": "infinity",
}
FUNCTIONS = {
    "kl": "kl(p, q) is the divergence from mean p to mean q",
    "upper": "upper(level) is the highest q with N·kl(estimate, q) ≤ level",
    "log": "log(x) is the natural logarithm",
    "sqrt": "sqrt(x) is the square root",
    "exp": "exp(x) is e to the power x",
    "abs": "abs(x) is x without its sign",
    "min": "min(a, b, …) is the least",
    "max": "max(a, b, …) is the greatest",
}
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")

_SPELLINGS = {
    **dict.fromkeys(("mean", "mu", "μ", "µ", "μ̂"), "estimate"),
    **dict.fromkeys("·×⋅∗", "*"),
    **dict.fromkeys("−–", "-"),
    **{"n": "N", "ln": "log", "ℓ": "led", "π": "pi", "∞": "inf"},
    **{"**": "^", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!="},
}
_HINTS = {
    "T": "A run does not depend on its horizon, so T is not known. Use t, the pulls so far.",
    "=": "Write only the index itself. To ask whether two things are equal, use ==.",
    ",": "A comma only parts a function’s arguments. Write decimals with a point, as in 0.5.",
    ")": "This bracket closes nothing.",
    "and": "For “and”, multiply two comparisons: (a < b) * (c < d).",
    "or": "For “or”, take the greater of two comparisons: max(a < b, c < d).",
    "not": "For “not”, turn the comparison round, or subtract it from 1.",
    "else": "Write a choice as: a if condition else b.",
    **dict.fromkeys("[]{}", "Use round brackets."),
}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    rf"|(?P<power>[{_SUPERSCRIPTS}]+)"
    rf"|(?P<name>μ̂|∞|[^\W\d_{_SUPERSCRIPTS}][^\W{_SUPERSCRIPTS}]*)"
    r"|(?P<sign>\*\*|[<>=!]=|\S)"
)


class FormulaError(InputError):
    """A mistake in a formula. `text[start:end]` is the place to mark."""

    def __init__(self, message: str, start: int = 0, end: int = 0) -> None:
        super().__init__(message)
        self.start, self.end = start, end


class Node(NamedTuple):
    """`operation` is a sign, a function, "negate", "if", or for a leaf "number" or "name"."""

    operation: str
    arguments: tuple["Node", ...]  # of "if": the condition, then its two outcomes
    start: int
    end: int
    text: str = ""  # of a leaf


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int

    def error(self, message: str) -> FormulaError:
        return FormulaError(message, self.start, self.end)


def parse(text: str) -> Node:
    if len(text) > MAX_LENGTH:
        message = f"The formula has {len(text):,} characters, and the limit is {MAX_LENGTH}."
        raise FormulaError(message, MAX_LENGTH, len(text))
    if not text.strip():
        raise FormulaError("Type a formula, such as N * kl(estimate, best) + log(N).")
    tree = _FormulaParser(text).whole()
    if extra := list(sliders_in(tree).values())[MAX_SLIDERS:]:
        message = f"A formula may have {MAX_SLIDERS} sliders, and {extra[0].text} is one more."
        raise FormulaError(message, extra[0].start, extra[0].end)
    return tree


def names_in(node: Node) -> dict[str, Node]:
    """Each name with a place where it stands, from left to right."""
    if node.operation == "name":
        return {node.text: node}
    parts = sorted(node.arguments, key=lambda part: part.start)
    return {name: leaf for part in parts for name, leaf in names_in(part).items()}


def sliders_in(tree: Node) -> dict[str, Node]:
    return {name: leaf for name, leaf in names_in(tree).items() if name not in WORDS}


def _tokens(text: str) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text):
        kind, word = str(match.lastgroup), _SPELLINGS.get(match[0], match[0])
        if kind == "power":
            yield _Token("sign", "^", *match.span())
            kind, word = "number", "".join(str(_SUPERSCRIPTS.index(digit)) for digit in word)
        elif word in ("if", "else", "and", "or", "not"):
            kind = "sign"
        yield _Token(kind, word, *match.span())
    yield _Token("end", "", len(text.rstrip()) - 1, len(text.rstrip()))


def _joined(operation: str, *arguments: Node) -> Node:
    start, end = min(part.start for part in arguments), max(part.end for part in arguments)
    return Node(operation, arguments, start, end)


class _FormulaParser:
    """One method for each line of the grammar."""

    def __init__(self, text: str) -> None:
        self._rest = list(_tokens(text))[::-1]
        self._depth = 0

    @property
    def _next(self) -> _Token:
        return self._rest[-1]

    def _take(self, *signs: str) -> _Token | None:
        return self._rest.pop() if self._next.kind == "sign" and self._next.text in signs else None

    def _deeper(self, rule: Callable[[], Node]) -> Node:
        if self._depth == MAX_DEPTH:
            raise self._next.error(f"A formula may be nested {MAX_DEPTH} deep, and no deeper.")
        self._depth += 1
        node = rule()
        self._depth -= 1
        return node

    def whole(self) -> Node:
        tree = self._choice()
        if self._next.kind != "end":
            raise self._unexpected()
        return tree

    def _choice(self) -> Node:
        node = self._comparison()
        if word := self._take("if"):
            condition = self._comparison()
            if not self._take("else"):
                is_over = self._next.kind == "end" or self._next.text == ")"
                raise word.error(_HINTS["else"]) if is_over else self._unexpected()
            node = _joined("if", condition, node, self._deeper(self._choice))
        return node

    def _comparison(self) -> Node:
        node = self._sum()
        if sign := self._take(*COMPARISONS):
            node = _joined(sign.text, node, self._sum())
            if second := self._take(*COMPARISONS):
                raise second.error("Compare two things at a time: (a < b) * (b < c).")
        return node

    def _sum(self) -> Node:
        node = self._product()
        while sign := self._take("+", "-"):
            node = _joined(sign.text, node, self._product())
        return node

    def _product(self) -> Node:
        node = self._signed()
        while sign := self._take("*", "/"):
            node = _joined(sign.text, node, self._signed())
        return node

    def _signed(self) -> Node:
        if sign := self._take("+", "-"):
            node = self._deeper(self._signed)
            return node if sign.text == "+" else Node("negate", (node,), sign.start, node.end)
        node = self._atom()
        return _joined("^", node, self._deeper(self._signed)) if self._take("^") else node

    def _atom(self) -> Node:
        if opening := self._take("("):
            node = self._deeper(self._choice)
            return node._replace(start=opening.start, end=self._close(opening))
        if root := self._take("√"):
            node = self._deeper(self._atom)
            return Node("sqrt", (node,), root.start, node.end)
        token = self._next
        if token.kind == "end":
            raise token.error("The formula stops short: a number or a word must follow.")
        if token.kind == "sign":
            if token.text in ("and", "or", "not", "[", "{"):
                raise self._unexpected()
            raise token.error(f"A number or a word should stand here, not {brief(token.text)}.")
        self._rest.pop()
        if token.kind == "number":
            text = token.text.replace("−", "-")
            if math.isinf(float(text)):
                raise token.error("This number is too large. For infinity, write inf.")
            return Node("number", (), token.start, token.end, text)
        return self._name(token)

    def _name(self, token: _Token) -> Node:
        name, function = token.text, token.text.lower().replace("ln", "log")
        if name == "T":
            raise token.error(_HINTS[name])
        if function in FUNCTIONS:
            return self._call(token._replace(text=function))
        if self._next.text == "(" and name not in WORDS:
            known = difflib.get_close_matches(function, FUNCTIONS, 1)
            hint = f"Did you mean {known[0]}?" if known else f"They are {', '.join(FUNCTIONS)}."
            raise token.error(f"{brief(name)} is not one of the functions. {hint}")
        if len(name) > MAX_NAME_LENGTH:
            raise token.error(f"A slider’s name may have {MAX_NAME_LENGTH} characters.")
        if not name.isidentifier():
            raise token.error(f"{brief(name)} cannot be part of a formula.")
        return Node("name", (), token.start, token.end, name)

    def _call(self, function: _Token) -> Node:
        name, opening = function.text, self._take("(")
        if opening is None:
            raise function.error(f"{name} needs brackets: {FUNCTIONS[name]}.")
        arguments = [self._deeper(self._choice)]
        while self._take(","):
            arguments.append(self._deeper(self._choice))
        end, count = self._close(opening), len(arguments)
        if count < 2 if name in ("min", "max") else count != 1 + (name == "kl"):
            message = f"{name} cannot take {counted(count, 'argument')}: {FUNCTIONS[name]}."
            raise FormulaError(message, function.start, end)
        return Node(name, tuple(arguments), function.start, end)

    def _close(self, opening: _Token) -> int:
        if closing := self._take(")"):
            return closing.end
        is_over = self._next.kind == "end"
        raise opening.error("This bracket is never closed.") if is_over else self._unexpected()

    def _unexpected(self) -> FormulaError:
        """For what follows a whole term, where only a sign may."""
        token = self._next
        if token.text in _HINTS:
            return token.error(_HINTS[token.text])
        if token.kind != "sign" or token.text in "(√":
            return token.error(f"A sign is missing before {brief(token.text)}. To multiply, use *.")
        return token.error(f"{brief(token.text)} cannot stand here in a formula.")
