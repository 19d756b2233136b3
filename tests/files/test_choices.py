"""The five choices as Draw sets them, and the sort that it offers."""

import pytest

from bandits import files
from bandits.files import progress
from bandits.ui.draw.opening_questions import Questions
from bandits.ui.draw.opening_view import sorting, table_view
from tests.files.samples import DATA, read, workbook

SHOP = "price,visitors,sessions,sales,Revenue ($)\n2,100,200,50,100\n4,100,400,20,80"


def opened(*contents):
    questions = Questions([files.Source(content) for content in contents])
    questions.outcome()
    return questions


def means_after(questions, role, heading):
    questions.choose(role, heading)
    return questions.outcome().reading.problem.means.tolist()


def test_a_question_of_roles_is_filled_in_and_highlighted():
    outcome = opened((DATA / "columns" / "revenue.csv").read_bytes()).last
    assert outcome.reading.problem.means.tolist() == [0.450125, 0.70025, 0.45]
    choices = table_view(outcome)["choices"]
    assert [(c["value"], c["doubtful"]) for c in choices[:3]] == [
        ("variant", False),
        ("revenue", True),
        ("visitors", True),
    ]


def test_one_choice_leaves_the_others_but_money_is_never_paid_for():
    questions = opened(SHOP)
    assert means_after(questions, "payoffs", "price") == [1, 0.8]
    assert means_after(questions, "trials", "sessions") == [0.5, 0.2]
    assert means_after(questions, "means", "Revenue ($)") == [0.5, 0.2]
    assert questions.last.reading.problem.family == "gaussian"
    assert means_after(questions, "trials", None) == [100, 80]


def test_a_choice_does_not_parse_the_file_again():
    questions, shares = opened(workbook(Log=[("arm", "a", "b"), ("x", 1, 2), ("y", 3, 4)])), []
    token = progress.listener.set(shares.append)
    assert means_after(questions, "means", "b") == [2, 4]
    progress.listener.reset(token)
    assert shares == []


def test_a_second_upload_that_is_no_table_of_edges_replaces_the_first():
    outcome = opened("id,mean\n1,0.1\n2,0.5", "speed,grip\n10,0.3\n20,0.4").last
    assert outcome.reading.problem.names == ("10", "20")


@pytest.mark.parametrize(
    ("text", "offer"),
    [
        ("dose,mean\n20,0.5\n10,0.3\n40,0.4", ("names", True)),
        ("arm,mean\nAd 10,0.5\nAd 2,0.3\nAd 11,0.4", ("names", False)),
        ("plan,price,n,sales\na,9,10,1\nb,2,10,5\nc,4,10,3", ("payoffs", True)),
        ("0.5, 0.1, 0.4", ("means", False)),
        ("dose,mean\n40,0.3\n20,0.5\n10,0.4", None),
        ("dose,mean,neighbours\n20,0.5,10\n10,0.3,40\n40,0.4,", None),
    ],
)
def test_a_sort_is_offered_where_the_order_was_assumed(text, offer):
    assert sorting(read(text)) == offer
