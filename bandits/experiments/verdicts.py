"""A paired difference in plain words."""

from bandits.experiments.statistics import Difference

FEWEST_RUNS = 10  # with a tail as heavy as regret's, an interval from fewer means nothing


def verdict(difference: Difference) -> str:
    """How an algorithm's mean regret stands against that of the one it is compared with."""
    if not difference.lower and not difference.higher:
        return "The same regret in every run"
    if difference.runs < FEWEST_RUNS:
        return "Too few runs to tell"
    if difference.is_within_noise:
        return "Within noise"
    return f"{'Better' if difference.mean < 0 else 'Worse'} on average"
