"""A progress bar of one line, on standard error, and only if that is a terminal."""

import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_WIDTH = 24
_SECONDS_BETWEEN_DRAWS = 0.1
_SECONDS_BEFORE_A_GUESS = 0.5


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None] | None]:
    """Yield what to call with the share done, or None off a terminal. It leaves no trace."""
    if not sys.stderr.isatty():
        yield None
        return
    shown, drawn_at, began = "", 0.0, time.monotonic()

    def draw(line: str) -> None:
        nonlocal shown
        line = line[: shutil.get_terminal_size().columns - 1]
        # Spaces and a carriage return, since an old Windows console knows no escape codes.
        print(f"\r{line.ljust(len(shown))}\r{line}", end="", file=sys.stderr, flush=True)
        shown = line

    def report(share: float) -> None:
        nonlocal drawn_at, began
        now = time.monotonic()
        if share == 0:  # a wait for the compiler says nothing of the pace
            began = now
        if now - drawn_at >= _SECONDS_BETWEEN_DRAWS:
            drawn_at = now
            draw(f"{label}  {_bar(share, now - began)}")

    report(0.0)
    try:
        yield report
    finally:
        draw("")


def _bar(share: float, elapsed: float) -> str:
    bar = f"[{'#' * int(share * _WIDTH):.<{_WIDTH}}] {int(share * 100):3}%"
    if share == 0:
        return f"{bar}  getting ready"
    if elapsed < _SECONDS_BEFORE_A_GUESS:
        return bar
    minutes, seconds = divmod(round(elapsed * (1 - share) / share), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{bar}  {f'{hours}:{minutes:02}' if hours else minutes}:{seconds:02} to go"
