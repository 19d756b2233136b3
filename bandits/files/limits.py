"""How much a reader takes on. Each limit is checked before the work that it bounds."""

import json
import re
from typing import Any

from bandits.errors import InputError
from bandits.problem import MAX_ARMS, MAX_EDGES

MEGABYTE = 1_000_000
MAX_BYTES = 25 * MEGABYTE  # of a file, and of what a link unpacks to
MAX_UNPACKED = 80 * MEGABYTE  # of the parts of a workbook that are read
MAX_DEPTH = 50
MAX_ITEMS = 1_500_000  # rows, XML elements, or JSON or GML values
MAX_CELLS = 2_000_000


_JSON_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)


def check_bytes(size: int, what: str = "It is") -> None:
    if size > MAX_BYTES:
        raise InputError(f"{what} over {MAX_BYTES // MEGABYTE} MB, which is the limit.")


def check_items(count: int, items: str, most: int = MAX_ITEMS) -> None:
    if count > most:
        raise InputError(f"There are over {most:,} {items}, which is the limit.")


def check_cells(count: int) -> None:
    check_items(count, "cells", MAX_CELLS)


def check_listed(arms: int = 0, edges: int = 0) -> None:
    """Refuse as soon as a count, which may still be rising, is past its limit."""
    check_items(arms, "arms", MAX_ARMS)
    check_items((edges + 1) // 2, "edges", MAX_EDGES)  # a file may list each at both its ends


def too_deep() -> InputError:
    return InputError(f"It is nested over {MAX_DEPTH} levels deep, which is the limit.")


def parse_json(text: str, **hooks: Any) -> Any:
    """`json.loads`, in bounded memory."""

    def weight(part: str) -> int:
        return part.count(",") + part.count("[") + part.count("{")

    check_items(text.count('"') // 4, "values")
    if weight(text) > MAX_ITEMS:
        check_items(weight(_JSON_STRING.sub("", text)), "values")
    try:
        return json.loads(text, **hooks)
    except RecursionError:
        raise too_deep() from None
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"The JSON breaks at {where}: {error.msg.removesuffix(' at')}.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON holds a number of thousands of digits.") from None
