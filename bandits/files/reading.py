"""The one reader, behind Draw, `Problem.load` and the command line."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from bandits.errors import InputError, brief, warn
from bandits.files.decoding import decode
from bandits.files.detection import format_of, is_structured, unfenced
from bandits.files.draft import ProblemDraft, column_named, finish
from bandits.files.formats import gml, lists, workbook
from bandits.files.formats.adjacency import read_adjacency
from bandits.files.formats.frames import frame_text
from bandits.files.formats.node_link import read_json
from bandits.files.formats.xml_graphs import read_xml
from bandits.files.limits import MAX_BYTES, check_bytes, check_items
from bandits.files.options import Guess, Options, Question
from bandits.files.printouts import plain_text
from bandits.files.tables.arms import read_arms
from bandits.files.tables.cells import text_rows
from bandits.files.tables.edges import holds_edges, read_edges, read_matrix, shares_ends
from bandits.files.tables.headers import CellTable, end_columns, tables_of
from bandits.problem import Problem

FilePath = str | PathLike[str]

_OTHER_HALF = {"nodes": "edges", "Nodes": "Edges", "edges": "nodes", "Edges": "Nodes"}


@dataclass(frozen=True)
class Source:
    """A file's bytes, or pasted text. What is in it decides the format, far more than its name."""

    content: bytes | str
    name: str = ""

    @classmethod
    def at(cls, path: FilePath) -> "Source":
        if not isinstance(path, str | PathLike):
            raise InputError(f"A file is given by its path, not by {brief(path)}.")
        try:
            with open(path, "rb") as file:
                return cls(file.read(MAX_BYTES + 1), Path(path).name)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or "That is no path"
            raise InputError(f"{brief(fspath(path), 200)} cannot be opened. {cause}.") from None


@dataclass(frozen=True)
class Reading:
    problem: Problem
    kind: str  # what it was read as, to follow the words "Read as"
    notes: tuple[str, ...]  # whatever was assumed, dropped or passed over
    columns: tuple[str, ...] = ()  # the columns or attributes that an option could name
    observations: tuple[int, ...] | None = None  # that each mean rests on, from counts or a log

    @property
    def guesses(self) -> tuple[str, ...]:
        """The notes of whatever could change a mean."""
        return tuple(note for note in self.notes if isinstance(note, Guess))


def load(path: FilePath, **options: Any) -> Problem:
    """Read a problem from a file. `read_file` also tells all that was assumed or dropped.

    A guess that could change a mean is reported as an `InputWarning`.

    family, variance: in place of the file's.
    means, names, neighbours: the column or attribute that holds each.
    peak: an arm's name, round which unimodal means are made.
    edges: the path of a table of edges, to go with a table of nodes.
    format, encoding, delimiter, decimal, header, sheet, units, totals: settle what a file leaves
    open. Where one is needed, the error names it and its values.
    """
    return _with_warnings(read_file(path, **options), f"{Path(path).name}: ")


def load_frame(frame: Any, **options: Any) -> Problem:
    """Read a pandas DataFrame as `load` would read its CSV file, with the same options."""
    settled = {"header": 1, "delimiter": "comma"} | options
    return _with_warnings(read(Source(frame_text(frame)), **settled), "")


def _with_warnings(reading: Reading, start: str) -> Problem:
    if reading.guesses:
        warn(start + " ".join(reading.guesses))
    return reading.problem


def read_file(path: FilePath, edges: FilePath | None = None, **options: Any) -> Reading:
    sources = [Source.at(path)]
    if edges is not None:
        sources.append(Source.at(edges))
    elif options.get("format") is None and (other := _other_half(Path(path))):
        sources.append(Source.at(other))
    return read(*sources, **options)


def read(*sources: Source, **options: Any) -> Reading:
    """Read one source, or a table of nodes and a table of edges in either order."""
    settled = Options.of(options)
    notes: list[str] = []
    if len(sources) == 1:
        with _naming_file(sources[0].name):
            content = _parse(sources[0], settled, notes, alone=True)
            draft, kind = _join(content, settled, notes) if isinstance(content, list) else content
            return _reading(draft, kind, settled, notes)
    if len(sources) != 2:
        raise InputError("Give one file, or two: a table of nodes and a table of edges.")
    found: list[CellTable] = []
    for source in sources:
        with _naming_file(source.name):
            content = _parse(source, replace(settled, format=None), notes, alone=False)
            if not isinstance(content, list) or len(content) != 1:
                raise InputError("Of two files, each must be one table: of nodes, or of edges.")
            found += content
    draft, kind = _join(found, settled, notes)
    notes.insert(0, f"The pair is {' and '.join(brief(s.name, 80) for s in sources)}.")
    return _reading(draft, kind, settled, notes)


def is_pair(one: Source, other: Source) -> bool:
    """Whether these are a table of nodes and a table of edges, in either order."""

    def is_edges(source: Source) -> bool | None:
        # What is left open about a table does not bear on its header, so any answer will do.
        answers: dict[str, Any] = {}
        while True:
            try:
                found = _parse(source, Options.of(answers), [], alone=False)
                if not isinstance(found, list) or len(found) != 1:
                    return None
                return holds_edges(found[0], Options())
            except Question as question:
                if question.option in answers or not question.choices:
                    return None
                if question.option == "format":
                    return True
                answers[question.option] = next(iter(question.choices))
            except InputError:
                return None

    return {is_edges(one), is_edges(other)} == {True, False}


