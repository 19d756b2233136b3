"""What each colour means, on the stage and in every chart. The hues are Okabe and Ito's."""

from typing import NamedTuple


class Colour(NamedTuple):
    light: str
    dark: str


# The stage's CSS reads these as var(--name).
THEMED = {
    "page": Colour("#ffffff", "#11151c"),
    "panel": Colour("#f3f5f8", "#1c222c"),
    "ink": Colour("#1b2230", "#e9edf3"),
    "soft": Colour("#566074", "#a3adbe"),  # second-rank text
    "line": Colour("#d5dae2", "#333c4b"),
    "muted": Colour("#b4bcc9", "#5d687b"),  # arms that are not candidates
    "leader": Colour("#0072b2", "#3d9fe0"),
    "leader-text": Colour("#00659e", "#6cbcf0"),
    "neighbour": Colour("#56b4e9", "#a5d8f7"),
    "next": Colour("#e69f00", "#f0b02c"),
    "next-text": Colour("#8f5f00", "#f5c15a"),
    "truth": Colour("#009e73", "#2cbf93"),  # true means and the best arm
    "truth-text": Colour("#00714f", "#55d6af"),
    "rival": Colour("#b8548f", "#de8dbb"),
    "rival-text": Colour("#a03d78", "#e9a6cb"),
    "warning": Colour("#b84a00", "#ff9152"),
}
