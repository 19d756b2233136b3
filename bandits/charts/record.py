"""What made a figure: one line to read, and a script to run."""

import re
import textwrap
from dataclasses import dataclass

from bandits.arrays import Floats
from bandits.charts.chart import Chart
from bandits.charts.text import one_line
from bandits.errors import counted
from bandits.presets import PRESETS
from bandits.problem import Problem
from bandits.version import __version__

MOST_MEANS_IN_A_CAPTION = 12
_IMPORT = re.compile(r"from [\w.]+ import [\w, ]+")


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
        """A whole program that computes the figure's numbers, prints them, and draws it."""
        heading = [one_line(self.chart.title), *textwrap.wrap(self.caption, 96)]
        code = textwrap.dedent(self.chart.code).strip().split("\n")
        drawing = self.chart.drawing.splitlines()
        imports = sorted(set(filter(_IMPORT.fullmatch, code + drawing)))
        return "\n".join(
            [
                # Users' text stays out of the first two lines, where Python reads "coding:".
                '"""A figure, and the numbers behind it."""\n',
                *(f"# {line}" for line in heading),
                "\nimport numpy as np\n\nimport bandits",
                *imports,
                "",
                f"problem = {constructor(self.problem)}",
                *(line for line in code if line not in imports),
                "\nfor name, column in numbers.items():",
                "    print(name, np.asarray(column))\n",
                *(line for line in drawing if line not in imports),
                *["figure.show()\n"] * bool(drawing),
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
    arms = f"{rewards} means {_listed(problem.means)}"
    if problem.payoffs is not None and problem.chances is not None:
        unit = f" in {problem.unit}" if problem.unit else ""
        arms = f"payoffs{unit} {_listed(problem.payoffs)} with chances {_listed(problem.chances)}"
    name = f"“{problem.name[:60]}”: " if problem.name not in ("", graph) else ""
    return f"{name}{graph}, {arms}"


def _listed(values: Floats) -> str:
    if len(values) > MOST_MEANS_IN_A_CAPTION:
        return f"from {values.min():g} to {values.max():g}"
    return ", ".join(f"{value:.4g}" for value in values)


def constructor(problem: Problem) -> str:
    """A Python expression for the problem, but for where its arms are drawn."""
    if problem.name in PRESETS and PRESETS[problem.name].problem == problem:
        return f'bandits.preset("{problem.name}")'
    arguments: dict[str, object]
    if problem.payoffs is None or problem.chances is None:
        call = "Problem"
        arguments = {"means": problem.means.tolist(), "family": problem.family}
        usual_names = [str(arm + 1) for arm in range(len(problem.names))]
    else:
        call = "Problem.from_payoffs"
        arguments = {"payoffs": problem.payoffs.tolist(), "chances": problem.chances.tolist()}
        usual_names = []  # they would be made from the payoffs
    optional = {
        "edges": None if _is_path(problem) else list(problem.edges),
        "variance": problem.variance,
        "unit": problem.unit or None,
        "names": None if list(problem.names) == usual_names else list(problem.names),
    }
    arguments |= {name: value for name, value in optional.items() if value is not None}
    return f"bandits.{call}(\n" + "".join(f"    {k}={v!r},\n" for k, v in arguments.items()) + ")"


def _is_path(problem: Problem) -> bool:
    last = len(problem.names) - 1
    return len(problem.edges) == last and all(b == a + 1 for a, b in problem.edges)
