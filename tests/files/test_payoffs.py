"""Problems with payoffs, in our files and in tables of prices."""

import json

import pytest

from bandits import InputError, Problem, files, preset
from bandits.files.writing import WRITERS
from tests.files.samples import DATA, TOWN, read

SHOP = "Price (€),Visitors,Sales\n2,100,90\n4,200,150\n6,100,40"
ODD = Problem.from_payoffs(
    [1 / 3, 1e-9, 1234.5], [0, 1, 2 / 3], [(0, 2)], ["=a", "b, c", "Total"], [(0, 1)] * 3, "x", "=$"
)


@pytest.mark.parametrize("ending", WRITERS)
@pytest.mark.parametrize("problem", [ODD, Problem.from_payoffs([1], [0.5])])
def test_it_comes_back_the_same(ending, problem):
    reading = read(WRITERS[ending](problem).encode())
    assert (reading.problem, reading.guesses) == (problem, ())


def test_only_payoffs_need_what_version_1_refuses():
    for problem, version, family in ((TOWN, 1, '"bernoulli"'), (ODD, 2, '"payoffs"')):
        assert json.loads(files.json_text(problem))["graph"]["format"] == version
        assert f'key="format">{version}<' in files.graphml_text(problem)
        assert family in files.csv_text(problem)


@pytest.mark.parametrize("name", ["prices.json", "prices.graphml", "presets/prices.csv"])
def test_version_2_opens_for_ever(name):
    problem = Problem.load(DATA / "version-2" / name)
    assert problem.payoffs.tolist() == [2, 4, 6, 8, 10, 12, 14]
    assert problem.unit == "€"
    assert problem.lower_bound_constant == pytest.approx(85.028059, abs=1e-6)


def test_a_table_of_price_visitors_and_sales():
    reading = read(SHOP)
    assert reading.problem == Problem.from_payoffs(
        [2, 4, 6], [0.9, 0.75, 0.4], None, "246", unit="€"
    )
    assert reading.observations == (100, 200, 100)
    assert "Each arm pays its “Price (€)”" in reading.guesses[0]


@pytest.mark.parametrize(
    ("options", "means"),
    [
        ({"means": "sales"}, [90, 150, 40]),
        ({"means": "sales/visitors"}, [0.9, 0.75, 0.4]),
        ({"family": "gaussian"}, [1.8, 3, 2.4]),
    ],
)
def test_options_read_it_without_payoffs(options, means):
    problem = read(SHOP, **options).problem
    assert (problem.payoffs, problem.means.tolist(), problem.names) == (None, means, tuple("246"))


@pytest.mark.parametrize(
    "text", ["price,rate\n$2,50%\n$4,25%", "price,bought\n$4,1\n$2,1\n$2,0\n$4,0\n$4,0\n$4,0"]
)
def test_prices_are_payoffs_when_the_user_says_so(text):
    assert read(text).problem.payoffs is None
    problem = read(text, family="payoffs").problem
    assert (problem.payoffs.tolist(), problem.chances.tolist()) == ([2, 4], [0.5, 0.25])
    assert problem.unit == "$"


@pytest.mark.parametrize("ending", WRITERS)
def test_its_means_alone_can_be_read(ending):
    problem = read(WRITERS[ending](preset("prices")), means="mean").problem
    assert (problem.payoffs, problem.means.tolist()) == (None, preset("prices").means.tolist())


def test_a_mean_that_was_edited_alone_is_reported():
    reading = read(files.csv_text(preset("prices")).replace("3.6", "3.9"))
    assert reading.problem == preset("prices")
    assert reading.guesses == ("“mean” is not used: a mean is payoff times chance.",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("arm,payoff,chance\na,-2,0.5", "Arm “a” has payoff -2"),
        ("arm,payoff,chance\na,inf,0.5", "(“a”) has the payoff “inf”"),
        ("arm,payoff,chance\na,2,1.5", "Arm “a” has chance 1.5"),
        ("arm,payoff,chance\na,2,0.5\nb,,0.1", "(“b”) has no payoff"),
        ("arm,mean,family\na,0.5,payoffs", "needs a column headed “payoff”"),
    ],
)
def test_a_fault_names_its_arm(text, message):
    with pytest.raises(InputError) as raised:
        read(text)
    assert message in str(raised.value)
