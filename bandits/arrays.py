"""Short names for the NumPy array types in use."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.signedinteger[Any]]
Bools = NDArray[np.bool_]

Array = TypeVar("Array", bound=np.ndarray)


def frozen(array: Array) -> Array:
    """Make an array read-only, so that it can be cached and shared between visitors."""
    array.flags.writeable = False
    return array
