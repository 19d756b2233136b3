"""Unimodal bandits: problems, algorithms, and runs that can be opened at any step."""

from bandits.algorithms.agent import Agent, Snapshot
from bandits.algorithms.formulas import FormulaError, formula
from bandits.algorithms.policy_file import load as load_policies
from bandits.algorithms.windows import windowed
from bandits.engine.batch import Batch, simulate
from bandits.engine.trace import Trace, trace
from bandits.errors import InputError, InputWarning
from bandits.experiments.comparison import Comparison, compare
from bandits.hills import random_hill
from bandits.presets import preset
from bandits.problem import Problem
from bandits.shapes import generate
from bandits.version import __version__

__all__ = [
    "Agent",
    "Batch",
    "Comparison",
    "FormulaError",
    "InputError",
    "InputWarning",
    "Problem",
    "Snapshot",
    "Trace",
    "__version__",
    "compare",
    "formula",
    "generate",
    "load_policies",
    "preset",
    "random_hill",
    "simulate",
    "trace",
    "windowed",
]
