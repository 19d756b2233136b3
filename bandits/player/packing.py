"""Frames as bytes: the length of a JSON header, the header, then each column, 8-byte aligned."""

import json
import struct
from typing import Any

import numpy as np

from bandits.player.frames import Columns


def pack(columns: Columns, **header: Any) -> bytes:
    """The player's pack.js reads this."""
    arrays = {name: _for_browser(column) for name, column in columns.items()}
    listing = [(name, array.dtype.str[1:], array.shape) for name, array in arrays.items()]
    text = json.dumps(
        header | {"columns": listing}, separators=(",", ":"), allow_nan=False
    ).encode()
    parts = [struct.pack("<I", len(text)) + text, *(array.tobytes() for array in arrays.values())]
    return b"".join(part + bytes(-len(part) % 8) for part in parts)


def _for_browser(column: np.ndarray) -> np.ndarray:
    if column.dtype.kind == "f":
        return column.astype(column.dtype.newbyteorder("<"), copy=False)
    return column.astype("<i1" if np.abs(column).max() < 128 else "<i4")
