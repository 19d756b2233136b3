"""The `unimodal-bandits` command.

Each command is a module here with `add_arguments(parser)` and `main(arguments) -> int`.
"""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from typing import Any, NoReturn

from bandits.errors import InputError, InputWarning
from bandits.version import __version__

PROGRAM = "unimodal-bandits"
DEFAULT_COMMAND = "serve"
COMMANDS = {
    "serve": "open the dashboard (the default)",
    "check": "say what was read, whether it is unimodal, and its lower bound's constant",
    "run": "simulate algorithms on a problem and report their regret",
    "reproduce": "run a published experiment, and set its figures beside ours",
    "export": "write one run as a web page that plays with no server",
    "site": "write Live and the lessons as a website that needs no server",
}
BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 2, 130, 141


class _Once(argparse.Action):
    """For a flag that names a file, where a second would drop the first without a word."""

    def __call__(self, parser: Any, namespace: Any, value: Any, flag: str | None = None) -> None:
        if getattr(namespace, self.dest) not in (None, value):
            parser.error(f"{flag} can be given only once here")
        setattr(namespace, self.dest, value)


class _Parser(argparse.ArgumentParser):
    def add_argument(self, *flags: str, **options: Any) -> argparse.Action:
        if flags[0] in ("--policies", "--lessons", "--csv", "--plot", "--to"):
            options.setdefault("action", _Once)
        return super().add_argument(*flags, **options)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console's code page may have no ν or 北京
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = partial(_show_warning, warnings.showwarning)
            status = _dispatch(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        return status
    except InputError as error:
        print(f"{PROGRAM}: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("\nStopped.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # As after `| head`. Python flushes once more as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED


def _show_warning(show: Any, message: Any, category: Any, *rest: Any, **named: Any) -> None:
    if category is InputWarning:
        print(f"Note: {message}", file=sys.stderr)
    else:
        show(message, category, *rest, **named)


def _dispatch(words: list[str]) -> int:
    if words and words[0] in COMMANDS:
        summary = COMMANDS[name := words.pop(0)]
        parser = _Parser(f"{PROGRAM} {name}", description=f"{summary[0].upper()}{summary[1:]}.")
    else:
        name = DEFAULT_COMMAND
        parser = _overview()
    if words == ["--version"]:
        print(f"{PROGRAM} {__version__}")
        return 0
    command = import_module(f"{__name__}.{name}")
    command.add_arguments(parser)
    return int(command.main(parser.parse_args(words)))


def _overview() -> _Parser:
    commands = "\n".join(f"  {name:11}{summary}" for name, summary in COMMANDS.items())
    parser = _Parser(
        PROGRAM,
        usage="%(prog)s [COMMAND] [FILE] [options]",
        description=(
            f"Watch bandit algorithms think.\n\ncommands:\n{commands}\n\n"
            f"`{PROGRAM} COMMAND --help` lists a command's options. Those below are the default's."
        ),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    return parser
