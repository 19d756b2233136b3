"""The arguments that say which problem a command works on."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from bandits.files import load
from bandits.presets import PRESETS, preset
from bandits.problem import Problem


def add_source(parser: ArgumentParser, required: bool = True) -> None:
    parser.add_argument(
        "file", metavar="FILE", nargs=None if required else "?", help="a file, or a preset's name"
    )
    parser.add_argument("--family", help="the reward family")
    parser.add_argument("--variance", type=float, help="of Gaussian rewards")


def read_source(arguments: Namespace) -> Problem | None:
    """The problem that the arguments name, or None if they name none."""
    if arguments.file is None:
        return None
    is_preset = arguments.file in PRESETS and not Path(arguments.file).is_file()
    problem = preset(arguments.file) if is_preset else load(arguments.file)
    given = {"family": arguments.family, "variance": arguments.variance}
    return problem.replace(**{name: value for name, value in given.items() if value is not None})
