from itertools import combinations

import numpy as np
import pytest

import bandits
from bandits.algorithms import ALGORITHMS
from bandits.charts import style
from bandits.charts.palette import OWN_COLOURS, THEMED

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
COLOUR_BLINDNESS = {
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
# Ottosson's Oklab, in which a distance of 0.02 is just noticeable.
TO_CONES = [[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.6300]]
TO_OKLAB = [[0.2105, 0.7936, -0.0041], [1.9780, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]]


def linear(colour):
    parts = np.frombuffer(bytes.fromhex(colour[1:]), np.uint8) / 255
    return np.where(parts <= 0.04045, parts / 12.92, ((parts + 0.055) / 1.055) ** 2.4)


def distance(pair, vision):
    a, b = (TO_OKLAB @ np.cbrt(TO_CONES @ np.clip(vision @ linear(c), 0, 1)) for c in pair)
    return np.linalg.norm(a - b)


def lines(theme):
    """Twelve algorithms and six of the user's own in one chart, as (colour, dash)."""
    own = [bandits.formula(f"N + {number}") for number in range(len(OWN_COLOURS))]
    everything = [*ALGORITHMS.values(), *own]
    found = style.line_styles(everything)
    return [(style.DARK_COLOURS[c] if theme == "dark" else c, dash) for c, dash in found]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_every_line_has_its_own_colour_that_reads_as_text(theme):
    colours = [colour for colour, _ in lines(theme)]
    assert len(colours) == 18
    assert min(distance(pair, np.eye(3)) for pair in combinations(colours, 2)) > 0.075
    for colour in colours:
        pair = (colour, getattr(THEMED["page"], theme))
        low, high = sorted(linear(c) @ [0.2126, 0.7152, 0.0722] + 0.05 for c in pair)
        assert high / low >= 4.5


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("kind", COLOUR_BLINDNESS)
def test_lines_with_the_same_dashes_differ_for_colour_blind_viewers(theme, kind):
    for (a, dash), (b, other_dash) in combinations(lines(theme), 2):
        assert dash != other_dash or distance((a, b), COLOUR_BLINDNESS[kind]) > 0.095, (a, b)


def test_a_line_has_dots_exactly_when_its_algorithm_ignores_the_graph():
    own = [bandits.formula("N", among=among) for among in ("neighbours", "all")]
    for algorithm in [*ALGORITHMS.values(), *own]:
        dash = style.line_style(algorithm).dash
        assert ("dot" in dash) != algorithm.uses_graph and dash != style.BOUND.dash


def test_a_named_formula_keeps_its_colour_when_edited_and_beside_built_ins():
    mine, edited = (bandits.formula(text, name="Mine") for text in ("N", "2 * N"))
    assert style.line_style(mine) == style.line_styles([*ALGORITHMS.values(), edited])[-1]


def test_a_second_setting_keeps_the_dashes_and_takes_a_colour_of_its_own():
    osub = ALGORITHMS["osub"]
    looks = style.line_styles([osub, bandits.windowed(osub, 9), osub, ALGORITHMS["uts"]])
    assert (looks[0], looks[3]) == (style.line_style("osub"), style.line_style("uts"))
    assert len({look.colour for look in looks}) == 4 and {look.dash for look in looks} == {"solid"}
