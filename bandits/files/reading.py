"""The one reader, behind Draw, `Problem.load` and the command line."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from bandits.errors import InputError, brief, warn
from bandits.files.decoding import decode
from bandits.files.detection import format_of, is_structured, unfenced
from bandits.files.draft import NameIndex, ProblemDraft, column_named, option_column
from bandits.files.finishing import Finisher
from bandits.files.formats import gml, lists, workbook
from bandits.files.formats.adjacency import read_adjacency
from bandits.files.formats.frames import frame_text
from bandits.files.formats.node_link import read_json
from bandits.files.formats.xml_graphs import read_xml
from bandits.files.limits import MAX_BYTES, check_bytes, check_items
from bandits.files.options import Doubt, Guess, Options, Question
from bandits.files.printouts import plain_text
from bandits.files.tables.building import build
from bandits.files.tables.cells import text_rows
from bandits.files.tables.columns import DataTable, Roles, table_of
from bandits.files.tables.edges import holds_edges, read_edges, read_matrix, shares_ends
from bandits.files.tables.headers import CellTable, end_columns, read_on, tables_of
from bandits.files.tables.proposing import Proposer
from bandits.files.tables.totals import Totals
from bandits.problem import Problem

FilePath = str | PathLike[str]
Content = ProblemDraft | list[CellTable]

_OTHER_HALF = {"nodes": "edges", "Nodes": "Edges", "edges": "nodes", "Edges": "Nodes"}
_SPLITTING = ("format", "encoding", "delimiter", "decimal", "header", "sheet")  # of the options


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
    is_order_assumed: bool = False  # no edges are given, so the arms form a path

    @property
    def guesses(self) -> tuple[str, ...]:
        """The notes of whatever could change a mean."""
        return tuple(note for note in self.notes if isinstance(note, Guess))


def load(path: FilePath, **options: Any) -> Problem:
    """Read a problem from a file. `read_file` also tells all that was assumed or dropped.

    A guess that could change a mean is reported as an `InputWarning`. So is each column that
    could have had a role and has none, with the option that would give it one.

    family, variance: in place of the file's.
    names, neighbours: the column or attribute that holds each.
    means: the one that is measured, or "A/B" for A out of B.
    weights: the column that says how many observations a row stands for, or "none".
    payoffs: the one that says what a success pays, or "none".
    order: "rows", "names", "payoffs" or "means", for a path where no edges are given.
    peak: an arm's name, round which unimodal means are made.
    edges: the path of a table of edges, to go with a table of nodes.
    format, encoding, delimiter, decimal, header, sheet, units, totals, case: settle what a file
    leaves open. Where one is needed, the error names it and its values.
    """
    return _with_warnings(read_file(path, **options), f"{Path(path).name}: ")


def load_frame(frame: Any, **options: Any) -> Problem:
    """Read a pandas DataFrame as `load` would read its CSV file, with the same options."""
    settled = {"header": 1, "delimiter": "comma"} | options
    return _with_warnings(read(Source(frame_text(frame)), **settled), "")


def _with_warnings(reading: Reading, start: str) -> Problem:
    doubts = [guess for guess in reading.guesses if isinstance(guess, Doubt)]
    routine = " ".join(guess for guess in reading.guesses if guess not in doubts)
    for message in filter(None, [routine, *doubts]):
        warn(start + message)
    return reading.problem


def read_file(path: FilePath, edges: FilePath | None = None, **options: Any) -> Reading:
    if edges is None and options.get("format") is None and isinstance(path, str | PathLike):
        edges = _other_half(Path(path))
    return read(*map(Source.at, [path] if edges is None else [path, edges]), **options)


def read(*sources: Source, **options: Any) -> Reading:
    """Read one source, or a table of nodes and a table of edges in either order."""
    return Reader(sources).read(Options.of(options))


class Reader:
    """Reads the same sources with one set of options after another, and splits them only once."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self.sources = sources
        # As far as the last reading got with a table of arms, for a page to show.
        self.table: DataTable | None = None
        self.roles = Roles()
        self._tables: tuple[Options, list[CellTable], list[str]] | None = None
        self._table_of = lru_cache(maxsize=1)(table_of)

    def read(self, options: Options) -> Reading:
        if len(self.sources) not in (1, 2):
            raise InputError("Give one file, or two: a table of nodes and a table of edges.")
        notes: list[str] = []
        self.table, self.roles = None, Roles()
        content = self._content(options, notes)
        with _naming_file(self.sources[0].name if len(self.sources) == 1 else ""):
            draft = self._join(content, options, notes) if isinstance(content, list) else content
            if (
                not self.table
            ):  # only a graph has attributes for these to name, and none is a weight
                option_column(draft.columns if draft.payoffs else (), options, "payoffs")
                option_column((), options, "weights")
            problem = Finisher(draft, options, notes).problem()
        columns = tuple(self.table.columns if self.table else draft.columns)
        counts = tuple(draft.observations or ()) or None
        return Reading(problem, draft.kind, tuple(notes), columns, counts, draft.edges is None)

    def _content(self, options: Options, notes: list[str]) -> Content:
        splitting = Options(**{name: getattr(options, name) for name in _SPLITTING})
        if self._tables and self._tables[0] == splitting:
            notes += self._tables[2]
            return self._tables[1]
        tables, alone = [], len(self.sources) == 1
        if not alone:
            options = replace(options, format=None)
            notes.append(f"The pair is {' and '.join(brief(s.name, 80) for s in self.sources)}.")
        for source in self.sources:
            with _naming_file(source.name):
                content = _parse(source, options, notes, alone)
                if isinstance(content, ProblemDraft) and alone:
                    return content
                if isinstance(content, ProblemDraft) or not (alone or len(content) == 1):
                    raise InputError("Of two files, each must be one table: of nodes, or of edges.")
                for table in content:
                    read_on(table, bool(table.unread) and _is_edges(table, options))
                tables += content
        self._tables = splitting, tables, notes.copy()
        return tables

    def _join(self, found: list[CellTable], options: Options, notes: list[str]) -> ProblemDraft:
        if not found:
            raise InputError("There are no arms in it.")
        nodes, *edges = sorted(found, key=_likeness_to_edges) if found[1:] else found
        if not edges and (graph := read_matrix(nodes, options, notes)):
            return graph
        if not edges and holds_edges(nodes, options):
            return read_edges(nodes, notes, None)
        if edges and (edges[1:] or _likeness_to_edges(edges[0]) < 0 or end_columns(nodes.header)):
            raise InputError("A pair is one table of nodes, and one of edges (Source, Target).")
        self.table = table = self._table_of(nodes)
        if table.source.unit == "Column":
            notes.append("The table runs across the page, so each column is an arm.")
        self.roles = roles = Proposer(table, options, notes).propose(is_paired=bool(edges))
        draft = build(Totals(table, roles, notes).dropped(options.totals), roles, options, notes)
        if edges:
            return replace(read_edges(edges[0], notes, draft), kind="tables of nodes and edges")
        return draft


