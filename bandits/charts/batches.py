"""Batches and single runs in words and in code, for the record that goes with a figure."""

from collections.abc import Sequence

from bandits.algorithms import ALGORITHMS
from bandits.algorithms.definition import Algorithm
from bandits.charts import style
from bandits.charts.text import plain, short
from bandits.engine.batch import Batch
from bandits.engine.trace import Trace
from bandits.errors import counted
from bandits.problem import Problem

_MOST_BANDS = 6  # more would hide the lines
_BAND_HINTS = {
    "mean": "The band is the mean’s 95% confidence interval.",
    "median": "The band holds the middle 80% of runs.",
}


def has_bands(lines: int) -> bool:
    return lines <= _MOST_BANDS


def band_hint(average: str, lines: int = 1) -> str:
    return (
        _BAND_HINTS[average] if has_bands(lines) else f"Bands show with up to {_MOST_BANDS} lines."
    )


def short_label(algorithm: Algorithm) -> str:
    """Its label as a chart shows it. Users name their own."""
    return short(algorithm.label, 22)


def line_styles(algorithms: Sequence[Algorithm]) -> list[style.LineStyle]:
    return [style.line_style(algorithm, algorithms) for algorithm in algorithms]


def in_unit(title: str, problem: Problem) -> str:
    """An axis's title, with the problem's unit if it has one."""
    return f"{title} ({plain(problem.unit)})" if problem.unit else title


def formula_text(algorithm: Algorithm) -> str:
    """What a user's formula does, which its name may not say. Nothing for any other algorithm."""
    if algorithm in ALGORITHMS.values() or not algorithm.as_formula:
        return ""
    text, pick, among = algorithm.as_formula
    return f"{algorithm.label} pulls the {pick} {text} among {among}"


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
            values.setdefault((batch.definition.label, name), set()).add(value)
    settings = [
        f"{who} {name} = {min(seen):.10g}" + (f" to {max(seen):.10g}" if len(seen) > 1 else "")
        for (who, name), seen in values.items()
    ]
    formulas = filter(None, dict.fromkeys(formula_text(batch.definition) for batch in batches))
    return ", ".join([f"T = {batches[0].horizon:,}", runs_text(batches), *formulas, *settings])


def simulations(batches: Sequence[Batch], problems: Sequence[str] | None = None) -> str:
    """Code that makes a list `batches` of these. `problems` are their problems, as code."""
    calls = [
        f"    bandits.simulate({problem}, {batch.definition.code}, horizon={batch.horizon}, "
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
        f"run = bandits.trace(problem, {run.definition.code}, {run.horizon}, "
        f"seed={run.seed}, run={run.run}{settings})\n"
    )
