"""What was read, in the words that the page and the command share."""

from bandits.errors import counted
from bandits.files.reading import Reading
from bandits.problem import Problem

_MOST_NEIGHBOURS = 8


def headline(reading: Reading) -> str:
    problem = reading.problem
    size = f"{counted(len(problem.names), 'arm')}, {counted(len(problem.edges), 'edge')}"
    spread = "" if problem.variance is None else f" of variance {problem.variance:g}"
    if problem.payoffs is not None:
        unit = f" in {problem.unit}" if problem.unit else ""
        return f"Read as {reading.kind}: {size}, with payoffs{unit}."
    return f"Read as {reading.kind}: {size}, {problem.law.label} rewards{spread}."


def arm_table(reading: Reading, most: int) -> dict[str, list[str]]:
    """The columns that show the first arms, by their heading."""
    problem = reading.problem
    numbers = {"payoff": problem.payoffs, "chance": problem.chances, "mean": problem.means}
    digits = 6 if reading.observations else 10  # an estimate's last digits say nothing
    table = {"arm": list(problem.names[:most])}
    for heading, values in numbers.items():
        if values is not None:
            table[heading] = [f"{value:.{digits}g}" for value in values[:most]]
    if reading.observations:
        table["observations"] = [f"{count:,}" for count in reading.observations[:most]]
    table["neighbours"] = [_listed(problem, others) for others in problem.neighbours[:most]]
    return table


def _listed(problem: Problem, arms: tuple[int, ...]) -> str:
    more = len(arms) - _MOST_NEIGHBOURS
    listed = ", ".join(problem.names[arm] for arm in arms[:_MOST_NEIGHBOURS])
    return listed + (f" and {more:,} more" if more > 0 else "")
