"""Problems in and out of files and pasted text. Links are in `bandits.files.links`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from bandits.errors import InputWarning
from bandits.files.options import NoMeans, Question
from bandits.files.spreadsheet_escaping import guard_cell
from bandits.files.writing import csv_text, file_name, graphml_text, json_text, save

if TYPE_CHECKING:
    from bandits.files.reading import Reading, Source, is_pair, load, load_frame, read, read_file

__all__ = ["Reading", "Source", "is_pair", "load", "load_frame", "read", "read_file"]
__all__ += ["InputWarning", "NoMeans", "Question"]
__all__ += ["csv_text", "file_name", "graphml_text", "guard_cell", "json_text", "save"]


def __getattr__(name: str) -> Any:
    """The reader is imported on first use, since a link needs none of it."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("bandits.files.reading"), name)
