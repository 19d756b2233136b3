"""Says what went wrong in a user's code, and in which file and line."""

import inspect
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from types import CodeType

from bandits.algorithms.policies.modules import is_users_file
from bandits.errors import InputError, brief, showable


class PolicyError(InputError):
    """A fault in the user's own code. The message has their file and line."""


@contextmanager
def reporting(
    who: str, file: str | None, when: Callable[[], str], kind: type | None = None
) -> Iterator[None]:
    """Turn an exception into a `PolicyError` with the last line reached in the user's code.

    If none was reached, as when an instance cannot be copied, it has the line of `kind`.
    """
    try:
        yield
    except (PolicyError, KeyboardInterrupt):
        raise
    except BaseException as error:  # sys.exit() too
        raise failure(who, file, when(), error, kind) from error


def failure(
    who: str, file: str | None, when: str, error: BaseException, kind: type | None = None
) -> PolicyError:
    frames = [
        (frame.filename, frame.lineno, frame.line)
        for frame in traceback.extract_tb(error.__traceback__)
    ]
    cause = ""
    with suppress(Exception):  # its __str__ may be the user's too
        cause = str(error)
    if isinstance(error, SyntaxError) and error.filename:
        frames.append((error.filename, error.lineno, error.text))
        cause = error.msg
    theirs = [frame for frame in frames if frame[0] == file or is_users_file(frame[0])]
    place = _place(*theirs[-1]) if theirs else place_of(kind) or (_place(file) if file else "")
    message = f"{who} failed {when}{place}. {type(error).__name__}: {cause[:300]}"
    return PolicyError(showable(message.removesuffix(": ")))


def class_of(target: object) -> type:
    """The class of an instance or of a `functools.partial`, or the class itself."""
    while isinstance(target, partial):
        target = target.func
    return target if isinstance(target, type) else type(target)


def file_of(target: object) -> str | None:
    """Where the class's methods were written, which in a notebook is a cell."""
    code = _first_code(class_of(target))
    return code.co_filename if code else None


def place_of(written: object) -> str:
    """Where a method or a class stands, as in ", in mine.py, line 3"; empty if that is unknown."""
    if isinstance(written, type):
        with suppress(Exception):  # a class from a notebook or from exec may have no source
            return _place(inspect.getfile(written), inspect.getsourcelines(written)[1])
        code = _first_code(written)
    else:
        code = getattr(inspect.unwrap(written), "__code__", None)  # type: ignore[arg-type]
    is_written = code and code.co_filename != "<string>"  # a dataclass's __init__ is generated
    return _place(code.co_filename, code.co_firstlineno) if code and is_written else ""


def whereabouts(target: object) -> str:
    """A sentence, after a space, for a fault that has no line of its own."""
    place = place_of(class_of(target))
    return place and f" Its class is{place.removeprefix(',')}."


def _first_code(kind: type) -> CodeType | None:
    values = (value for base in kind.__mro__ for value in vars(base).values())
    codes = (value.__code__ for value in values if inspect.isfunction(value))
    return next((code for code in codes if code.co_filename != "<string>"), None)


def _place(file: str, line: int | None = None, code: str | None = None) -> str:
    quoted = f", {brief(code.strip(), 80)}" if code else ""
    return f", in {Path(file).name}{f', line {line}' if line else ''}{quoted}"