def is_pair(one: Source, other: Source) -> bool:
    """Whether these are a table of nodes and a table of its edges, in either order."""
    tables = [table for source in (one, other) if (table := _only_table(source))]
    if len(tables) < 2:
        return False
    for nodes, edges in (tables, tables[::-1]):
        headed, is_edges = end_columns(edges.header), _is_edges(edges, Options())
        ends = {row.cell(end) for row in edges.rows[:200] for end in headed or (0, 1)}
        columns = (NameIndex([row.cell(n) for row in nodes.rows]) for n in range(20))
        found = max(sum(find(end) is not None for end in ends) for find in columns)
        # A table that could as well hold arms must name the nodes without fault.
        fits = 2 * found > len(ends) if is_edges else found == len(ends) and not edges.header
        if (fits or (headed and edges is tables[1])) and not _is_edges(nodes, Options()):
            return True
    return False


def _only_table(source: Source) -> CellTable | None:
    """Its first rows. What is left open about them does not bear on this, so any answer will do."""
    answers: dict[str, Any] = {}
    while True:
        try:
            found = _parse(source, Options.of(answers), [], alone=False)
            return found[0] if isinstance(found, list) and len(found) == 1 else None
        except InputError as error:
            if not isinstance(error, Question) or error.option in answers or not error.choices:
                return None
            answers[error.option] = list(error.choices)[-(error.option in ("format", "decimal"))]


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
    is_half = name != path.name and path.suffix.lower() in (".csv", ".tsv", ".txt")
    return path.with_name(name) if is_half and path.with_name(name).is_file() else None


def _parse(source: Source, options: Options, notes: list[str], alone: bool) -> Content:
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
            return replace(read_json(text, options), kind="node-link JSON")
        case "graphml" | "gexf":
            return read_xml(text, options, notes)
        case "gml":
            return gml.read_gml(text, options, notes)
        case "list":
            return lists.read_list(text, options)
        case "adjacency":
            return read_adjacency(text)
        case "edges":
            options = replace(options, format="edges")
    rows, delimiter = text_rows(text, options)
    found = tables_of(rows, options, notes, delimiter, name)
    if alone and options.format == "edges" and len(found) == 1:
        read_on(found[0], is_edges=True)
        return read_edges(found[0], notes, None)
    return found


def _is_edges(table: CellTable, options: Options) -> bool:
    try:
        return holds_edges(table, options)
    except Question:
        return False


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
        found = tables_of(rows, options, remarks.setdefault(title, []), name=where)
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


def _likeness_to_edges(table: CellTable) -> int:
    if table.header and table.header.known:
        return 1 if end_columns(table.header) else -1
    return int(shares_ends(table.rows))
