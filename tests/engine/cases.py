"""Problems for the engine's tests."""

import json
from pathlib import Path

import networkx as nx
from hypothesis import strategies as st

from bandits import Agent, Problem, preset

DATA = Path(__file__).parents[1] / "data"
PAPER = preset("paper")
IN_EACH_FAMILY = {
    "bernoulli": PAPER,
    "gaussian": PAPER.replace(family="gaussian", variance=0.25),
    "exponential": PAPER.replace(family="exponential"),
    "poisson": PAPER.replace(family="poisson", means=PAPER.means * 12),
}


def reference_problem(name):
    if name in ("prices", "wifi-rates"):
        return preset(name)
    content = json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))
    return Problem.from_graph(nx.node_link_graph(content, edges="edges"))


@st.composite
def problems(draw):
    """Any graph with any means: ties, ends of ranges, extreme scales and lone arms too."""
    family = draw(st.sampled_from(list(IN_EACH_FAMILY)))
    count = draw(st.integers(1, 7))
    share = st.sampled_from([0.0, 0.001, 0.5, 0.999, 1.0]) | st.floats(0, 1)
    means = draw(st.lists(share, min_size=count, max_size=count))
    variance = None
    if family == "gaussian":
        scale = draw(st.sampled_from([1.0, 1.0, -3.0, 1e-40, 1e40]))
        variance = scale**2 * draw(st.sampled_from([1e-18, 1e-3, 0.05, 1.0, 20.0]))
        means = [mean * scale for mean in means]
    elif family == "exponential":
        scale = draw(st.sampled_from([1.0, 1e-90, 1e99]))
        means = [(mean + 1e-6) * scale for mean in means]
    elif family == "poisson":
        scale = draw(st.sampled_from([0.02, 1.0, 8.0, 500.0]))
        means = [mean * scale for mean in means]
    pairs = [(a, b) for b in range(count) for a in range(b)]
    edges = draw(st.none() | st.just(pairs) | st.lists(st.sampled_from(pairs))) if pairs else None
    return Problem(means, edges, family, variance)


def agent_for(problem, algorithm, **options):
    graph = problem.to_graph()
    return Agent(algorithm, graph, problem.family, problem.variance, problem.payoffs, **options)
