"""What was read, in the words that the page and the command share."""

from bandits.errors import counted
from bandits.files.reading import Reading
from bandits.problem import Problem

_MOST_NEIGHBOURS = 8


def headline(reading: Reading) -> str:
    problem = reading.problem
    size = f"{counted(len(problem.names), 'arm')}, {counted(len(problem.edges), 'edge')}"
    spread = "" if problem.variance is None else f" of variance {problem.variance:g}"
    return f"Read as {reading.kind}: {size}, {problem.law.label} rewards{spread}."


def arm_rows(problem: Problem, most: int) -> list[tuple[str, str, str]]:
    """The name, mean and neighbours of each of the first arms."""
    names, rows = problem.names, []
    for arm, others in enumerate(problem.neighbours[:most]):
        listed = ", ".join(names[other] for other in others[:_MOST_NEIGHBOURS])
        if len(others) > _MOST_NEIGHBOURS:
            listed += f" and {len(others) - _MOST_NEIGHBOURS:,} more"
        rows.append((names[arm], f"{problem.means[arm]:.10g}", listed))
    return rows
