"""The formulas that a page runs, above its results."""

from bandits.ui.shell.controls import Control


def show(chosen: Control[list[str]] | None = None) -> None:
    """`chosen` holds the page's algorithms. Without it, they are the stage's and its rival."""
