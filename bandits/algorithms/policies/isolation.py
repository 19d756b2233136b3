"""Runs work that involves a user's code in a worker process."""

from collections.abc import Callable
from typing import TypeVar, cast

from bandits import processes
from bandits.algorithms.policies.faults import PolicyError
from bandits.algorithms.policies.modules import stamp, users_modules
from bandits.algorithms.policies.pickling import dumps
from bandits.algorithms.policies.policy import Policy
from bandits.errors import warn
from bandits.processes import Progress

Result = TypeVar("Result")


def in_worker(
    who: Policy | str, function: Callable[[Progress], Result], progress: Progress | None
) -> Result:
    """`function(report)`, which may hold lambdas and a notebook's classes. A crash blames `who`."""
    try:
        request = dumps(function)
    except Exception as error:
        raise processes.TransferError(error) from error
    policy = who if isinstance(who, Policy) else None
    # A worker keeps the modules that it has imported, so an edit of any calls for a new worker.
    tag = (policy and policy.worker_tag) or tuple(stamp(str(m.__file__)) for m in users_modules())
    try:
        return cast(Result, processes.call(request, tag, progress, policy.warn if policy else warn))
    except processes.WorkerDiedError as error:
        label, whereabouts = (policy.label, policy.whereabouts) if policy else (who, "")
        message = f"{label} crashed its process, with exit status {error}.{whereabouts}"
        raise PolicyError(message) from None
