"""Makes a class from any course answer to `select_arm` and `update`, and reports its faults."""

import inspect
import math
import operator
import re
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from bandits.algorithms.policies.generators import copied
from bandits.errors import InputError, brief, showable
from bandits.problem import Problem

_PACKAGE = str(Path(__file__).parents[2])
_OFFERED = dict.fromkeys(["neighbours", "neighbors", "family", "payoffs", "rng"])
_NUMBER_OF_ARMS = re.compile(
    r"(n|nb|num|number|number_of)?_?(arms|actions|bandits)|k", re.IGNORECASE
)


class Methods(NamedTuple):
    choose: str
    learn: str
    starts: tuple[str, ...]  # those that it has are called before a run


CONVENTIONS = (
    Methods("select_arm", "update", ("initialize", "reset")),
    Methods("chooseArmToPlay", "receiveReward", ("clear",)),
    Methods("choice", "getReward", ("startGame",)),
    Methods("play", "update", ("reset",)),
)


class PolicyError(InputError):
    """A fault in the user's own code. The message has their file and line."""


def methods_of(target: object) -> Methods | None:
    """The convention that a class or an instance follows, if any."""
    for methods in CONVENTIONS:
        if all(callable(getattr(target, name, None)) for name in methods[:2]):
            return methods
    return None


def takes(function: Callable[..., Any], *arguments: object, **named: object) -> bool:
    try:
        inspect.signature(function).bind(*arguments, **named)
    except TypeError:
        return False
    except ValueError:  # it has no signature to read, so the call must tell
        pass
    return True


@contextmanager
def reporting(who: str, file: str | None, when: Callable[[], str]) -> Iterator[None]:
    """Turn an exception into a `PolicyError` with the last line reached in the user's file."""
    try:
        yield
    except (PolicyError, KeyboardInterrupt):
        raise
    except BaseException as error:  # sys.exit() too
        frames = traceback.extract_tb(error.__traceback__)
        foreign = [frame for frame in frames if not frame.filename.startswith(_PACKAGE)]
        theirs = [frame for frame in frames if frame.filename == file] or foreign
        place, cause = "", str(error)
        if isinstance(error, SyntaxError) and error.filename == file:
            place, cause = _place(str(file), error.lineno, error.text), error.msg
        elif theirs:
            place = _place(theirs[-1].filename, theirs[-1].lineno, theirs[-1].line)
        message = f"{who} failed {when()}{place}. {type(error).__name__}: {cause[:300]}"
        raise PolicyError(showable(message.removesuffix(": "))) from error


def _place(file: str, line: int | None, code: str | None) -> str:
    quoted = f", {brief(code.strip(), 80)}" if code else ""
    return f", in {Path(file).name}, line {line}{quoted}"


def file_of(target: object) -> str | None:
    """Where the class's methods were written, which in a notebook is a cell."""
    kind = target if isinstance(target, type) else type(target)
    functions = (value for base in kind.__mro__ for value in vars(base).values())
    return next((each.__code__.co_filename for each in functions if inspect.isfunction(each)), None)


class Adapter:
    """One run of a class, or of a copy of an instance. `t` counts its pulls."""

    def __init__(self, target: object, label: str, problem: Problem, seed: int) -> None:
        methods = methods_of(target)
        assert methods
        self.t, self._label, self._count = 0, label, len(problem.names)
        self.instance = (
            _constructed(target, problem, seed) if isinstance(target, type) else copied(target)
        )
        for name in methods.starts:
            if callable(start := getattr(self.instance, name, None)):
                wants_count = name == "initialize" or not takes(start)
                start(self._count) if wants_count and takes(start, self._count) else start()
        for name in ("n_arms", "nbArms"):
            if isinstance(made := getattr(self.instance, name, None), int) and made != self._count:
                raise PolicyError(
                    f"{label} was made for {made:,} arms, but the problem has {self._count:,}."
                )
        self._choose = getattr(self.instance, methods.choose)
        self._learn = learn = getattr(self.instance, methods.learn)
        if not takes(learn, 0, 0.0) and takes(learn, 0, 0, 0.0, 0):  # with states, as in RL
            self._learn = lambda arm, reward: learn(0, arm, reward, 0)

    def select_arm(self) -> int:
        given = self._choose()
        try:
            arm = operator.index(given)
        except TypeError:
            arm = int(given) if isinstance(given, float) and given.is_integer() else -1
        if 0 <= arm < self._count:
            return arm
        code = getattr(self._choose, "__code__", None)
        place = _place(code.co_filename, code.co_firstlineno, None) if code else ""
        raise PolicyError(
            f"{self._label} failed at step {self.t:,}{place}. It chose {brief(given)}, "
            f"but the arms are 0 to {self._count - 1:,}."
        )

    def update(self, arm: int, reward: float) -> None:
        self._learn(arm, reward)
        self.t += 1

    def indices(self) -> list[float] | None:
        """Its `indices`, if they are one number an arm. Course code may mean anything by it."""
        try:
            values = self.instance.indices
            values = values() if callable(values) else values
            if isinstance(values, dict):
                values = [values.get(arm, math.nan) for arm in range(self._count)]
            found = np.asarray(values, np.float64)
        except Exception:
            return None
        return found.tolist() if found.shape == (self._count,) else None


def _constructed(kind: type, problem: Problem, seed: int) -> Any:
    neighbours, rng = problem.neighbours, np.random.default_rng(seed)
    values = neighbours, neighbours, problem.family, problem.payoffs, rng
    call = constructor_call(kind, len(problem.names), dict(zip(_OFFERED, values, strict=True)))
    if call is None:
        name, parameters = kind.__name__, ", ".join(inspect.signature(kind).parameters)
        raise PolicyError(
            f"{name}({parameters}) needs more than the number of arms. "
            f"Give those arguments defaults, or use an instance: mine = {name}(…)."
        )
    return call()


def constructor_call(
    kind: type, count: int = 1, offered: Mapping[str, object] = _OFFERED
) -> Callable[[], Any] | None:
    """With the number of arms, and whatever else of ours it names. None if that is not enough."""
    parameters = inspect.signature(kind).parameters
    named = {name: value for name, value in offered.items() if name in parameters}
    counts = [name for name in parameters if _NUMBER_OF_ARMS.fullmatch(name)]
    calls = [partial(kind, **{name: count}, **named) for name in counts]
    # A class that learns its arms from `initialize` may take an ε first, which must not become K.
    first = next(iter(parameters), "")
    if first in (*counts, "n") or not (counts or hasattr(kind, "initialize")):
        calls.insert(0, partial(kind, count, **named))
    calls.append(partial(kind, **named))
    return next((call for call in calls if takes(kind, *call.args, **call.keywords)), None)
