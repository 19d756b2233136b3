"""Problems of every kind, with names that could be taken for something else."""

from hypothesis import settings
from hypothesis import strategies as st

from bandits import Problem
from bandits.problem import trimmed
from tests.files.samples import AWKWARD

_TRICKY = ["mean", "Total", "none", "NA", "source", "target", "1", "1.0", "0,5", "-1", "# a", "'a"]
_TRICKY += ["a", "A", "a, b", "a;b", '"', "a b", "a  b", "sep=;", "é", "e\u0301", "@x", "```", "{"]
_TEXT = st.text(st.characters(exclude_categories=("Cc", "Cs", "Cn")), max_size=6).map(trimmed)
_NAMES = st.sampled_from(AWKWARD + _TRICKY) | _TEXT.filter(bool)
_MEANS = {
    "bernoulli": st.floats(0, 1, allow_subnormal=False).filter(lambda m: m == 0 or m > 1e-90),
    "gaussian": st.floats(-1e9, 1e9) | st.sampled_from([1.234, 1000, 0.5]),
    "exponential": st.floats(1e-9, 1e9),
    "poisson": st.floats(1e-9, 1e3),
}


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, database=None)


@st.composite
def problems(draw):
    names = draw(st.lists(_NAMES, min_size=1, max_size=6, unique=True))

    def one_an_arm(strategy):
        return st.lists(strategy, min_size=len(names), max_size=len(names))

    family = draw(st.sampled_from(list(_MEANS)))
    arm, place = st.integers(0, len(names) - 1), st.floats(-1e6, 1e6)
    return Problem(
        draw(one_an_arm(_MEANS[family])),
        [(a, b) for a, b in draw(st.lists(st.tuples(arm, arm), max_size=8)) if a != b],
        family,
        draw(st.floats(1e-6, 1e6)) if family == "gaussian" else None,
        names,
        draw(st.none() | one_an_arm(st.tuples(place, place))),
        draw(st.just("") | _NAMES),
    )
