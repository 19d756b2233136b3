"""Formulas, against our own algorithms and against Python's arithmetic."""

import ast
import math
import pickle
import random
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bandits
from bandits import Agent, FormulaError, InputError, Problem, formula, preset, simulate, trace
from bandits.algorithms import ALGORITHMS, formulas
from bandits.algorithms.formulas.parser import parse
from bandits.algorithms.formulas.typesetting import as_text
from bandits.engine.environment import Environment
from bandits.engine.loop import play
from bandits.jit import Kernel, eagerly
from tests.engine.cases import IN_EACH_FAMILY, PAPER, agent_for

PROBLEMS = IN_EACH_FAMILY | {"prices": preset("prices"), "ends": Problem([0.0, 1.0, 0.9, 1.0])}


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(
    ("name", "chosen"),
    [*((name, {}) for name in ("imed-ub", "imed", "kl-ucb", "ts", "ucb")), ("kl-ucb", {"c": 3})],
)
def test_an_algorithms_formula_gives_its_very_pulls(name, chosen, problem):
    ours = trace(PROBLEMS[problem], name, 5000, seed=3, settings=chosen)
    text, pick, among = ALGORITHMS[name].formula_for(ours.settings)
    sliders = {key: value for key, value in ours.settings.items() if value}
    typed = trace(ours.problem, formula(text, pick, among, **sliders), 5000, seed=3)
    assert np.array_equal(typed.arms, ours.arms)
    np.testing.assert_allclose(typed.at(700).indices, ours.at(700).indices, rtol=1e-9)


@pytest.mark.parametrize("example", formulas.EXAMPLES, ids=lambda example: example.name)
@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
def test_the_plain_loop_a_trace_and_a_batch_agree(example, problem):
    mine = formula(example.text, example.pick, example.among)
    agent = pickle.loads(pickle.dumps(agent_for(problem, mine)))
    arms = play(agent, Environment(problem), 150)
    with eagerly():
        run = trace(problem, mine, 150)
        assert run.arms.tolist() == arms
        np.testing.assert_allclose(run.at(150).indices, agent.state.indices, rtol=1e-12)
        assert np.array_equal(simulate(problem, mine, 150, 2).pulls[0], agent.state.pulls)


@pytest.mark.parametrize("problem", [*PROBLEMS.values(), Problem([1e8, 1e8], None, "gaussian")])
def test_each_word_is_what_the_rewards_say(problem):
    text = "estimate + variance + draw + payoff + is_leader + sqrt(log(t) / N)"
    run = trace(problem, formula(text, "highest", "all"), 300)
    table, arms = run.table([200]), range(len(problem.names))
    rewards = [run.rewards[:200][run.arms[:200] == arm] for arm in arms]
    assert table.estimates[0] == pytest.approx([np.mean(each) for each in rewards])
    assert table.extras["variance"][0] == pytest.approx([np.var(each) for each in rewards], 1e-5)
    assert table.extras["is_leader"][0].tolist() == [arm == run.leaders[200] for arm in arms]
    bonus = np.sqrt(np.log(200) / table.pulls)
    assert table.scores == pytest.approx(table.estimates + sum(table.extras.values()) + bonus)


def values(text, **sliders):
    """For two arms: one with the rewards 1, 0, 1, 1, which leads, and one with 0, 1."""
    agent = Agent(formula(text, **sliders), 2)
    for arm, reward in [(0, 1), (1, 0), (0, 0), (0, 1), (1, 1), (0, 1)]:
        agent.update(arm, reward)
    return agent.state.indices.tolist()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("N + 10*t + 100*K + 1000*led", [5264, 5262]),
        ("best − mu × n", [-2.25, -0.25]),
        ("mean · ln(e) + √(4) + √9", [5.75, 5.5]),
        ("-N^2 + 2**3^2 + N² + 2^-1", [512.5, 512.5]),
        ("8 / 4 / 2 - 1 - 1", [-1, -1]),
        ("KL(estimate, best)", [0, 0.5 * math.log(0.5 / 0.75) + 0.5 * math.log(2)]),
        ("1 if is_leader else 2 if N ≥ 3 else 3", [1, 3]),
        ("(N < 4) + 2*(N <= 2) + 4*(N > 2) + 8*(N == 4) + 16*(N != 4)", [12, 19]),
        ("min(N, 3, 9) + max(1, 5, N) + abs(-pi)", [8 + math.pi, 7 + math.pi]),
        ("0 if is_leader else log(0) if N > 0 else 0 * inf", [0, -math.inf]),
        ("1 / -0 + exp(1000) + kl(estimate, 1.5)", [math.inf, math.inf]),
        ("upper(inf) + upper(0)", [1.75, 1.5]),
        ("variance", [3 / 16, 1 / 4]),
        ("w + lambda + α + 1e−1 + .5", [3.6, 3.6]),
    ],
)
def test_values(text, expected):
    assert values(text) == pytest.approx(expected)


