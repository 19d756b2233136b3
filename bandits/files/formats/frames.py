"""A pandas DataFrame, as the text of its CSV file."""

from typing import Any

from bandits.errors import InputError, brief
from bandits.files.limits import check_cells


def frame_text(frame: Any) -> str:
    if not hasattr(frame, "to_csv") or not hasattr(frame, "columns"):
        raise InputError(f"frame must be a pandas DataFrame, not {brief(frame)}.")
    check_cells(frame.size)
    # After agg or describe, the one column that was summed up stands over "mean", "count", ...
    if frame.columns.nlevels == 2 and len({top for top, below in frame.columns if below}) == 1:
        frame = frame.set_axis([below or top for top, below in frame.columns], axis=1)
    headings = [
        " ".join(filter(None, map(str, heading))) if isinstance(heading, tuple) else str(heading)
        for heading in frame.columns
    ]
    index = frame.index
    if index.nlevels > 1 and index.is_unique:
        names = [" ".join(map(str, key)) for key in index]
        frame = frame.set_axis(names).rename_axis("arm")
    is_default = index.names == [None] and list(index) == list(range(len(index)))
    return str(frame.set_axis(headings, axis=1).to_csv(index=not is_default))
