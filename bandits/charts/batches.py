"""Batches and single runs in words and in code, for the record that goes with a figure."""

from collections.abc import Sequence

from bandits.algorithms import ALGORITHMS
from bandits.engine.batch import Batch
from bandits.engine.trace import Trace
from bandits.errors import counted

BAND_HINTS = {
    "mean": "The band is the mean’s 95% confidence interval.",
    "median": "The band holds the middle 80% of runs.",
}


def label(batch: Batch) -> str:
    return ALGORITHMS[batch.algorithm].label


def ignores_graph(algorithm: str) -> bool:
    return not ALGORITHMS[algorithm].uses_graph


def runs_text(batches: Sequence[Batch]) -> str:
    fewest, most = min(batch.runs for batch in batches), max(batch.runs for batch in batches)
    return counted(most, "run") if fewest == most else f"{fewest:,} to {most:,} runs"


def summary(batches: Sequence[Batch]) -> str:
    """The horizon, the runs, and every algorithm's settings."""
    if not batches:
        return ""
    values: dict[tuple[str, str], set[float]] = {}
    for batch in batches:
        for name, value in batch.settings.items():
            values.setdefault((label(batch), name), set()).add(value)
    settings = [
        f"{who} {name} = {min(seen):.10g}" + (f" to {max(seen):.10g}" if len(seen) > 1 else "")
        for (who, name), seen in values.items()
    ]
    return ", ".join([f"T = {batches[0].horizon:,}", runs_text(batches), *settings])


def simulations(batches: Sequence[Batch], problems: Sequence[str] | None = None) -> str:
    """Code that makes a list `batches` of these. `problems` are their problems, as code."""
    calls = [
        f'    bandits.simulate({problem}, "{batch.algorithm}", horizon={batch.horizon}, '
        f"runs={batch.runs}, seed={batch.seed}"
        + (f", settings={dict(batch.settings)}" if batch.settings else "")
        + ", leap=True" * batch.leapt
        + "),\n"
        for batch, problem in zip(batches, problems or ["problem"] * len(batches), strict=True)
    ]
    return f"batches = [\n{''.join(calls)}]\n"


def run_summary(run: Trace) -> str:
    return f"{run.label}, horizon {run.horizon:,}, run {run.run}"


def run_code(run: Trace) -> str:
    """A line of code that makes this `run`."""
    settings = f", settings={dict(run.settings)}" if run.settings else ""
    return (
        f'run = bandits.trace(problem, "{run.algorithm}", {run.horizon}, '
        f"seed={run.seed}, run={run.run}{settings})\n"
    )
