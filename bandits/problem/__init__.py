"""A problem, whether it is unimodal, and ways to change, repair and lay it out."""

from bandits.problem.checks import (
    MAX_ARMS,
    MAX_EDGES,
    MAX_NAME_LENGTH,
    UNPRINTABLE,
    Edge,
    check_size,
    trimmed,
)
from bandits.problem.model import Problem, bytes_held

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
