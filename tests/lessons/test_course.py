"""Moves between cards lose nothing that a student made."""

import random
import re
import subprocess
import sys
from dataclasses import replace

import pytest

from bandits import preset, trace
from bandits.files.links import read_link, write_link
from bandits.lessons import Telling
from bandits.lessons.content import card_content, card_spec
from bandits.lessons.course import Course, place_of
from bandits.set_up import SetUp
from tests.lessons.test_released import CARDS as RELEASED

BACK, RESET, NEXT = ({"turn": direction} for direction in (-1, 0, 1))
AGAIN, UNDO = {"again": True}, {"undo": True}
PICKS = (2, 3, 3, 1, 3, 4, 3, 3)


class Student:
    """Every set-up passes through a link, as it does at a reload."""

    def __init__(self, lesson="set-a-price", card=0, folder=None):
        self.kept = {}
        self.course = Course(folder, self.kept.__setitem__, self.kept.get)
        self.set_up = self.course.open(SetUp(), lesson, card)

    def do(self, *moves):
        for move in moves:
            self.set_up = read_link(write_link(self.course.moved(self.set_up, move)).query)
        return self

    def play(self, picks=PICKS):
        return self.do(*({"pull": arm} for arm in picks))

    def change(self, **fields):
        self.set_up = replace(self.set_up, **fields)
        return self

    @property
    def card(self):
        return card_content(self.course, self.set_up)

    @property
    def picks(self):
        return self.course.picks(self.set_up)

    @property
    def won(self):
        """What the stage shows."""
        return card_spec(self.course, self.set_up).build().run.rewards[: len(self.picks)].sum()


@pytest.mark.parametrize(
    "moves",
    [[BACK, NEXT], [RESET], [NEXT, BACK], [NEXT] * 4 + [BACK] * 4, [BACK] * 7 + [NEXT] * 7],
)
def test_a_game_outlasts_turns_with_its_luck(moves):
    student = Student("be-the-algorithm").change(seed=77).play()
    won = student.won
    student.do(*moves)
    assert (student.picks, student.won, student.set_up.seed) == (PICKS, won, 77)
    assert student.set_up.step == len(PICKS) and not student.card["isChanged"]


def test_each_lesson_keeps_a_game_of_its_own():
    student = Student().play()
    student.set_up = student.course.open(student.set_up, "be-the-algorithm")
    assert student.picks == ()
    student.play((0, 1))
    for lesson, picks in (("set-a-price", PICKS), ("be-the-algorithm", (0, 1))):
        student.set_up = student.course.open(student.set_up, lesson)
        assert student.picks == picks


@pytest.mark.parametrize(
    "change",
    [
        {"seed": 9},
        {"run": 3},
        {"horizon": 40},
        {"problem": preset("prices").replace(chances=[1] * 7)},
    ],
)
def test_the_next_card_reports_what_the_student_won(change):
    usual = Student().play(PICKS * 5).won
    student = Student().change(**change).play(PICKS * 5)
    won = student.won
    assert won != usual
    assert f"you have earned €{won:.0f} in" in student.do(NEXT).card["text"]
    assert student.won == won


def test_a_card_that_is_untrue_of_the_students_problem_speaks_of_its_own():
    student = Student().change(problem=preset("paper")).play((8, 0)).do(NEXT, NEXT, NEXT)
    assert "At €6 that chance is 0.60" in student.card["text"] and student.card["isChanged"]
    assert student.do(RESET).set_up.problem == preset("prices")
    assert student.do(UNDO).set_up.problem == preset("paper") and student.picks == (8, 0)


def test_playing_again_brings_new_luck_and_a_way_back():
    student = Student().play()
    first = student.set_up
    student.do(NEXT, BACK, AGAIN, NEXT, BACK)
    assert student.picks == () and student.set_up.seed != first.seed
    assert student.card["undo"] == "Back to your last game"
    assert student.play((0,)).do(UNDO).set_up == first
    assert student.do(UNDO).picks == (0,)


@pytest.mark.parametrize("moves", [[RESET], [BACK, NEXT], [NEXT, BACK]])
def test_an_edited_formula_has_a_way_back(moves):
    student = Student("break-the-index", 2)
    assert student.card["undo"] == ""
    student.set_up = mine = student.set_up.edited({"algorithm": "f1", "formula": {"text": "N"}})
    assert student.do(*moves).card["undo"] == "Back to your formula"
    assert student.do(UNDO).set_up == mine


@pytest.mark.parametrize("lesson", ["set-a-price", "be-the-algorithm"])
@pytest.mark.parametrize("picks", [(), (1,)])
def test_a_game_that_is_skipped_or_barely_begun_reads_well(lesson, picks):
    student = Student(lesson).play(picks)
    while student.picks is not None:
        assert not re.search(r"⚠|\b[01] pulls|won 0 to your 0.*Yours is 0.00", student.card["text"])
        student.do(NEXT)


