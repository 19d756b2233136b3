"""What each colour means, on the stage and in every chart."""

from typing import NamedTuple


class Colour(NamedTuple):
    light: str
    dark: str


# The stage's CSS reads these as var(--name). The hues are Okabe and Ito's.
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

# No eighteen colours look different to everyone. So each group of four below, and the users' six,
# has dashes of its own, and colours that stay apart under each kind of colour blindness. All have
# the contrast that text needs.
ALGORITHM_COLOURS = {
    "imed-ub": THEMED["leader"],
    "osub": Colour("#c25400", "#ff9a57"),
    "uts": Colour("#6e0561", "#b57890"),
    "ossb": Colour("#044d06", "#bdf4a2"),
    # Without the graph
    "imed": Colour("#0e6572", "#4df5e8"),
    "kl-ucb": Colour("#956f17", "#ab7f07"),
    "ts": Colour("#49178e", "#b596fc"),
    "dmed": Colour("#9b0301", "#f29b9e"),
    # First course
    "greedy": Colour("#d83068", "#e05e48"),
    "eps-greedy": Colour("#256cef", "#7488b0"),
    "etc": Colour("#4a3e02", "#a5cb40"),
    "ucb": Colour("#980a90", "#fec7fa"),
}
# For users' formulas and classes.
OWN_COLOURS = (
    Colour("#9262ab", "#9b73e6"),
    Colour("#12865e", "#239b51"),
    Colour("#71122b", "#f16d9b"),
    Colour("#493fc8", "#8eb4f3"),
    Colour("#7b4e0b", "#fdcf73"),
    Colour("#014362", "#a7e8fa"),
)
