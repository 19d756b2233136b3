"""Numbers as the Theory page writes them, in its figures and its text alike."""

from bandits.charts.text import amount


def price(value: float) -> str:
    """A constant or a share of one, to the side bar's four digits."""
    return f"{value:.4g}" if 0 < value < 1000 else amount(value)


def percent(share: float) -> str:
    """With more digits near all and near nothing, where they matter."""
    nearest = min(abs(share), abs(1 - share))
    return f"{share:.{0 if nearest == 0 or nearest >= 0.05 else 1 if nearest >= 0.001 else 3}%}"
