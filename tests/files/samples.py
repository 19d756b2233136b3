"""Problems and files for the readers' tests and benchmark: small, large and past the limits."""

import base64
import io
import json
import zipfile
import zlib
from itertools import islice
from pathlib import Path

from bandits import Problem, files

DATA = Path(__file__).with_name("data")
AWKWARD = ["<b>x</b>", "**x**", "$x$", "=1+1", "北京", ":smile: a -> b", "%{y} &amp; 'q', \"r\""]

DOSES = Problem([0.3, 0.4, 0.5, 0.6, 0.5, 0.4], names=[f"{10 * 2**step} mg" for step in range(6)])
TOWN = Problem(
    [0.2, 0.45, 0.3, 0.7, 0.55],
    [(0, 1), (0, 2), (1, 2), (1, 3), (3, 4)],
    names=["quay", "market", "bridge", "tower", "café"],
)


def read(content, name="", **options):
    return files.read(files.Source(content, name), **options)


def banded(arms, edges):
    """A hill whose arms are joined to the nearest others, until there are enough edges."""
    pairs = ((arm, arm + span) for span in range(1, arms) for arm in range(arms - span))
    means = [0.9 - 0.8 * arm / arms for arm in range(arms)]
    return Problem(means, islice(pairs, edges), names=[f"arm{arm}" for arm in range(arms)])


def zipped(parts):
    """A zip of parts, each given as pieces so that a huge one is never held whole."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for path, pieces in parts.items():
            with archive.open(path, "w") as part:
                for piece in pieces:
                    part.write(piece.encode())
    return content.getvalue()


def bare_workbook(rows, strings=()):
    """A workbook round the XML of one sheet's rows."""
    schemas = "http://schemas.openxmlformats.org"
    main = f'xmlns="{schemas}/spreadsheetml/2006/main"'
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml"
    relation = f"{schemas}/officeDocument/2006/relationships"
    return zipped(
        {
            "[Content_Types].xml": [
                "<Types>",
                f'<Override PartName="/xl/workbook.xml" ContentType="{kind}.sheet.main+xml"/>',
                f'<Override PartName="/xl/strings.xml" ContentType="{kind}.sharedStrings+xml"/>',
                "</Types>",
            ],
            "xl/_rels/workbook.xml.rels": [
                f'<Relationships><Relationship Id="a" Type="{relation}/worksheet" ',
                'Target="sheet.xml"/></Relationships>',
            ],
            "xl/workbook.xml": [
                f'<workbook {main} xmlns:r="{relation}">',
                '<sheets><sheet name="Arms" sheetId="1" r:id="a"/></sheets></workbook>',
            ],
            "xl/sheet.xml": [
                f'<worksheet {main}><dimension ref="A1"/><sheetData>',
                *rows,
                "</sheetData></worksheet>",
            ],
            "xl/strings.xml": [f"<sst {main}>", *strings, "</sst>"],
        }
    )


def workbook(**sheets):
    """A workbook as openpyxl writes it."""
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def _by_networkx(writer):
    def write(problem):
        import networkx as nx

        getattr(nx, writer)(problem.to_graph(), content := io.BytesIO())
        return content.getvalue()

    return write


def _as_workbook(problem):
    names = problem.names
    return workbook(
        Nodes=[("Id", "Mean"), *zip(names, problem.means.tolist(), strict=True)],
        Edges=[("Source", "Target"), *((names[a], names[b]) for a, b in problem.edges)],
    )


WRITERS = {
    "json": lambda problem: files.json_text(problem).encode(),
    "csv": lambda problem: files.csv_text(problem).encode(),
    "graphml": lambda problem: files.graphml_text(problem).encode(),
    "gexf": _by_networkx("write_gexf"),
    "gml": _by_networkx("write_gml"),
    "edges": _by_networkx("write_edgelist"),
    "xlsx": _as_workbook,
}


