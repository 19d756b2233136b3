"""Numbers and names as the Theory page writes them, in its figures and its text alike."""

from bandits.charts import text
from bandits.problem.formatting import with_power


def amount(value: float) -> str:
    return with_power(text.amount(value))


def percent(share: float) -> str:
    """With more digits near all and near nothing, where they matter."""
    nearest = min(abs(share), abs(1 - share))
    if 0 < share < 1e-5:
        return "under 0.001%"
    return f"{share:,.{0 if nearest == 0 or nearest >= 0.05 else 1 if nearest >= 0.001 else 3}%}"
