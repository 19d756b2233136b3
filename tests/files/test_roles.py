"""The five roles of a table's columns: as they are set, as they are proposed, and their doubts."""

import random
import warnings

import pytest

from bandits import InputError, Problem, files
from bandits.files.options import Doubt
from tests.files.experiments import KINDS
from tests.files.samples import DATA, read
from tests.files.test_cases import check

COLUMNS = DATA / "columns"
ROUNDS = 60
FILES = {
    "dated.csv": ["5|10|15 = 315/220 440/190 330/210 n 220 190 210"],
    "price-heading.csv": ["19|29|39 = 1.14 1.45 1.17 n 1000 1000 1000"],
    "price-log.csv": ["ask names price", "5|10|20 = .75 .5 0 n 4 4 4"],
    "item-log.csv": ["ask names item_id", "0|1|2 = .25 .75 .5 n 4 4 4"],
    "money.csv": ["5|10|15 = .15 .2 .24375 n 1000 2000 800 variance 1"],
    "revenue.csv": [
        "ask means revenue/visitors",
        "A|B|C = .450125 .70025 .45 n 4000 1000 2000 variance 1",
    ],
    "weighted.csv": ["A|B|C = .05 .09 .06 n 400 500 250"],
    "unsorted.csv": ["5|10|15|20 = 1.5 1.8 1.2 .6 n 1000 1000 1000 1000"],
    "spelling.csv": ["doubt case join", "control|new = .25 .75 n 4 4"],
    "total.csv": ["ask totals drop", "Boots|Sandals|Slippers = .02 .04 .03"],
    "timestamps.txt": ["10|20|40|80 = .21 .47 .33 .12"],
    "psql.txt": ["blue|green|red = .05 .09 .06 n 400 500 250"],
    "duckdb.txt": ["A|B|C = .05 .09 .06"],
    "bare.csv": ["Zürich|NA|12 = .2 .5 .3"],
    "uncalculated.xlsx": ["error Row 4 has a formula that was never calculated. Open the workbook"],
    "rate-statistics.txt": ["error do not split alike"],
    "table.html": ["error a web page"],
    "town.dot": ["error a Graphviz file"],
}


@pytest.mark.parametrize("name", FILES)
def test_a_table_whose_columns_can_be_mistaken(name):
    check((COLUMNS / name).read_bytes(), FILES[name])


def experiments(kind):
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        decoys, renamed = rng.choice([0, 1, 1, 2]), rng.choice([0, 0, 1, 2, 5])
        yield KINDS[kind](rng).disguise(rng, decoys, renamed, shuffled=rng.random() < 0.7)


@pytest.mark.parametrize("kind", KINDS)
def test_given_roles_give_the_means_whatever_the_headings(kind):
    for experiment in experiments(kind):
        reading = read(experiment.text, **experiment.options)
        assert reading.problem.means.tolist() == pytest.approx(experiment.means), experiment.text


@pytest.mark.parametrize("kind", KINDS)
def test_proposed_roles_are_right_or_asked_about_or_doubted(kind):
    right = 0
    for experiment in experiments(kind):
        try:
            reading = read(experiment.text)
        except files.Question:
            continue
        # A decoy that differs in every row may name the arms, and so sort them.
        if sorted(reading.problem.means) == pytest.approx(sorted(experiment.means)):
            right += 1
            continue
        doubts = " ".join(note for note in reading.notes if isinstance(note, Doubt))
        assert any(f"“{heading}”" in doubts for heading in experiment.roles.values()), (
            experiment.text
        )
    assert right >= (0 if kind == "takings" else ROUNDS / 10)


@pytest.mark.parametrize("kind", KINDS)
def test_every_column_is_used_or_listed(kind):
    for experiment in experiments(kind):
        notes = read(experiment.text, **experiment.options).notes
        listed = "".join(note for note in notes if note.startswith("Columns not used"))
        for heading in experiment.columns:
            assert (f"“{heading}”" in listed) != (heading in experiment.roles.values())


def test_a_doubt_is_a_warning_of_its_own_with_its_column_and_option():
    with warnings.catch_warnings(record=True, action="always") as caught:
        chances = Problem.load(COLUMNS / "price-log.csv", names="price")
    routine, doubt = (str(warning.message) for warning in caught)
    assert "Each row is an observation" in routine and "payoffs=" not in routine
    assert "“price” could be what a success pays" in doubt and "payoffs='price'" in doubt
    assert chances.payoffs is None


def test_a_log_and_its_counts_have_the_same_best_price():
    log = files.read_file(COLUMNS / "price-log.csv", names="price", payoffs="price")
    counts = read("price,visitors,sales\n5,4,3\n10,4,2\n20,4,0")
    assert log.problem == counts.problem
    assert log.problem.means.tolist() == [3.75, 5, 0]


