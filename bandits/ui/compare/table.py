"""The table of final regret, with each algorithm's difference from the first."""

from collections.abc import Callable, Mapping, Sequence

from bandits.algorithms.definition import settings_text
from bandits.engine.batch import Batch
from bandits.errors import counted
from bandits.experiments import statistics
from bandits.experiments.verdicts import verdict
from bandits.problem.formatting import amount, with_margin, with_unit
from bandits.ui.shell import tables
from bandits.ui.shell.tables import Cell


def show(groups: Sequence[Mapping[str, Batch]], replay: Callable[[str, str, int], None]) -> None:
    """A group holds one problem's batches, by key. `replay` takes a family, a key and a run."""
    by_family = len(groups) > 1
    rows: list[list[Cell]] = []
    for group in groups:
        for key, batch in group.items():
            row = _row(key, batch, list(group.values()))
            rows.append([*row[:1], *[Cell(text=batch.problem.law.label)] * by_family, *row[1:]])
    labels = (batch.definition.label for group in groups for batch in group.values())
    head = [
        "Algorithm",
        *["Rewards"] * by_family,
        "Mean regret ± 95%",
        "Median run",
        "Worst run",
        f"Difference from {next(labels, 'the first')}",
        "On the same luck",
    ]
    words = [0, int(by_family), len(head) - 1]
    tables.show("compare", "Final regret", head, rows, lambda click: replay(*click), words)


def _row(key: str, batch: Batch, group: Sequence[Batch]) -> list[Cell]:
    final, reference, unit = batch.regret[:, -1], group[0].regret[:, -1], batch.problem.unit

    def replay(run: int) -> Cell:
        return Cell(
            text=f"{with_unit(amount(final[run]), unit)} ▸",
            action=f"Replay run {run} of {batch.definition.label} on Live",
            value=(batch.problem.family, key, run),
        )

    def with_noise(value: float, margin: float, signed: bool = False) -> Cell:
        text, note = with_margin(value, margin, signed=signed, like=reference.mean())
        return Cell(text=with_unit(text, unit), note=note)

    among = [one.definition for one in group]
    row = [
        tables.algorithm_cell(batch.definition, among, settings_text(batch.settings)),
        with_noise(final.mean(), float(statistics.margin(final))),
        replay(statistics.median_run(final)),
        replay(statistics.worst_run(final)),
    ]
    if batch is group[0]:
        return [*row, Cell(text=""), Cell(text="")]
    difference = statistics.paired_difference(final, reference)
    tally = f"(lower in {difference.lower:,} of {counted(difference.runs, 'run')})"
    return [
        *row,
        with_noise(difference.mean, difference.margin, signed=True),
        Cell(text=verdict(difference), note=tally if difference.lower + difference.higher else ""),
    ]
