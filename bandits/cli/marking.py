"""Runs every file of a folder of submissions, each in a process of its own."""

import threading
import warnings
from collections.abc import Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path

from bandits import processes
from bandits.algorithms import policy_file
from bandits.cli.algorithms import ConfiguredAlgorithm, by_label, renamed
from bandits.cli.progress import progress_bar
from bandits.cli.rows import Row, RowRequest, play
from bandits.cores import cores
from bandits.engine.results import Progress
from bandits.errors import InputError, InputWarning, brief, counted, showable, warn

MAX_FILES = 500

_LEAST_TIMEOUT, _SECONDS_A_PULL = 20, 1e-4
_LEAST_SECONDS_TO_LOAD = 5  # a short time limit is no reason to refuse `import scipy`


def submissions(paths: Sequence[Path]) -> dict[str, Path]:
    """By the name of its row, each Python file among these and directly inside these folders."""
    files: list[Path] = []
    for path in paths:
        try:
            inside = sorted(path.iterdir()) if path.is_dir() else [path]
        except OSError as error:
            raise InputError(f"{brief(path, 200)} cannot be read: {error.strerror}.") from None
        inside = [p for p in inside if not p.name.startswith((".", "__init__.py", "__pycache__"))]
        # A broken link gets a row that says so. A pipe would be read for ever.
        code = [p for p in inside if p.suffix.lower() == ".py" and (p.is_file() or not p.exists())]
        if others := [brief(each.name) for each in inside if each not in code]:
            more = f" and {len(others) - 8:,} more" * (len(others) > 8)
            warn(f"Only .py files are run, which leaves out {', '.join(others[:8])}{more}.")
        if not code:
            raise InputError(f"There is no .py file in {brief(path, 200)}.")
        files += code
    if len(files) > MAX_FILES:
        raise InputError(f"There are {len(files):,} files to run. The limit is {MAX_FILES}.")
    return by_label(files)


def default_timeout(pulls: int) -> float:
    return max(_LEAST_TIMEOUT, round(pulls * _SECONDS_A_PULL))


def mark(request: RowRequest, files: dict[str, Path], rows: list[Row]) -> None:
    """Add the files' rows, in order. After Ctrl-C, those of the unfinished say so."""
    threads = request.workers or cores()
    request = request._replace(workers=max(threads // len(files), 1))
    shares, is_stopped = dict.fromkeys(files, 0.0), threading.Event()
    found = {name: [Row(name, error="It was stopped unfinished.", file=name)] for name in files}

    def mark_one(name: str) -> None:
        def progress(share: float) -> None:
            if is_stopped.is_set():
                raise CancelledError
            shares[name] = share

        try:
            found[name] = _rows_of(request, name, files[name], progress)
        except CancelledError:
            return
        except Exception as error:  # the file may have broken our own code in its process
            found[name] = [Row(name, error=showable(f"{name} failed: {error!r:.300}"), file=name)]
        shares[name] = 1.0

    title = f"{counted(len(files), 'file')}, up to {request.timeout:g} s each"
    with warnings.catch_warnings(), ThreadPoolExecutor(threads) as pool, progress_bar(title) as bar:
        warnings.simplefilter("ignore", InputWarning)  # each is in its row
        try:
            futures = [pool.submit(mark_one, name) for name in files]
            while wait(futures, timeout=0.1).not_done:
                bar(sum(shares.values()) / len(files))
        finally:
            is_stopped.set()
            pool.shutdown(cancel_futures=True)
            rows += [row for name in files for row in found[name]]


def _rows_of(request: RowRequest, name: str, path: Path, progress: Progress) -> list[Row]:
    seconds = max(request.timeout or 0, _LEAST_SECONDS_TO_LOAD)
    file = policy_file.read(path, is_submission=True, seconds=seconds, progress=progress)
    rows, count = [Row(name, error=file.fault)] if file.fault else [], len(file.policies)
    try:
        for policy in file.policies.values():
            label = name if count == 1 else f"{name}: {policy.label}"
            algorithm = ConfiguredAlgorithm(renamed(policy, label), {})
            try:
                row = play(request, algorithm, lambda share: progress((len(rows) + share) / count))
            except InputError as error:
                row = Row(label, error=str(error))
            left_out = [f"{lacking} It is left out." for lacking in file.unfit.values()]
            lighter = row.batch and replace(row.batch, best_pulls=None)
            rows.append(row._replace(batch=lighter, warnings=(*row.warnings, *left_out)))
    finally:
        processes.retire(file.source.tag)
    return [row._replace(file=name) for row in rows]
