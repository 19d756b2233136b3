"""`unimodal-bandits site`: Live and the lessons as a website that needs no server."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from bandits.cli.progress import progress_bar
from bandits.cli.source import add_source, read_source, whole_link
from bandits.errors import InputError
from bandits.set_up import SetUp
from bandits.website import downloads, limits, writing
from bandits.website.visit import Visit


def add_arguments(parser: ArgumentParser) -> None:
    add_source(parser, required=False)
    parser.add_argument("--to", required=True, metavar="FOLDER", help="the folder to write")
    parser.add_argument("--lessons", metavar="FOLDER", help="add the .toml lessons in it to Learn")


def main(arguments: Namespace) -> int:
    folder = Path(arguments.to)
    try:
        writing.check_folder(folder)
        visit = _visit(arguments)
        needed = [downloads.fetched(one, _note) for one in (downloads.PYODIDE, downloads.NUMPY)]
        with progress_bar("Recording the runs") as progress:
            files = writing.site_files(visit, needed[0], needed[1], progress)
        writing.write_folder(folder, files)
    except OSError as error:
        raise InputError(f"Cannot write {error.filename or folder}: {error.strerror}.") from None
    size = sum(map(len, files.values())) / 1e6
    print(f"Wrote {folder} ({size:,.0f} MB). Put it on any web server, or try it with:")
    print(f"  python -m http.server --bind 127.0.0.1 --directory {folder}")
    return 0


def _visit(arguments: Namespace) -> Visit:
    if arguments.lessons and not any(Path(arguments.lessons).glob("*.toml")):
        raise InputError(
            f"--lessons must be a folder with .toml files, and {arguments.lessons} is not."
        )
    if not (opening := whole_link(arguments)):
        problem = read_source(arguments)
        opening = SetUp(problem) if problem else SetUp()
    limits.check_arms(opening)
    opening, left_out = limits.without_classes(opening)
    for sentence in left_out:
        _note(sentence)
    visit = Visit(opening, arguments.lessons)
    if visit.course.faults:
        raise InputError("\n".join(visit.course.faults))
    return visit


def _note(text: str) -> None:
    print(text, file=sys.stderr)
