"""The small language of a card's placeholders and claims. It is read, never handed to `eval`."""

import ast
import operator
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from bandits.errors import InputError, brief

_ARITHMETIC: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_COMPARISONS: dict[type, Callable[[Any, Any], bool]] = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}


def evaluate(expression: str, fact: Callable[[str], Any]) -> Any:
    """Numbers, facts by name, calls of facts, + − * /, comparisons and `not`."""

    def value(node: ast.expr) -> Any:
        match node:
            case ast.Constant(value=constant):
                return constant
            case ast.Name(id=name):
                return fact(name)
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                return fact(name)(*map(value, arguments))
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return not value(operand)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return -value(operand)
            case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _ARITHMETIC:
                ends = value(left), value(right)
                result = _ARITHMETIC[type(sign)](*map(float, ends))
                are_counts = all(isinstance(end, int) for end in ends)
                return int(result) if are_counts and not isinstance(sign, ast.Div) else result
            case ast.Compare(left=left, ops=signs, comparators=others) if all(
                type(sign) in _COMPARISONS for sign in signs
            ):
                pairs = pairwise(map(value, [left, *others]))
                return all(
                    _COMPARISONS[type(sign)](*pair) for sign, pair in zip(signs, pairs, strict=True)
                )
        raise InputError(f"{brief(ast.unparse(node))} is not allowed here.")

    try:
        return value(ast.parse(expression.strip(), mode="eval").body)
    except InputError as error:
        raise InputError(f"In {brief(expression)}: {error}") from None
    except (SyntaxError, TypeError, ValueError, ArithmeticError, RecursionError) as error:
        raise InputError(f"Cannot work out {brief(expression)}: {error}.") from None
