"""The arguments that say which problem a command works on."""

import os
import re
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import fields, replace
from difflib import get_close_matches
from shlex import quote

from bandits import files
from bandits.cli import COMMANDS
from bandits.errors import InputError, brief
from bandits.families import FAMILIES
from bandits.files.limits import MAX_BYTES
from bandits.files.links import link_fields, read_link
from bandits.files.options import DECIMALS, DELIMITERS, FORMATS, ORDERS, PAYOFFS, Doubt, Options
from bandits.presets import PRESETS, preset
from bandits.problem import Problem
from bandits.set_up import SetUp

_FIRST_MEANS = "This uses the link’s first means, and not its changes or random hills."


def add_source(parser: ArgumentParser, required: bool = True) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs=None if required else "?",
        help=f"a file, a link from Share, - for standard input, or a preset: {', '.join(PRESETS)}",
    )
    add = parser.add_argument_group("reading the problem").add_argument
    add("--family", metavar="F", help=f"of the rewards: {', '.join([*FAMILIES, PAYOFFS])}")
    add("--variance", metavar="V", type=float, help="of Gaussian rewards")
    add("--edges", metavar="FILE", help="a table of edges, to go with a table of nodes")
    add("--means", metavar="COLUMN", help="the column or attribute that is measured, or A/B")
    add("--names", metavar="COLUMN", help="the one that holds the arms' names")
    add("--weights", metavar="COLUMN", help="how many observations a row stands for, or none")
    add("--payoffs", metavar="COLUMN", help="what a success pays, or none")
    add("--neighbours", metavar="COLUMN", help="the one that lists each arm's neighbours")
    add("--peak", metavar="ARM", help="make unimodal means round this arm")
    add("--format", metavar="KIND", help=", ".join(FORMATS))
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1251")
    add("--delimiter", metavar="NAME", help=", ".join(DELIMITERS))
    add("--decimal", metavar="MARK", help=" or ".join(DECIMALS))
    add("--header", metavar="ROW", type=int, help="the header's row, or 0 if there is none")
    add("--units", metavar="UNIT", help="where units differ: the one to convert to, or ignore")
    add("--totals", metavar="WHAT", help="drop or keep rows named so; or the first or last is one")
    add("--case", metavar="WHAT", help="join or keep names that differ only in letter case")
    add("--order", metavar="KEY", help=f"of a path with no edges given: {', '.join(ORDERS)}")
    add("--sheet", metavar="NAME", help="the workbook's sheet of arms")


def read_source(arguments: Namespace) -> Problem | None:
    """The problem that the arguments name, if any. What was assumed goes to standard error."""
    if arguments.file is None:
        return None
    reading = reading_of(arguments)
    for note in reading.notes:
        print(f"Note: {note}", file=sys.stderr)
    return reading.problem


def linked_set_up(name: str) -> SetUp | None:
    """The set-up in a link from the dashboard, or in its query, if the argument is one."""
    if not re.match(r"https?://|\??v=\d+&", name) or os.path.exists(name):
        return None
    if "v" not in link_fields(name):
        raise InputError("The link holds no set-up, and nothing is downloaded. Copy it with Share.")
    return read_link(name)


def whole_link(arguments: Namespace) -> SetUp | None:
    """The set-up of a command that plays a link as it stands, and so takes no reading options."""
    link = linked_set_up(arguments.file) if arguments.file else None
    options = [field.name for field in fields(Options)]
    if link and (given := [name for name in ("edges", *options) if getattr(arguments, name, None)]):
        raise InputError(f"A link holds its whole problem, so it takes no --{given[0]}.")
    return link


def reading_of(arguments: Namespace) -> files.Reading:
    """The reading, whose doubts name flags in place of keywords."""
    reading = _reading(arguments)
    notes = (
        n.question.worded(_as_flag, n.VERB) if isinstance(n, Doubt) else n for n in reading.notes
    )
    return replace(reading, notes=tuple(notes))


def _reading(arguments: Namespace) -> files.Reading:
    name = arguments.file
    options = {field.name: getattr(arguments, field.name) for field in fields(Options)}
    try:
        if name == "-":
            edges = [files.Source.at(arguments.edges)] if arguments.edges else []
            return files.read(files.Source(sys.stdin.buffer.read(MAX_BYTES + 1)), *edges, **options)
        if set_up := linked_set_up(name):
            linked = files.read(files.Source(files.json_text(set_up.problem), "link"), **options)
            notes = [_FIRST_MEANS] * bool(set_up.changes or set_up.uses_hills)
            return replace(linked, kind="a link", notes=(*linked.notes, *notes))
        if name in PRESETS and not os.path.isfile(name) and arguments.edges is None:
            source = files.Source(files.json_text(preset(name)), name)
            return replace(files.read(source, **options), kind="a preset")
        if not os.path.exists(name):
            close = get_close_matches(name, [*PRESETS, *COMMANDS], n=1)
            hint = f"Did you mean {close[0]}?" if close else f"Presets: {', '.join(PRESETS)}."
            raise InputError(f"There is no file or preset {brief(name, 200)}. {hint}")
        return files.read_file(name, arguments.edges, **options)
    except files.Question as question:
        raise InputError(question.worded(_as_flag)) from None


def _as_flag(option: str, value: object) -> str:
    text = str(value)
    return f"--{option}{'=' if text.startswith('-') else ' '}{quoted(text)}"


def quoted(text: str) -> str:
    """One argument for a hint. Double quotes suit cmd.exe, PowerShell and Unix shells alike."""
    if re.fullmatch(r"[\w./:-]+", text):
        return text
    if sys.platform == "win32" or not re.search(r'[$`"\\!]', text):
        return '"' + text.replace('"', '""') + '"'
    return quote(text)  # a Unix shell would act on these between double quotes
