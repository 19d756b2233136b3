"""`unimodal-bandits reproduce`: a published experiment, with its figures beside ours."""

import json
import math
import textwrap
from argparse import ArgumentParser, Namespace
from typing import Any

from bandits.cli.numbers import finite, whole
from bandits.cli.progress import progress_bar
from bandits.cli.regret import LINE_WIDTH, aligned
from bandits.experiments.published import PUBLISHED, Reproduction, published_named, reproduce
from bandits.problem.formatting import with_margin
from bandits.version import __version__


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("experiment", metavar="NAME", help=", ".join(PUBLISHED))
    parser.add_argument("--seed", metavar="S", type=whole, default=0, help="of the rewards (0)")
    parser.add_argument("--json", action="store_true", help="print one object")


def main(arguments: Namespace) -> int:
    with progress_bar(published_named(arguments.experiment).title) as progress:
        result = reproduce(arguments.experiment, arguments.seed, progress=progress)
    print(json.dumps(_as_json(result)) if arguments.json else _report(result))
    return 0


def _report(result: Reproduction) -> str:
    experiment = result.experiment
    rows = [("", "T", "published", "ours (95%)", "")]
    for row in experiment.compare(result.batches):
        family = f"{row.batch.problem.law.label}, " * (len(experiment.problems()) > 1)
        published = "not given" if math.isnan(row.published) else f"{row.published:g}"
        ours = " ".join(with_margin(row.ours, row.margin, like=10))
        rows.append((family + row.batch.label, f"{row.t:,}", published, ours, row.verdict))
    before = f"{experiment.design} Mean {experiment.measure}, with seed {result.batches[0].seed}."
    after = f"{result.conclusion} Nothing is tuned to match. {experiment.differences}".strip()
    cited, before, after = (
        textwrap.fill(text, LINE_WIDTH) for text in (experiment.citation, before, after)
    )
    return "\n".join([cited, before, "", *aligned(rows, words=(0, 4)), "", after])


def _as_json(result: Reproduction) -> dict[str, Any]:
    experiment = result.experiment
    return {
        "version": __version__,
        "experiment": experiment.name,
        "citation": experiment.citation,
        "measure": experiment.measure,
        "runs": experiment.runs,
        "seed": result.batches[0].seed,
        "conclusion": result.conclusion,
        "differences": experiment.differences,
        "results": [
            {
                "family": row.batch.problem.family,
                "algorithm": row.batch.algorithm,
                "settings": dict(row.batch.settings),
                "t": row.t,
                "published": finite(row.published),
                "ours": row.ours,
                "margin_95": row.margin,
                "verdict": row.verdict,
            }
            for row in experiment.compare(result.batches)
        ],
    }