def _reading(draft: ProblemDraft, kind: str, options: Options, notes: list[str]) -> Reading:
    problem = finish(draft, options, notes)
    observations = tuple(draft.observations) if draft.observations else None
    columns = draft.headings or tuple(draft.columns)
    return Reading(problem, kind, tuple(notes), columns, observations)


@contextmanager
def _naming_file(name: str) -> Iterator[None]:
    """Start any message with the file's name."""
    try:
        yield
    except Question as question:
        question.cause = f"{name}: {question.cause}" if name else question.cause
        raise
    except InputError as error:
        raise InputError(f"{name}: {error}" if name else str(error)) from None


def _other_half(path: Path) -> Path | None:
    """town-edges.csv for town-nodes.csv, and the reverse, if it is there."""
    name = re.sub(r"[Nn]odes|[Ee]dges", lambda half: _OTHER_HALF[half[0]], path.name)
    if name != path.name and path.suffix.lower() in (".csv", ".tsv", ".txt"):
        return path.with_name(name) if path.with_name(name).is_file() else None
    return None


def _parse(
    source: Source, options: Options, notes: list[str], alone: bool
) -> tuple[ProblemDraft, str] | list[CellTable]:
    content, name = source.content, "" if alone else source.name
    check_bytes(len(content))
    if isinstance(content, bytes):
        if content.startswith(b"PK\x03\x04") or options.format == "xlsx":
            return _sheets(content, options, notes, name)
        content = decode(content, options.encoding, notes)
    text = unfenced(content.lstrip("\ufeff"))
    if not text or text.isspace():
        raise InputError("It is empty.")
    ending = Path(source.name).suffix.lower()
    if not is_structured(text):
        check_items(max(text.count("\n"), text.count("\r")), "rows")
        text, printed = plain_text(text, notes)
        options = replace(options, format=options.format or printed)
    match options.format or format_of(text, ending, options):
        case "json":
            return read_json(text, options), "node-link JSON"
        case "graphml" | "gexf":
            return read_xml(text, options, notes)
        case "gml":
            return gml.read_gml(text, options, notes), "GML"
        case "list":
            return lists.read_list(text, options), "a list of means"
        case "adjacency":
            return read_adjacency(text), "an adjacency list"
        case "edges":
            options = replace(options, format="edges")
    rows, delimiter = text_rows(text, options)
    found = tables_of(rows, options, notes, partial(_is_long_edges, options), delimiter, name)
    if alone and options.format == "edges" and len(found) == 1:
        return read_edges(found[0]), "an edge list"
    return found


def _is_long_edges(options: Options, table: CellTable) -> bool:
    try:
        return holds_edges(table, options)
    except Question:
        return False  # which is asked again once the whole table is there


def _sheets(content: bytes, options: Options, notes: list[str], name: str) -> list[CellTable]:
    sheets = workbook.sheets(content)
    chosen = options.sheet and column_named(sheets, options.sheet, "problem")
    arms: dict[str, list[CellTable]] = {}
    edges: list[CellTable] = []
    remarks: dict[str, list[str]] = {}
    for title, rows in sheets.items():
        if chosen and title != chosen and not re.search("(?i)edge|link", title):
            continue
        where = name or (f"sheet {brief(title)}" if len(sheets) > 1 else "")
        found = tables_of(
            rows,
            options,
            remarks.setdefault(title, []),
            partial(_is_long_edges, options),
            name=where,
        )
        if len(found) == 1 and end_columns(found[0].header):
            edges += found
        elif found and (len(sheets) == 1 or chosen or _may_hold_arms(found[0])):
            arms[title] = found
    if len(arms) > 1:
        choices = {title: title for title in arms}
        raise Question(f"{len(arms)} sheets could hold the arms.", "sheet", choices)
    if len(sheets) > 1:
        notes.extend(f"The arms are on the sheet {brief(title)}." for title in arms)
    notes.extend(remark for title in arms for remark in remarks[title])
    return [table for found in arms.values() for table in found] + edges


def _may_hold_arms(table: CellTable) -> bool:
    return bool(table.header and table.header.known) or any(r.has_value for r in table.rows[:50])


def _join(
    found: Sequence[CellTable], options: Options, notes: list[str]
) -> tuple[ProblemDraft, str]:
    if not found:
        raise InputError("There are no arms in it.")
    if len(found) == 1:
        if graph := read_matrix(found[0], options, notes):
            return graph, "an adjacency matrix"
        if holds_edges(found[0], options):
            return read_edges(found[0]), "an edge list"
        return read_arms(found[0], options, notes)
    nodes, *edges = sorted(found, key=_likeness_to_edges)
    headed_as_arms = edges[0].header and edges[0].header.known and not end_columns(edges[0].header)
    if len(edges) > 1 or end_columns(nodes.header) or headed_as_arms:
        raise InputError("A pair is one table of nodes, and one of edges headed Source and Target.")
    draft, _ = read_arms(nodes, options, notes, paired=True)
    return read_edges(edges[0], draft), "tables of nodes and edges"


def _likeness_to_edges(table: CellTable) -> int:
    if table.header and table.header.known:
        return 1 if end_columns(table.header) else -1
    return int(shares_ends(table.rows))
