"""Each step of each algorithm, worked out again from the rewards with textbook formulas."""

import math
import string

import numpy as np
import pytest
from scipy import optimize, special, stats

from bandits import InputError, Problem, preset, simulate, trace
from bandits.algorithms import ALGORITHMS
from bandits.families import FAMILIES, upper_bound
from bandits.rng import Key, branch, gamma, normal
from tests.engine.cases import IN_EACH_FAMILY, PAPER

# A fork: the largest degree is 3, which the best arm does not have.
FORK = [(0, 1), (1, 2), (1, 3), (3, 4)]
MEANS = np.array([0.2, 0.4, 0.3, 0.55, 0.7])
PROBLEMS = {
    "bernoulli": Problem(MEANS, FORK),
    "gaussian": Problem(MEANS - 2, FORK, "gaussian", 0.16),
    "exponential": Problem(MEANS * 5, FORK, "exponential"),
    "poisson": Problem(MEANS * 4, FORK, "poisson"),
}


def kl(problem, p, q):
    return {
        "bernoulli": lambda: special.rel_entr(p, q) + special.rel_entr(1 - p, 1 - q),
        "gaussian": lambda: (p - q) ** 2 / (2 * problem.variance),
        "exponential": lambda: math.log(q / p) + p / q - 1,
        "poisson": lambda: special.kl_div(p, q),
    }[problem.family]()


def bound(problem, p, radius):
    top = 1 - 1e-15 if problem.family == "bernoulli" else 1e15
    if radius == 0 or p >= top or kl(problem, p, top) < radius:
        return p if radius == 0 else 1.0
    return optimize.brentq(lambda q: kl(problem, p, q) - radius, p, top, xtol=1e-14, maxiter=500)


def level(clock, c):
    return math.log(clock) + (c * math.log(math.log(clock)) if clock >= 3 else 0)


def best_of(arms, scores, sign):
    top = max(sign * scores[arm] for arm in arms)
    return {arm for arm in arms if sign * scores[arm] >= top - 1e-9}