def _numbered(pattern, count):
    return "".join(pattern.format(n, n % 1000, 1000 + n // 1000) for n in range(count))


def _graphml(body, doctype=""):
    return f"{doctype}<graphml><graph>{body}</graph></graphml>"


def _laughs():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    return _graphml('<node id="&e10;"/>', f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{entities}]>')


def _many_edges(node, edge):
    return _numbered(node, 1400) + _numbered(edge, 400_000)


def _json_edges():
    edges = [[n % 1000, 1000 + n // 1000] for n in range(400_000)]
    return json.dumps({"nodes": list(range(1400)), "edges": edges})


# What makes each file, and words that its refusal must hold.
PAST_LIMITS = {
    "30 MB": (lambda: "0.5\n" * 7_500_000, "over 25 MB"),
    "a list of 4 million": (lambda: "0.5, " * 4_000_000, "5,000 arms"),
    "a list with no spaces": (lambda: "0.5," * 5_000_000, "5,000 arms"),
    "a column of a million": (lambda: "0.5\n" * 1_000_000, "5,000 arms"),
    "a table of 600,000": (lambda: "arm,mean\n" + _numbered("a{},0.5\n", 600_000), "5,000 arms"),
    "a row of empty cells": (lambda: "arm,mean\na,0.5" + "," * 20_000_000, "cells"),
    "empty rows": (lambda: "arm,mean" + "\n" * 20_000_000 + "a,0.5", "rows"),
    "comments": (lambda: "# a remark\n" * 1_000_000, "comments"),
    "one long cell": (lambda: "arm,mean\n" + "a" * 20_000_000 + ",0.5", "cell"),
    "one long word": (lambda: "a" * 20_000_000, "cell"),
    "a cell of neighbours": (lambda: "arm,mean,neighbours\na,1," + "a " * 900_000, "edges"),
    "an edge list": (lambda: _numbered("a{1} a{2}\n", 1_000_000), "100,000 edges"),
    "JSON nesting": (lambda: "[" * 1_000_000, "nested"),
    "JSON values": (lambda: "[" + "{}," * 7_000_000 + "{}]", "values"),
    "JSON edges": (_json_edges, "100,000 edges"),
    "XML entities": (_laughs, "entities"),
    "XML nesting": (lambda: _graphml("<a>" * 1_000_000), "nested"),
    "XML elements": (lambda: _graphml("<a/>" * 2_000_000), "elements"),
    "XML attributes": (
        lambda: _graphml("<a " + _numbered('a{}="" ', 2_000_000) + "/>"),
        "attributes",
    ),
    "GraphML nodes": (lambda: _graphml(_numbered('<node id="{}"/>', 1_000_000)), "5,000 arms"),
    "GraphML edges": (
        lambda: _graphml(_many_edges('<node id="{}"/>', '<edge source="{1}" target="{2}"/>')),
        "100,000 edges",
    ),
    "GML nesting": (lambda: "graph [ " + "a [ " * 1_000_000, "nested"),
    "GML values": (lambda: "graph [ " + "a 1 " * 5_000_000 + "]", "values"),
    "GML edges": (
        lambda: f"graph [ {_many_edges('node [ id {} ] ', 'edge [ source {1} target {2} ] ')}]",
        "100,000 edges",
    ),
    "a workbook of 200 MB": (lambda: bare_workbook([" " * 1_000_000] * 200), "unpacks to over"),
    "a workbook's strings": (lambda: bare_workbook([], ["<si/>" * 100_000] * 90), "elements"),
    "a workbook's far cells": (
        lambda: bare_workbook(['<row><c r="XFD1"><v>1</v></c></row>' * 4_000]),
        "cells",
    ),
    "a workbook's rows": (
        lambda: bare_workbook(["<row><c><v>0.5</v></c></row>" * 150_000]),
        "5,000 arms",
    ),
}


def link_that_unpacks_to(megabytes):
    deflater = zlib.compressobj()
    packed = b"".join(deflater.compress(b" " * 1_000_000) for _ in range(megabytes))
    return "v=1&graph=" + base64.urlsafe_b64encode(packed + deflater.flush()).decode().rstrip("=")
