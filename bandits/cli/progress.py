"""A progress bar on standard error, if that is a terminal."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Yield what to call with the share done. The bar is cleared at the end."""
    form = "{desc}  {percentage:3.0f}% |{bar:24}| {remaining} to go"
    with tqdm(desc=label, total=1, bar_format=form, miniters=0, leave=False, disable=None) as bar:

        def report(share: float) -> None:
            if share == 0:  # a wait for the compiler says nothing of the pace
                bar.reset()
            bar.update(share - bar.n)

        yield report
