"""Batches and single runs in words and in code, for the record that goes with a figure."""

from collections.abc import Sequence

from bandits.algorithms import ALGORITHMS
from bandits.algorithms.definition import Algorithm
from bandits.charts.text import cut, plain
from bandits.engine.batch import Batch
from bandits.engine.changes import plain_changes
from bandits.engine.trace import Trace
from bandits.errors import counted
from bandits.experiments.tables import labels
from bandits.problem import Problem

_MOST_BANDS = 6  # more would hide the lines
_MOST_VALUES = 3  # of a setting are listed, and more are a range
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


def line_names(batches: Sequence[Batch]) -> list[str]:
    return fitted(labels(batches, brief=True), [batch.definition for batch in batches])


def fitted(names: Sequence[str], algorithms: Sequence[Algorithm]) -> list[str]:
    """Names as a chart shows them. A user's long label is cut, unless two would then be alike."""
    pairs = zip(names, algorithms, strict=True)
    short = [name.replace(one.label, cut(one.label, 22), 1) for name, one in pairs]
    return list(map(plain, short if len(set(short)) == len(set(names)) else names))


def in_unit(title: str, problem: Problem) -> str:
    """An axis's title, with the problem's unit if it has one."""
    return f"{title} ({plain(problem.unit)})" if problem.unit else title


def formula_text(algorithm: Algorithm) -> str:
    """What a user's formula does, which its name may not say. Nothing for any other algorithm."""
    if algorithm.base in ALGORITHMS.values() or not algorithm.as_formula:
        return ""
    text, pick, among = algorithm.as_formula
    return f"{algorithm.label} pulls the {pick} {text} among {among}"


def runs_text(batches: Sequence[Batch]) -> str:
    fewest, most = min(batch.runs for batch in batches), max(batch.runs for batch in batches)
    return counted(most, "run") if fewest == most else f"{fewest:,} to {most:,} runs"


def summary(batches: Sequence[Batch]) -> str:
    """The horizon, the runs, what became of the means, and every algorithm's settings."""
    if not batches:
        return ""
    values: dict[str, set[float]] = {}
    for batch in batches:
        who, window = batch.definition.label, batch.definition.window
        for name, value in batch.settings.items():
            values.setdefault(f"{who} {name} =", set()).add(value)
        if window:
            values.setdefault(f"{who} window", set()).add(window)
    settings = [f"{name} {_some(sorted(seen))}" for name, seen in values.items()]
    formulas = dict.fromkeys(formula_text(batch.definition) for batch in batches)
    hills = "a new hill for each run" * batches[0].has_random_problems
    parts = [f"T = {batches[0].horizon:,}", runs_text(batches), hills, _changes_text(batches[0])]
    return ", ".join(filter(None, [*parts, *formulas, *settings]))


def _some(values: Sequence[float]) -> str:
    texts = [f"{value:,.10g}" for value in values]
    return " and ".join(texts) if len(texts) <= _MOST_VALUES else f"{texts[0]} to {texts[-1]}"


def changes_made(runs: Batch | Trace) -> dict[int, Problem]:
    """The changes that come before the horizon. The others do nothing."""
    return {step: later for step, later in runs.changes.items() if step < runs.horizon}


def _changes_text(runs: Batch | Trace) -> str:
    steps = " and ".join(f"{step:,}" for step in changes_made(runs))
    return f"new means after {steps} pulls" * bool(steps)


def simulations(batches: Sequence[Batch], problems: Sequence[str] | None = None) -> str:
    """Code that makes a list `batches` of these. `problems` are their problems, as code."""
    start, problem, changes = "", "problem", batches[0].changes if batches else {}
    if changes:
        start = f"changes = {plain_changes(changes)}\n"
    elif batches and batches[0].has_random_problems:
        start, problem = "hills = lambda rng: bandits.random_hill(problem, rng)\n", "hills"
    calls = [
        f"    bandits.simulate({problem}, {batch.definition.code}, horizon={batch.horizon}, "
        f"runs={batch.runs}, seed={batch.seed}"
        + (f", settings={dict(batch.settings)}" if batch.settings else "")
        + ", changes=changes" * bool(changes)
        + ", leap=True" * batch.leapt
        + "),\n"
        for batch, problem in zip(batches, problems or [problem] * len(batches), strict=True)
    ]
    return f"{start}batches = [\n{''.join(calls)}]\n"


def comparison_drawing(chart: str, *options: str) -> str:
    """The `Chart.drawing` of one of Compare's charts."""
    arguments = ", ".join([f'"{chart}"', *options])
    return f"figure = bandits.Comparison(batches).figure({arguments})"


def run_summary(run: Trace) -> str:
    parts = run.label, f"horizon {run.horizon:,}", f"run {run.run}", _changes_text(run)
    return ", ".join(filter(None, parts))


def run_code(run: Trace) -> str:
    """A line of code that makes this `run`, given its own `problem`."""
    settings = f", settings={dict(run.settings)}" if run.settings else ""
    changes = f", changes={plain_changes(run.changes)}" if run.changes else ""
    return (
        f"run = bandits.trace(problem, {run.definition.code}, {run.horizon}, "
        f"seed={run.seed}, run={run.run}{settings}{changes})\n"
    )
