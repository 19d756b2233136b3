"""One row of `run`'s table: an algorithm's batch, or why it has none."""

import time
from typing import NamedTuple

from bandits.algorithms.policies.policy import Policy
from bandits.cli.algorithms import ConfiguredAlgorithm
from bandits.cli.scenario import Scenario
from bandits.engine.batch import Batch, simulate
from bandits.engine.results import Progress
from bandits.errors import InputError


class Row(NamedTuple):
    label: str
    batch: Batch | None = None
    error: str = ""
    warnings: tuple[str, ...] = ()
    file: str = ""  # of a folder that is marked


class RowRequest(NamedTuple):
    """What all rows share."""

    scenario: Scenario
    runs: int
    workers: int | None
    leap: bool
    timeout: float | None  # in seconds, for each algorithm


class _TimeUpError(InputError):
    pass


def play(request: RowRequest, algorithm: ConfiguredAlgorithm, progress: Progress) -> Row:
    """A fault raises, but the end of the time limit costs only this row."""
    definition, settings = algorithm
    label, began = definition.label_with(settings), time.monotonic()

    def check_time(share: float) -> None:
        nonlocal began
        progress(share)
        if share == 0 and not definition.is_policy:  # it may be waiting for the compiler
            began = time.monotonic()
        if request.timeout and share < 1 and time.monotonic() > began + request.timeout:
            place = definition.whereabouts if isinstance(definition, Policy) else ""
            raise _TimeUpError(
                f"{label} timed out: it had made {int(100 * share)}% of its pulls at the time "
                f"limit of {request.timeout:g} s.{place}"
            )

    try:
        batch = simulate(
            **request.scenario.arguments(),
            algorithm=definition,
            settings=settings,
            runs=request.runs,
            workers=request.workers,
            progress=check_time,
            leap=request.leap,
        )
    except _TimeUpError as error:
        return Row(label, error=str(error))
    return Row(label, batch, warnings=tuple(getattr(definition, "warnings", {}).values()))