CASES = [(name, {}) for name in ALGORITHMS]
CASES += [("osub", {"c": 3}), ("kl-ucb", {"c": 3}), ("uts", {"period": 2})]
CASES += [("etc", {"m": 7}), ("eps-greedy", {"epsilon": 0.5}), ("ucb", {"alpha": 0.5})]


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("name", "settings"), CASES)
@pytest.mark.grid
def test_every_step_follows_the_definition(name, settings, family):
    problem, horizon, arms = PROBLEMS[family], 250, range(5)
    run = trace(problem, name, horizon, seed=5, settings=settings)
    table = run.table(range(horizon))
    assert run.arms[:5].tolist() == [0, 1, 2, 3, 4]
    pulls, sums, led, waiting = np.ones(5), run.rewards[:5].copy(), [0] * 5, []
    c, period = settings.get("c", 0), settings.get("period", 4)

    for t in range(5, horizon):
        estimates, leader, chosen = sums / pulls, run.leaders[t], run.arms[t]
        assert leader in best_of(best_of(arms, estimates, +1), pulls, -1)
        led[leader] += 1
        neighbours = problem.neighbours[leader]
        candidates = (leader, *neighbours) if name in ("imed-ub", "osub", "uts") else arms
        evidence = np.array([pulls[a] * kl(problem, estimates[a], estimates[leader]) for a in arms])

        if name in ("imed-ub", "imed"):
            scores = evidence + np.log(pulls)
            allowed = best_of(candidates, scores, -1)
        elif name in ("osub", "kl-ucb"):
            clock = led[leader] if name == "osub" else t
            scores = [bound(problem, estimates[a], level(clock, c) / pulls[a]) for a in arms]
            allowed = best_of(candidates, scores, +1)
        elif name in ("uts", "ts"):
            scores = table.scores[t]  # their law has a test of its own
            allowed = best_of(candidates, scores, +1)
        elif name == "ucb":
            scores = estimates + np.sqrt(settings.get("alpha", 2) * math.log(t) / pulls)
            allowed = best_of(arms, scores, +1)
        elif name in ("greedy", "eps-greedy"):
            scores, allowed = estimates, set(arms) if run.rules[t] else {leader}
        elif name == "etc":
            commits = 5 * settings.get("m", 100)
            scores, allowed = estimates, {t % 5 if t < commits else run.leaders[commits]}
        elif name == "ossb":
            scores = evidence
            allowed = {a for a in best_of(neighbours, scores, -1) if scores[a] < math.log(t)}
            assert run.rules[t] == bool(allowed)
            allowed = allowed or {leader}
        else:
            scores = evidence + np.log(pulls)
            assert run.rules[t] == bool(waiting)
            waiting = waiting or [
                a for a in arms if a == leader or evidence[a] < math.log(t / pulls[a])
            ]
            allowed = {waiting.pop(0)}
        if name in ("osub", "uts"):
            scheduled = (led[leader] - 1) % period == 0
            assert run.rules[t] == scheduled
            allowed = {leader} if scheduled else allowed

        assert chosen in allowed, t
        assert table.led[t] == led[leader]
        np.testing.assert_allclose(table.scores[t], scores, rtol=1e-8, atol=1e-9)
        pulls[chosen] += 1
        sums[chosen] += run.rewards[t]


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("name", ["ts", "uts"])
def test_draws_follow_the_posterior(name, family):
    # Far arms keep a pull or two, where the prior matters, and the best arm has thousands.
    problem = IN_EACH_FAMILY[family]
    table = trace(problem, name, 6000, seed=1).table(range(9, 6000))
    n, draws = table.pulls, table.scores
    s = table.estimates * n
    ranks = {
        "bernoulli": lambda: stats.beta.cdf(draws, 1 + s, 1 + n - s),
        "gaussian": lambda: stats.norm.cdf(draws, s / n, np.sqrt(0.25 / n)),
        "exponential": lambda: stats.gamma.sf(s / draws, n),
        "poisson": lambda: stats.gamma.cdf(draws * n, s + 0.5),
    }[family]()
    assert stats.kstest(ranks.ravel(), "uniform").pvalue > 1e-3
    assert stats.kstest(ranks[n <= 5], "uniform").pvalue > 1e-3
    assert abs(np.corrcoef(ranks[:, 3], ranks[:, 4])[0, 1]) < 0.05
    assert abs(np.corrcoef(ranks[1:, 4], ranks[:-1, 4])[0, 1]) < 0.05


def test_normal_variates_are_normal_into_the_tails():
    with np.errstate(over="ignore"):
        values = np.array([normal(Key(7), n) for n in range(150_000)])
    edges = np.array([-np.inf, -3.7, -3, -2, -1, -0.2, 0, 0.2, 1, 2, 3, 3.7, np.inf])
    expected = np.diff(stats.norm.cdf(edges)) * len(values)
    assert stats.chisquare(np.histogram(values, edges)[0], expected).pvalue > 1e-3


@pytest.mark.parametrize("shape", [0.5, 1.0, 2.5, 1e9])
def test_gamma_variates_follow_their_law(shape):
    with np.errstate(over="ignore"):
        values = [gamma(branch(Key(3), n), shape) for n in range(15_000)]
    assert stats.kstest(values, stats.gamma(shape).cdf).pvalue > 1e-3


@pytest.mark.parametrize("family", FAMILIES)
def test_upper_bounds_agree_with_a_root_finder(family):
    problem = PROBLEMS[family]
    for p in (0.0, 1e-6, 0.01, 0.3, 0.5, 0.97, 1 - 1e-6, 1.0):
        if family == "exponential" and p == 0:
            continue
        for radius in (0.0, *np.geomspace(1e-6, 28, 25).tolist()):
            ours = upper_bound(problem.law.code, problem.variance or 1.0, p, radius)
            assert ours - p == pytest.approx(bound(problem, p, radius) - p, rel=1e-8, abs=1e-13)


