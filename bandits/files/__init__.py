"""Problems in and out of files and pasted text. Links are in `bandits.files.links`."""

from bandits.errors import InputWarning
from bandits.files.options import NoMeans, Question
from bandits.files.reading import Reading, Source, is_pair, load, load_frame, read, read_file
from bandits.files.spreadsheet_escaping import guard_cell
from bandits.files.writing import csv_text, file_name, graphml_text, json_text, save

__all__ = [
    "InputWarning",
    "NoMeans",
    "Question",
    "Reading",
    "Source",
    "csv_text",
    "file_name",
    "graphml_text",
    "guard_cell",
    "is_pair",
    "json_text",
    "load",
    "load_frame",
    "read",
    "read_file",
    "save",
]
