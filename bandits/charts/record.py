"""What made a figure: one line to read, and a script to run."""

import re
import textwrap
from dataclasses import dataclass

from bandits.charts.chart import Chart
from bandits.charts.text import one_line
from bandits.errors import counted
from bandits.presets import PRESETS
from bandits.problem import Problem
from bandits.version import __version__

MOST_MEANS_IN_A_CAPTION = 12


@dataclass(frozen=True)
class Record:
    chart: Chart
    problem: Problem
    seed: int

    @property
    def caption(self) -> str:
        parts = (
            described(self.problem),
            self.chart.settings,
            f"seed {self.seed}",
            f"unimodal-bandits {__version__}",
        )
        return one_line(" · ".join(filter(None, parts)))

    @property
    def script(self) -> str:
        """A whole program that computes the figure's numbers and prints them."""
        heading = [one_line(self.chart.title), *textwrap.wrap(self.caption, 96)]
        code = textwrap.dedent(self.chart.code).strip().split("\n")
        imports = [line for line in code if re.fullmatch(r"from [\w.]+ import [\w, ]+", line)]
        return "\n".join(
            [
                # Users' text stays out of the first two lines, where Python reads "coding:".
                '"""The numbers behind a figure."""\n',
                *(f"# {line}" for line in heading),
                "\nimport numpy as np\n\nimport bandits",
                *imports,
                "",
                f"problem = {constructor(self.problem)}",
                *(line for line in code if line not in imports),
                "\nfor name, column in numbers.items():",
                "    print(name, np.asarray(column))\n",
            ]
        )


def described(problem: Problem) -> str:
    count = len(problem.names)
    graph = f"{counted(count, 'arm')}, {counted(len(problem.edges), 'edge')}"
    if count > 1 and _is_path(problem):
        graph = f"path of {count:,}"
    rewards = problem.law.label
    if problem.variance is not None:
        rewards += f" (σ² = {problem.variance:g})"
    means = f"from {problem.means.min():g} to {problem.means.max():g}"
    if count <= MOST_MEANS_IN_A_CAPTION:
        means = ", ".join(f"{mean:.4g}" for mean in problem.means)
    name = f"“{problem.name[:60]}”: " if problem.name not in ("", graph) else ""
    return f"{name}{graph}, {rewards} means {means}"


def constructor(problem: Problem) -> str:
    """A Python expression for the problem, but for where its arms are drawn."""
    if problem.name in PRESETS and PRESETS[problem.name].problem == problem:
        return f'bandits.preset("{problem.name}")'
    arguments: dict[str, object] = {"means": problem.means.tolist()}
    if not _is_path(problem):
        arguments["edges"] = list(problem.edges)
    arguments["family"] = problem.family
    if problem.variance is not None:
        arguments["variance"] = problem.variance
    if any(name != str(arm + 1) for arm, name in enumerate(problem.names)):
        arguments["names"] = list(problem.names)
    return "bandits.Problem(\n" + "".join(f"    {k}={v!r},\n" for k, v in arguments.items()) + ")"


def _is_path(problem: Problem) -> bool:
    last = len(problem.names) - 1
    return len(problem.edges) == last and all(b == a + 1 for a, b in problem.edges)
