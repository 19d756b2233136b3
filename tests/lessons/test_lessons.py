"""Each card's claims hold in the run that it shows."""

import math
import re

import pytest

from bandits import Problem, preset, trace
from bandits.lessons import Card, lesson_files, load_lesson, tell

LESSONS = {name: load_lesson(path) for name, path in lesson_files().items()}
CARDS = {f"{name}-{n}": card for name in LESSONS for n, card in enumerate(LESSONS[name].cards, 1)}


def test_links_keep_finding_the_six_lessons():
    assert list(LESSONS) == [
        "be-the-algorithm",
        "the-index",
        "climbing",
        "worth-of-the-graph",
        "lower-bound",
        "when-it-goes-wrong",
    ]


@pytest.mark.parametrize("card", CARDS.values(), ids=CARDS)
def test_a_cards_claims_hold_and_it_is_short(card):
    telling = tell(card)
    assert telling.false_claims == ()
    assert card.claims or card.by_hand
    assert 2 <= len(re.findall(r"\.(?: |$)", telling.text)) <= 3
    assert card.panel not in card.hide


def test_numbers_come_from_the_run():
    run = trace(preset("paper"), horizon=2000, seed=5)
    state = run.at(1500)
    text = "{t}|{leader}|{pulls(leader)}|{index(4):.5f}|{regret}|{bound:.1f}|{pulls(1, 9) + 1}|{{"
    assert tell(Card(text, horizon=2000, seed=5, step=1500)).text.split("|") == [
        "1,500",
        str(state.leader + 1),
        f"{state.pulls[state.leader]:,}",
        f"{state.indices[3]:.5f}",
        f"{run.regret[1499]:.2f}",
        f"{14.281416299 * math.log(1500):.1f}",
        "2",
        "{",
    ]


def test_regret_by_hand_is_the_sum_of_the_gaps():
    card = Card(
        "{t} {regret} {pulls(1)}", problem=Problem([0.2, 0.5, 0.4]), horizon=9, by_hand=True
    )
    assert tell(card, (0, 0, 1, 2)).text == "4 0.70 2"


def test_a_false_claim_is_found():
    claims = ("best == 5", "best != 5", "1 < c < 14", "not unimodal", "-gap(1) < 0")
    assert tell(Card("x", claims=claims)).false_claims == claims[1:4]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{nothing}", "Unknown “nothing”"),
        ("{pulls(10)}", "No arm is named “10”"),
        ("{leader}", "no such arm at this step"),
        ("{rival_regret}", "no rival"),
        ("{1 / t}", "division by zero"),
        ("{pulls}", "gives no number"),
        ("{t.real}", "is not allowed"),
        ("{9 ** 9 ** 9}", "is not allowed"),
        ("{t:999999999}", "placeholder"),
        ("{t", "faulty placeholder"),
    ],
)
def test_a_faulty_placeholder_is_explained(text, cause):
    with pytest.raises(ValueError, match=cause):
        tell(Card(text, horizon=10))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_teachers_lesson_inherits_its_stage_and_finds_its_problem(tmp_path, encoding):
    Problem([1, 3, 2], family="poisson").save(tmp_path / "own.json")
    content = (
        'title = "Café"\r\n[[card]]\r\nproblem = "own.json"\r\nseed = 4\r\ntext = "One"\r\n'
        'claims = ["t == 0"]\r\n[[card]]\r\nstep = 7\r\ntext = "Two"\r\n'
    )
    (tmp_path / "7-own.toml").write_bytes(content.encode(encoding))
    lesson = load_lesson(lesson_files(tmp_path)["own"])
    second = lesson.cards[1]
    assert (lesson.title, second.seed, second.step, second.claims) == ("Café", 4, 7, ())
    assert second.problem.means.tolist() == [1, 3, 2]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "starts with title"),
        ('title = "x"', "at least one"),
        ('title = "x"\n[[card]\n', "line 2"),
        ('title = "x"\nseed = 1\n[[card]]\ntext = "x"', "belongs under"),
        ('title = "x"\n[[card]]\nseed = 1', "Card 1: It needs a text"),
        ('title = "x"\n[[card]]\ntext = "x"\nsead = 1', "Unknown field “sead”"),
        ('title = "x"\n[[card]]\ntext = "x"\nstep = "9"', "step must be a whole number with no"),
        ('title = "x"\n[[card]]\ntext = "x"\nstep = 20000', "step must be"),
        ('title = "x"\n[[card]]\ntext = "x"\nproblem = [2]', "has mean 2"),
        ('title = "x"\n[[card]]\ntext = "x"\nproblem = "lost.csv"', "lost.csv"),
        ('title = "x"\n[[card]]\ntext = "x"\nby_hand = true', "by hand"),
        ('title = "x"\n[[card]]\ntext = "x"\nrival = "ucb9"', "ucb9"),
        ("#" * 300_000, "over the limit"),
    ],
    ids=range(13),
)
def test_a_faulty_lesson_is_explained(tmp_path, content, cause):
    (tmp_path / "bad.toml").write_text(content)
    with pytest.raises(ValueError, match=f"bad.toml.*{cause}"):
        load_lesson(tmp_path / "bad.toml")


def test_a_lesson_in_an_unclear_encoding_says_what_a_teacher_can_do(tmp_path):
    (tmp_path / "bad.toml").write_bytes('title = "Урок"'.encode("cp1251"))
    with pytest.raises(ValueError, match="Save it as UTF-8"):
        load_lesson(tmp_path / "bad.toml")
