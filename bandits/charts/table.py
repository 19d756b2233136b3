"""Compare's table as text: for the page, a notebook or a paper."""

import html
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from bandits.charts.latex import escaped, needs_unicode_engine
from bandits.engine.batch import Batch
from bandits.errors import counted
from bandits.experiments.comparison_table import comparison_table
from bandits.experiments.tables import Table, labels, stacked
from bandits.problem.formatting import amount, with_margin, with_unit


class WrittenTable(NamedTuple):
    head: list[str]
    rows: list[list[tuple[str, str]]]  # a cell is its text and a note
    words: list[int]  # the columns that hold words, and so are set flush left
    numbers: Table  # a row for each of `rows`


def written(groups: Sequence[Mapping[str, Batch]], baseline: str) -> WrittenTable:
    """A group holds one problem's batches by key, among them `baseline`."""
    by_family, rows, parts, name = len(groups) > 1, [], [], "the first"
    for group in groups:
        batches, reference = list(group.values()), list(group).index(baseline)
        columns = comparison_table(batches, reference)
        name = labels(batches, brief=True)[reference]
        for place, batch in enumerate(batches):
            row = {title: column[place].item() for title, column in columns.items()}
            first, *rest = _cells(row, batch, group[baseline])
            rows.append([first, *[(batch.problem.law.label, "")] * by_family, *rest])
        parts.append({"family": batches[0].problem.family} | columns if by_family else columns)
    head = ["Algorithm", *["Rewards"] * by_family, "Mean regret ± 95%", "Median run", "Worst run"]
    is_paired = not any(batch.environment for group in groups for batch in group.values())
    head += [f"Difference from {name}", "On the same luck" if is_paired else "Run by run"]
    return WrittenTable(head, rows, [0, int(by_family), len(head) - 1], stacked(parts))


def _cells(row: Mapping[str, Any], batch: Batch, base: Batch) -> list[tuple[str, str]]:
    unit, name = batch.problem.unit, batch.definition.label

    def with_noise(value: float, margin: float, signed: bool = False) -> tuple[str, str]:
        text, note = with_margin(value, margin, signed=signed, like=base.regret[:, -1].mean())
        return with_unit(text, unit), note

    cells = [
        (name, row["label"].removeprefix(name).strip()),
        with_noise(row["mean_regret"], row["margin_95"]),
        *((with_unit(amount(row[f"{run}_run_regret"]), unit), "") for run in ("median", "worst")),
    ]
    if not row["verdict"]:
        return [*cells, ("", ""), ("", "")]
    tally = f"(lower in {row['lower_in']:,} of {counted(min(batch.runs, base.runs), 'run')})"
    return [
        *cells,
        with_noise(row["difference"], row["difference_margin_95"], signed=True),
        (row["verdict"], tally if row["lower_in"] + row["higher_in"] else ""),
    ]


def as_html(table: WrittenTable) -> str:
    head = "".join(f"<th>{html.escape(title)}</th>" for title in table.head)
    rows = (
        "".join(f"<td>{html.escape(' '.join(cell).strip())}</td>" for cell in row)
        for row in table.rows
    )
    # A notebook would read the text between two dollars as TeX.
    return f'<table class="tex2jax_ignore"><tr>{head}</tr><tr>{"</tr><tr>".join(rows)}</tr></table>'


def as_latex(table: WrittenTable, caption: str) -> str:
    """A `tabular` that needs no package. To fit a page it is small, and has no verdicts."""
    *titles, difference, _ = table.head
    rows = [[" ".join(cell).strip() for cell in row[:-1]] for row in table.rows]
    texts = [[*(re.sub(" regret| run", "", title) for title in titles), "Difference"], *rows]
    head, *body = ("  " + " & ".join(map(escaped, row)) + r" \\" for row in texts)
    sides = "".join("l" if column in table.words else "r" for column in range(len(titles) + 1))
    foot = escaped(f"Final regret. {difference}, run by run.")
    lines = [
        r"{\small\setlength{\tabcolsep}{4pt}%",
        rf"\begin{{tabular}}{{{sides}}}",
        *(line for part in ([head], body) for line in (r"  \hline", *part)),
        r"  \hline",
        rf"  \multicolumn{{{len(sides)}}}{{l}}{{\footnotesize {foot}}}",
        r"\end{tabular}}",
    ]
    advice = "% Some letters need XeLaTeX or LuaLaTeX, and a font that has them."
    comments = [f"% {caption}", *[advice] * needs_unicode_engine("".join(lines))]
    return "\n".join([*comments, *lines, ""])
