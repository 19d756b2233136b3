"""How long a leaping run will take, from a model: it runs nothing and answers at once."""

from bandits.problem import Problem


def expected_seconds_a_run(problem: Problem, algorithm: str, horizon: int) -> float:
    return 0.02