def test_none_settles_a_role_and_its_doubt():
    reading = files.read_file(COLUMNS / "price-heading.csv", payoffs="none")
    assert reading.problem.means.tolist() == [0.06, 0.05, 0.03]
    assert not any(isinstance(note, Doubt) for note in reading.notes)
    assert read("arm,mean\na,0.1\nb,0.2", names="none").problem.names == ("1", "2")


def test_weights_stand_for_repeated_rows():
    rows = [("a", 1, 2), ("a", 4, 3), ("b", 2, 0), ("b", 5, 4), ("b", 4, 1), ("a", 1, 1)]
    weighted = "arm,score,k\n" + "".join(f"{arm},{x},{k}\n" for arm, x, k in rows)
    repeated = "arm,score\n" + "".join(f"{arm},{x}\n" * k for arm, x, k in rows)
    one, other = read(weighted, weights="k"), read(repeated)
    assert (one.problem, one.observations) == (other.problem, other.observations)


def test_money_over_visitors_is_gaussian_and_says_what_it_assumed():
    reading = files.read_file(COLUMNS / "money.csv")
    assert (reading.problem.family, reading.problem.payoffs) == ("gaussian", None)
    assert "variance is unknown, and is assumed" in reading.guesses[-1]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("arm,y,k\na,1,0.5\na,0,2\nb,1,1", {"weights": "k"}, "Row 2 has “0.5” under “k”"),
        ("arm,y\na,1\nb,0", {"weights": "k"}, "No column or attribute “k” holds the weights"),
        ("0.1, 0.2", {"weights": "mean"}, "holds the weights"),
        ("0.1, 0.2", {"payoffs": "price"}, "holds the payoffs"),
        ("arm,p,won\na,2,1\na,3,0\nb,1,1", {"means": "won", "payoffs": "p"}, "more than one “p”"),
        ("p,n,Sales ($)\n5,100,50\n6,100,60", {"payoffs": "p"}, "“Sales ($)” is money"),
        ("0.1, 0.2", {"order": "payoffs"}, "no payoffs"),
    ],
)
def test_a_role_that_the_cells_do_not_allow(text, options, message):
    with pytest.raises(InputError) as raised:
        read(text, **options)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("order", "names"),
    [(None, "b10 b2 a"), ("names", "a b2 b10"), ("payoffs", "b2 a b10"), ("means", "a b2 b10")],
)
def test_an_assumed_path_can_be_sorted(order, names):
    text = "plan,price,visitors,sales\nb10,9,10,5\nb2,2,20,10\na,4,30,3"
    reading = read(text, order=order)
    problem = reading.problem
    assert (problem.names, problem.edges) == (tuple(names.split()), ((0, 1), (1, 2)))
    arms = zip(problem.payoffs, problem.chances, reading.observations, strict=True)
    expected = {"b10": (9, 0.5, 10), "b2": (2, 0.5, 20), "a": (4, 0.1, 30)}
    assert dict(zip(problem.names, arms, strict=True)) == expected


def test_given_edges_are_never_sorted():
    text = "dose,n,events,neighbours\n20,10,5,5\n5,10,1,10\n10,10,2,"
    assert read(text).problem.names == read(text, order="names").problem.names == ("20", "5", "10")


EDGES = "Source,Target\n1,2\n2,3"


@pytest.mark.parametrize(
    ("first", "second", "is_pair"),
    [
        ("id,mean\n1,0.1\n2,0.5\n3,0.2", EDGES, True),
        (EDGES, "id,mean\n1,0.1\n2,0.5\n3,0.2", True),
        ("id,mean\n1,0.1\n2,0.5\n3,0.2", "1 2\n2 3", True),
        ("arm,mean\na,0.1\nb,0.5\nc,0.2", "a b\nb c", True),
        ("id,mean\n1,0.1\n2,0.5\n3,0.2", "speed,laps\n1,2\n2,3\n3,1", False),
        ("id,mean\n1,0.1\n2,0.5\n3,0.2", "10,20\n20,35\n30,12", False),
        ("arm,mean\na,0.1\nb,0.5", "0.1 0.2 0.3\n0.4 0.3 0.2", False),
        ("arm,mean\na,0.1\nb,0.5", "town,region\nLyon,south\nLille,north", False),
        (EDGES, "arm,mean\na,0.1\nb,0.5", False),
        (EDGES, EDGES, False),
    ],
)
def test_a_second_table_is_the_other_half_only_if_it_holds_the_edges(first, second, is_pair):
    assert files.is_pair(files.Source(first), files.Source(second)) == is_pair


def test_further_columns_of_edges_are_listed():
    notes = read("Source,Target,Weight\na,b,2\nb,c,3", peak="a").notes
    assert "Columns of the edges not used: “Weight”." in notes
