"""The table of final regret, with each algorithm's difference from the baseline."""

import re
from collections.abc import Callable, Mapping, Sequence

from bandits.charts import table as texts
from bandits.charts.chart import Chart
from bandits.charts.exports import csv_text
from bandits.charts.record import Record
from bandits.charts.style import line_styles
from bandits.engine.batch import Batch
from bandits.experiments.tables import labels
from bandits.ui.shell import algorithm_menu, session, tables
from bandits.ui.shell.tables import Cell, TableChoice, TableFile

BASELINE = algorithm_menu.one("baseline", "imed-ub")


def show(
    groups: Sequence[Mapping[str, Batch]], chart: Chart, replay: Callable[[str, str, int], None]
) -> None:
    """A group holds one problem's batches by key, and `chart` is drawn from them all.

    `replay` takes a family, a key and a run.
    """
    fullest = max(groups, key=len)
    names = dict(zip(fullest, labels(list(fullest.values()), brief=True), strict=True))
    baseline = BASELINE.value if BASELINE.value in names else next(iter(names), "")
    groups = [group for group in groups if baseline in group]
    table = texts.written(groups, baseline)
    set_up = session.current()
    record = Record(chart, chart.problem or set_up.problem, set_up.seed)
    files = [
        TableFile(label="CSV", name="final-regret-table.csv", text=csv_text(table.numbers, record)),
        TableFile(
            label="LaTeX", name="final-regret-table.tex", text=texts.as_latex(table, record.caption)
        ),
    ]
    choice = TableChoice("Differences from", names, baseline, BASELINE.set)
    tables.show(
        "compare",
        "Final regret",
        table.head,
        _rows(table, groups),
        lambda click: replay(*click),
        table.words,
        choice if len(names) > 1 else None,
        files if groups else [],
    )


def _rows(table: texts.WrittenTable, groups: Sequence[Mapping[str, Batch]]) -> list[list[Cell]]:
    """Names in their lines' colours, and buttons that replay the median and the worst run."""
    rows = [[Cell(text=text, note=note) for text, note in row] for row in table.rows]
    keys = [(key, batch) for group in groups for key, batch in group.items()]
    looks = [look for group in groups for look in line_styles(b.definition for b in group.values())]
    for place, (row, (key, batch), look) in enumerate(zip(rows, keys, looks, strict=True)):
        name, settings = table.rows[place][0]
        row[0] = tables.coloured_cell(name, look.colour, re.sub(r"^\((.*)\)$", r"\1", settings))
        for kind in ("median", "worst"):
            cell = row[table.head.index(f"{kind.capitalize()} run")]
            run = int(table.numbers[f"{kind}_run"][place])
            cell["text"] += " ▸"
            cell["action"] = f"Replay run {run} of {table.numbers['label'][place]} on Live"
            cell["value"] = batch.problem.family, key, run
    return rows
