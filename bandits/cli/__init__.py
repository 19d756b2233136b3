"""The `unimodal-bandits` command.

Each command is a module here with `add_arguments(parser)` and `main(arguments) -> int`.
"""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from bandits.errors import InputError
from bandits.version import __version__

PROGRAM = "unimodal-bandits"
DEFAULT_COMMAND = "serve"
COMMANDS = {
    "serve": "open the dashboard (the default)",
    "check": "say what was read, whether it is unimodal, and its lower bound's constant",
    "run": "simulate algorithms on a problem and report their regret",
    "reproduce": "run a published experiment, and set its figures beside ours",
    "export": "write one run as a web page that plays with no server",
}
BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 2, 130, 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console's code page may have no ν or 北京
            stream.reconfigure(errors="backslashreplace")
    try:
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


def _dispatch(words: list[str]) -> int:
    if words and words[0] in COMMANDS:
        name = words.pop(0)
        parser = _Parser(f"{PROGRAM} {name}", description=f"{COMMANDS[name].capitalize()}.")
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
