"""A figure together with what its exports need."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

Columns = Mapping[str, ArrayLike]


@dataclass(frozen=True)
class Exhibit:
    """`numbers` gives the columns behind the figure, all of one length, and only when asked.

    `code` is a few lines of Python that compute the same columns into a dict named `numbers`. They
    may use `problem`, `np` and `bandits`, which the export defines above them. The title, hint and
    settings are plain text.
    """

    key: str  # stable, and fit for a file name
    title: str
    figure: Any  # Plotly JSON, as `style.figure` makes it, or a plotly Figure
    numbers: Callable[[], Columns]
    code: str
    settings: str = ""  # what else made it, beside the problem and the seed
    hint: str = ""  # how to read it, shown after the title
    problem: str = ""  # what it shows, if that is not the visitor's problem