def test_any_other_name_is_a_slider_that_starts_at_1():
    mine = formula("N * kl(estimate, best) + w * log(N) + lambda", name="Mine", w=0.5)
    assert [setting.name for setting in mine.settings] == ["w", "lambda"]
    run = trace(PAPER, mine, 500, settings={"w": 1, "lambda": -2})
    assert np.array_equal(run.arms, trace(PAPER, horizon=500).arms)
    assert trace(PAPER, mine, 1).label == "Mine (w = 0.5, lambda = 1)"
    assert run.story.working == (
        "{pulls} × KL({estimate}, {leader_estimate}) + 1 × log({pulls}) + (−2) = {score}"
    )
    odd = formula("λ + lambda + w", name='"\\', **{"λ": 2, "lambda": 3, "w": 4})
    assert eval(odd.code, {"bandits": bandits}) == pickle.loads(pickle.dumps(odd)) == odd != mine


@pytest.mark.parametrize(
    ("text", "marked", "message"),
    [
        ("N + log(T)", "T", "does not depend on its horizon"),
        ("N * (1 + t", "(", "never closed"),
        ("N + t)", ")", "closes nothing"),
        ("2 N", "N", "To multiply, use *"),
        ("N (t)", "(", "To multiply, use *"),
        ("log N", "log", "needs brackets"),
        ("sqr(N)", "sqr", "Did you mean sqrt?"),
        ("kl(best)", "kl(best)", "cannot take 1 argument"),
        ("log(N, 2)", "log(N, 2)", "cannot take 2 arguments"),
        ("N * 0,5", ",", "decimals with a point"),
        ("N + ", "+", "stops short"),
        ("N * * t", "*", "should stand here"),
        ("index = N", "=", "only the index itself"),
        ("1 if N", "if", "a if condition else b"),
        ("0 < N < 3", "<", "two things at a time"),
        ("1 if N and t else 0", "and", "multiply two comparisons"),
        ("½ * N", "½", "cannot be part"),
        ("1e999", "1e999", "too large"),
        ("N.real", ".", "cannot stand here"),
        ("__import__('os')", "_", "should stand here"),
        ("a+b+c+d+f+g+h+i+j", "j", "8 sliders"),
        ("(" * 21 + "N" + ")" * 21, "N", "nested 20 deep"),
        ("N+" * 150 + "t", "t", "the limit is 300"),
        (" ", "", "Type a formula"),
    ],
)
def test_a_mistake_is_marked_and_named(text, marked, message):
    with pytest.raises(FormulaError, match=re.escape(message)) as caught:
        formula(text)
    assert text[caught.value.start : caught.value.end] == marked


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"text": 3}, "must be text"),
        ({"pick": "best"}, "pick must be lowest or highest"),
        ({"among": "some"}, "among must be neighbours or all"),
        ({"v": 2}, "no slider “v”. It has w"),
        ({"w": math.nan}, "finite number"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        formula(**{"text": "w * N"} | arguments)


@pytest.mark.parametrize(
    ("text", "marked", "message"),
    [
        ("N + log(N) * inf", "log(N) * inf", "step 2, .* arm left: log\\(N\\) × ∞ is 0 × ∞"),
        ("max(0, 1, sqrt(20 - t)) + N", "sqrt(20 - t)", "step 21, .* is √\\(−1\\),"),
        ("N if t < 9 else (0/0)^0", "(0/0)", "step 9, .* 0 / 0"),
        ("1 if inf - inf < 2 else 0", "inf - inf", "∞ − ∞"),
        ("kl(2, best)", "kl(2, best)", "KL\\(2, "),
    ],
)
def test_a_value_that_is_not_a_number_names_the_arm_step_and_operation(text, marked, message):
    problem, mine = Problem([0.2, 0.6], names=["left", "right"]), formula(text)
    for work in (trace, simulate):
        with pytest.raises(FormulaError, match=message) as caught:
            work(problem, mine, 100)
        error = pickle.loads(pickle.dumps(caught.value))
        assert text[error.start : error.end] == marked


def test_a_failure_past_the_horizon_is_none():
    assert len(trace(PAPER, formula("sqrt(20 - t) + N"), 21).arms) == 21


def random_text(rng, depth, leaves, functions):
    def part():
        return random_text(rng, depth - 1, leaves, functions)

    kind = rng.randrange(8) if depth else 0
    if kind == 0:
        return rng.choice(leaves)
    if kind == 1:
        name = rng.choice(functions)
        return (
            f"{name}({part()}, {part()})" if name in ("min", "max", "kl") else f"{name}({part()})"
        )
    if kind == 2:
        condition = f"{part()} {rng.choice(['<', '<=', '>', '>=', '==', '!='])} {part()}"
        return f"({part()} if {condition} else {part()})"
    if kind == 3:
        return rng.choice(["-{}", "({})", "({})**2"]).format(part())
    return f"{part()} {rng.choice('+-*/')} {part()}"


def shape(node):
    return node.operation, node.text, [shape(argument) for argument in node.arguments]


def test_random_formulas_mean_what_python_means_and_are_typeset_as_parsed():
    rng, compared = random.Random(0), 0
    words = {"N": 2.0, "t": 6.0, "estimate": 0.5, "log": math.log, "sqrt": math.sqrt}
    for _ in range(400):
        text = random_text(
            rng, 3, ["N", "t", "estimate", "3", "0.25"], ["log", "sqrt", "min", "abs"]
        )
        if len(text) > formulas.MAX_LENGTH:
            continue
        ElementTree.fromstring(formula(text).mathml)
        written = as_text(parse(text), {}).replace(" = ", " == ")
        assert len(written) > formulas.MAX_LENGTH or shape(parse(written)) == shape(parse(text))
        try:
            expected = eval(text, dict(words))
            found = values(text)[1]
        except (ArithmeticError, ValueError):  # where Python raises, or the other arm has a NaN
            continue
        assert found == pytest.approx(expected, rel=1e-12), text
        compared += 1
    assert compared > 250


@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
def test_any_formula_runs_or_is_refused_alike_compiled_or_not(problem, monkeypatch):
    def outcomes():
        rng = random.Random(1)
        for _ in range(80):
            leaves = [*formulas.WORDS, "0", "1", "1e300", "500", "N**0.5"]
            try:
                mine = formula(random_text(rng, 2, leaves, list(formulas.FUNCTIONS)))
                yield trace(problem, mine, 25).arms.tolist()
            except FormulaError as error:
                yield str(error)

    with eagerly():
        compiled = list(outcomes())
    monkeypatch.setattr(Kernel, "__call__", lambda self, *given, work: self.uncompiled(*given))
    assert list(outcomes()) == compiled
    assert {type(outcome) for outcome in compiled} == {list, str}


PIECES = [*formulas.WORDS, *formulas.FUNCTIONS, *"()+-*/^,<=>√²·.1 T", " if ", " else "]


@settings(max_examples=1000, deadline=None, derandomize=True)
@given(st.text() | st.lists(st.sampled_from(PIECES)).map("".join))
def test_any_text_is_a_formula_or_a_mistake_within_it(text):
    try:
        mine = formula(text)
    except FormulaError as error:
        assert 0 <= error.start <= error.end <= len(text)
    else:
        assert ElementTree.fromstring(mine.mathml).tag == "math"


def test_no_text_reaches_an_interpreter():
    for file in Path(formulas.__file__).parent.glob("*.py"):
        nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        names = {node.id for node in nodes if isinstance(node, ast.Name)}
        assert not names & {"eval", "exec", "compile", "ast"}


@pytest.mark.slow
def test_the_weight_on_log_n_makes_the_reported_u():
    mine = formula("N * kl(estimate, best) + w * log(N)")
    # From separate simulators. At w = 0 ties matter: broken towards the first arm, they give 960.
    for w, reported in {0: 673, 0.5: 83, 1: 60, 2: 88, 4: 129}.items():
        final = simulate(PAPER, mine, runs=400, settings={"w": w}).regret[:, -1]
        assert final.mean() == pytest.approx(reported, abs=5 * final.std() / 20)
