"""A paired difference in plain words."""

from bandits.experiments.statistics import Difference

FEWEST_RUNS = 10  # with a tail as heavy as regret's, an interval from fewer means nothing


def verdict(difference: Difference, reference: str) -> str:
    """How an algorithm's mean regret stands against that of the algorithm labelled `reference`."""
    if not difference.lower and not difference.higher:
        return "The same regret in every run"
    if difference.runs < FEWEST_RUNS:
        return "Too few runs to tell"
    if difference.is_within_noise:
        return "Within noise"
    return f"{'Better' if difference.mean < 0 else 'Worse'} than {reference} on average"