@pytest.mark.parametrize("name", [name for name in ALGORITHMS if name not in ("dmed", "etc")])
def test_ties_favour_no_arm(name):
    # Three arms that always give 0, all joined: only chance can tell them apart.
    problem = Problem([0.0] * 3, [(0, 1), (0, 2), (1, 2)])
    fourth = simulate(problem, name, horizon=4, runs=9000).pulls.argmax(axis=1)
    assert stats.chisquare(np.bincount(fourth, minlength=3)).pvalue > 1e-3


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_shift_or_a_change_of_scale_changes_no_pull(name):
    gaussian, exponential = IN_EACH_FAMILY["gaussian"], IN_EACH_FAMILY["exponential"]
    for problem, moved in [
        (gaussian, gaussian.replace(means=gaussian.means + 1e6)),
        (gaussian, gaussian.replace(means=gaussian.means * 1e-6, variance=0.25e-12)),
        (exponential, exponential.replace(means=exponential.means * 1e-6)),
    ][: 1 if name == "ucb" else 3]:  # UCB's bonus has a scale of its own
        assert np.array_equal(trace(problem, name, 10_000).arms, trace(moved, name, 10_000).arms)


def test_eps_greedy_picks_each_arm_with_chance_epsilon_over_k():
    run = trace(PAPER, "eps-greedy", 40_009, settings={"epsilon": 0.3})
    counts = [*np.bincount(run.arms[run.rules == 1]), (run.rules[9:] == 0).sum()]
    assert stats.chisquare(counts, [40_000 * 0.3 / 9] * 9 + [28_000]).pvalue > 1e-3


@pytest.mark.parametrize(
    ("spelling", "name"),
    [("klucb", "kl-ucb"), ("IMED_UB", "imed-ub"), ("Thompson sampling", "ts"), (" UCB", "ucb")],
)
def test_a_name_is_found_however_it_is_spelt(spelling, name):
    assert trace(PAPER, spelling, 1).algorithm == name


def test_on_a_complete_graph_imed_ub_is_imed():
    problem = preset("complete")
    assert np.array_equal(trace(problem, "imed-ub", 5000).arms, trace(problem, "imed", 5000).arms)


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("osub", {"c": -1}, "c must be from 0 to 10"),
        ("osub", {"c": math.nan}, "c must be a finite number"),
        ("uts", {"period": 0}, "period must be a whole number"),
        ("uts", {"period": 2.5}, "period must be a whole number"),
        ("uts", {"c": 1}, "no setting “c”. It has period"),
        ("imed", {"c": 1}, "It has none"),
    ],
)
def test_a_bad_setting_is_named(name, settings, message):
    with pytest.raises(InputError, match=message):
        trace(PAPER, name, settings=settings)


def fields(template):
    return {name for _, name, _, _ in string.Formatter().parse(template) if name}


@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_story_has_a_sentence_for_every_step(name):
    story = ALGORITHMS[name].story
    assert len(story.pseudocode) <= 6 and max(len(line) for _, line in story.pseudocode) <= 52
    assert len(story.score_hint) <= 60
    known = {"leader", "chosen", "second", "tied", "led", "threshold"}
    known |= {"leader_score", "chosen_score", "second_score"}
    for rule in story.rules:
        assert story.pseudocode[rule.line][0] == "choice"
        used = fields(rule.exploit + rule.explore + rule.tie)
        assert used <= known and (story.threshold or "threshold" not in used)

    run = trace(PAPER, name, 3000)
    explored = run.arms != run.leaders[:-1]
    met = set(zip(run.rules[9:].tolist(), explored[9:].tolist(), strict=True))
    assert {rule for rule, _ in met} == set(range(len(story.rules)))
    for rule, exploring in met:
        assert story.rules[rule].explore if exploring else story.rules[rule].exploit
