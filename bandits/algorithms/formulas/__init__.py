"""An algorithm typed as a formula: it pulls the candidate of the lowest or highest value."""

from bandits.algorithms.formulas.algorithm import AMONG, EXAMPLES, PICKS, Formula, formula
from bandits.algorithms.formulas.parser import FUNCTIONS, MAX_LENGTH, WORDS, FormulaError

__all__ = [
    "AMONG",
    "EXAMPLES",
    "FUNCTIONS",
    "MAX_LENGTH",
    "PICKS",
    "WORDS",
    "Formula",
    "FormulaError",
    "formula",
]
