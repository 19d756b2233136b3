"""A problem, whether it is unimodal, and ways to change, repair and lay it out."""

from bandits.problem.model import (
    MAX_ARMS,
    MAX_EDGES,
    MAX_NAME_LENGTH,
    UNPRINTABLE,
    Edge,
    Problem,
    bytes_held,
    check_size,
    trimmed,
)

__all__ = [
    "MAX_ARMS",
    "MAX_EDGES",
    "MAX_NAME_LENGTH",
    "UNPRINTABLE",
    "Edge",
    "Problem",
    "bytes_held",
    "check_size",
    "trimmed",
]