def test_the_first_lesson_names_the_leader_of_the_students_game():
    student = Student().play()
    run = card_spec(student.course, student.set_up).build().run
    paid = run.rewards[: len(PICKS)]
    best = max(set(PICKS), key=lambda arm: paid[run.arms[: len(PICKS)] == arm].mean())
    assert f"yours is {run.problem.names[best]}." in student.do(NEXT, NEXT).card["text"]


def test_the_rewards_that_a_game_knows_ahead_are_those_of_the_run():
    student = Student().change(seed=12)
    ahead = [iter(rewards) for rewards in student.card["game"]["rewards"]]
    run = trace(preset("prices"), "osub", 20, seed=12)
    assert [next(ahead[arm]) for arm in run.arms] == run.rewards.tolist()


def test_a_game_with_too_many_arms_for_buttons_is_played_on_their_chart():
    student = Student().change(problem=preset("line-17"))
    set_up, _ = student.course.resume(student.set_up)
    assert student.card["game"]["buttons"] == [] and "arms" not in set_up.controls["hide"]


def test_a_game_is_cut_to_the_most_pulls_with_a_notice():
    student = Student().change(horizon=10_000)
    set_up, notice = student.course.resume(student.set_up)
    assert (set_up.horizon, notice) == (200, "A game has at most 200 pulls.")


@pytest.mark.parametrize("seed", range(4))
def test_only_playing_again_or_going_back_to_a_game_changes_earlier_pulls(seed):
    rng, student, played = random.Random(seed), Student(), {}
    for _ in range(60):
        move = rng.choice([BACK, NEXT, NEXT, RESET, AGAIN, UNDO, *[{"pull": rng.randrange(5)}] * 3])
        if student.do(move).picks is not None:
            lesson = place_of(student.set_up)[0]
            if move not in (AGAIN, UNDO):
                assert (
                    student.picks == played.get(lesson, ()) + tuple(move.values())[: "pull" in move]
                )
            played[lesson] = student.picks


@pytest.mark.parametrize(("old", "number"), [(1, 2), (3, 4)])
def test_a_released_link_opens_its_card_or_the_one_that_replaced_it(old, number):
    course = Student().course
    set_up, notice = course.resume(read_link(RELEASED[f"the-index-{old}"]["link"]))
    card = card_content(course, set_up)
    assert (card["number"], card["isChanged"], notice) == (number, False, "")


def test_a_missing_card_is_named():
    set_up, notice = Student().course.resume(SetUp(controls={"lesson": "gone", "card": "4"}))
    assert (place_of(set_up), notice) == (("set-a-price", 1), "There is no card 4 of “gone” here.")


def test_a_teachers_folder_adds_lessons_and_a_faulty_one_is_named(tmp_path):
    (tmp_path / "mine.toml").write_text(
        'title = "Mine"\n[[card]]\nstep = 9\ntext = "{t} pulls"\nclaims = ["t == 8"]'
    )
    (tmp_path / "faulty.toml").write_text('title = "Faulty"\n[[card]]\ntext = "x"\npanel = "game"')
    student = Student("mine", folder=tmp_path)
    assert student.card["text"] == "9 pulls ⚠ Not true here: t == 8"
    assert student.course.titles["mine"] == f"{len(student.course.lessons)}. Mine"
    assert "faulty.toml: Card 1: Unknown panel" in student.course.faults[0]


def test_a_recorded_text_stands_in_for_the_runs_of_any_card_but_a_game():
    for lesson, is_used in (("lower-bound", True), ("set-a-price", False)):
        student = Student(lesson)
        content = card_content(student.course, student.set_up, Telling("Recorded", ()))
        assert (content["text"] == "Recorded") == is_used


def test_the_course_needs_none_of_the_dashboards_packages():
    script = "import sys, bandits.lessons.content; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"streamlit", "plotly", "pandas", "starlette"} & set(loaded)


def test_a_game_through_a_change_shows_only_the_rewards_that_were_paid(tmp_path):
    (tmp_path / "mine.toml").write_text(
        'title = "x"\n[[card]]\nproblem = [0, 1]\nchanges = { 2 = [1, 0] }\nhorizon = 9\n'
        'by_hand = true\ntext = "{won:g} {regret:g}"'
    )
    card = Student("mine", folder=tmp_path).play((1, 1, 1, 0)).card
    assert (card["game"]["rewards"], card["text"]) == ([[1], [1, 1, 0]], "3 1")


def test_every_card_is_the_same_after_a_reload():
    student = Student()
    for place in student.course.places:
        opened = student.course.open(SetUp(), *place)
        assert read_link(write_link(opened).query) == opened
