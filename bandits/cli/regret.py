"""What `run` prints: batches of one problem, horizon and seed, for a reader or for a program."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

from bandits.charts.batches import formula_text
from bandits.cli.numbers import finite
from bandits.engine.batch import Batch
from bandits.errors import counted
from bandits.experiments.statistics import margin, median_band, paired_difference, worst_run
from bandits.experiments.verdicts import verdict
from bandits.problem.formatting import amount, constant_text, with_margin
from bandits.version import __version__

LINE_WIDTH = 80


def report(batches: Sequence[Batch]) -> str:
    first, problem = batches[0], batches[0].problem
    spread = "" if problem.variance is None else f" of variance {problem.variance:g}"
    rewards = f"{problem.law.label} rewards{spread}" if problem.payoffs is None else "with payoffs"
    unit = f" in {problem.unit}" if problem.unit else ""
    runs = counted(first.runs, "leaping run" if first.leapt else "run")
    lines = [
        f"{problem.name or 'Problem'}: {counted(len(problem.names), 'arm')}, {rewards}",
        f"Regret{unit} after {counted(first.horizon, 'pull')}, over {runs} with seed {first.seed}",
        "",
        *aligned([("", "mean (95%)", "median", "10%", "90%", "worst"), *map(_spread, batches)]),
    ]
    if len(batches) > 1:
        head = (f"Against {first.label}", "difference (95%)", "")
        rows = [head, *(_against(batch, first) for batch in batches[1:])]
        lines += ["", *aligned(rows, words=(0, 2))]
    notes = (textwrap.fill(note, LINE_WIDTH) for note in _notes(batches))
    return "\n".join([*lines, "", *notes])


def _spread(batch: Batch) -> tuple[str, ...]:
    final = batch.regret[:, -1]
    mean = " ".join(with_margin(final.mean(), float(margin(final)))).strip()
    quantiles = (amount(float(value)) for value in median_band(final))
    return batch.label, mean, *quantiles, amount(final.max())


def _against(batch: Batch, first: Batch) -> tuple[str, ...]:
    difference = paired_difference(batch.regret[:, -1], first.regret[:, -1])
    size = " ".join(with_margin(difference.mean, difference.margin, signed=True)).strip()
    return batch.label, size, verdict(difference)


def aligned(rows: Sequence[Sequence[str]], words: Sequence[int] = (0,)) -> list[str]:
    """Columns of words are flush left, and those of numbers flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    forms = [f"{'<' if place in words else '>'}{width}" for place, width in enumerate(widths)]
    return ["   ".join(map(format, row, forms)).rstrip() for row in rows]


def _notes(batches: Sequence[Batch]) -> list[str]:
    first, problem = batches[0], batches[0].problem
    constant, log_horizon = problem.lower_bound_constant, math.log(first.horizon)
    formulas = {formula_text(batch.definition): None for batch in batches}
    notes = [f"{text}." for text in formulas if text]
    if constant is None:
        notes.append("The problem is not unimodal, so it has no c(ν); `check` says why.")
    elif first.horizon > 1:
        bound = constant * log_horizon
        notes.append(f"c(ν) log T = {amount(bound)}, with c(ν) = {constant_text(constant, 7)}.")
        if any(not batch.definition.uses_graph for batch in batches):
            unaided = amount(problem.lai_robbins_constant * log_horizon)
            notes.append(f"Without the graph the bound is {unaided} (Lai–Robbins).")
        if any(batch.regret[:, -1].mean() < bound for batch in batches):
            notes.append("Regret may lie below: the bound is on the limit of regret / log T.")
    if first.leapt:
        notes.append("These runs leapt: they have the law of exact runs, but cannot be replayed.")
    return notes


def as_json(batches: Sequence[Batch]) -> dict[str, Any]:
    first, problem = batches[0], batches[0].problem
    return {
        "version": __version__,
        "name": problem.name,
        "family": problem.family,
        "variance": problem.variance,
        "names": problem.names,
        "payoffs": None if problem.payoffs is None else problem.payoffs.tolist(),
        "unit": problem.unit,
        "unimodal": problem.is_unimodal,
        "lower_bound_constant": finite(problem.lower_bound_constant),
        "lai_robbins_constant": finite(problem.lai_robbins_constant),
        "horizon": first.horizon,
        "runs": first.runs,
        "seed": first.seed,
        "leapt": first.leapt,
        "times": first.times.tolist(),
        "results": [_result(batch, first) for batch in batches],
    }


def _result(batch: Batch, first: Batch) -> dict[str, Any]:
    final = batch.regret[:, -1]
    median, low, high = map(float, median_band(final))
    difference = paired_difference(final, first.regret[:, -1])
    return {
        "algorithm": batch.algorithm,
        "formula": formula_text(batch.definition) or None,
        "settings": dict(batch.settings),
        "mean_regret": float(final.mean()),
        "margin_95": finite(float(margin(final))),
        "median_regret": median,
        "quantile_10": low,
        "quantile_90": high,
        "worst_run": worst_run(final),
        "difference": difference.mean,
        "difference_margin_95": finite(difference.margin),
        "final_regrets": final.tolist(),
        "mean_curve": batch.regret.mean(axis=0).tolist(),
        "mean_pulls": batch.pulls.mean(axis=0).tolist(),
    }
