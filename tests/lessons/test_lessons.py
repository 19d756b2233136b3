"""Each card's claims hold in the run that it shows."""

import math
import re
import tomllib
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from bandits import Problem, preset, simulate, trace
from bandits.glossary import TERMS
from bandits.lessons import Card, lesson_files, load_lesson, tell

LESSONS = {name: load_lesson(path) for name, path in lesson_files().items()}
CARDS = {f"{name}-{n}": card for name in LESSONS for n, card in enumerate(LESSONS[name].cards, 1)}


def test_the_course_opens_with_prices():
    assert next(iter(CARDS.values())).problem == preset("prices")


@pytest.mark.parametrize(
    ("term", "definition"),
    [
        ("Bandit", "one-armed bandits"),
        ("Arm", "Each price is an arm"),
        ("Pull", "is a pull"),
        ("Reward", "is the reward"),
        ("Estimate", "estimate is the average"),
        ("Leader", "is the leader"),
        ("Exploit", "exploit, and pull the leader"),
        ("Explore", "explore, and pull another"),
        ("Mean", "mean is its true average"),
        ("Unimodal", "called unimodal"),
        ("Neighbour", "neighbour, an arm next to it"),
        ("IMED-UB", "Indexed Minimum Empirical Divergence for Unimodal Bandits"),
        ("Gap", "gap: the distance"),
        ("Regret", "regret, the sum of the gaps"),
        ("Index", "called the index"),
        ("KL", "Kullback–Leibler"),
        ("Candidate", "candidates, which are"),
        ("IMED", "IMED has the same index"),
        ("Median", "median is the middle run"),
        ("c(ν)", "is the price of learning"),
        ("Window", "remembers only its pulls among the last"),
    ],
)
def test_a_term_is_defined_where_it_is_first_used(term, definition):
    spellings = {each.name: each.spellings for each in TERMS}[term]
    pattern = re.compile(rf"(?<![\w-])(?:{spellings})(?![\w-])", re.IGNORECASE)
    prose = (re.sub(r"\{.*?\}", "", card.text) for card in CARDS.values())
    assert definition in next(filter(pattern.search, prose))


@pytest.mark.parametrize("path", lesson_files().values(), ids=list(LESSONS))
def test_each_reason_that_a_card_gives_has_a_claim_that_tests_it(path):
    for card in tomllib.loads(path.read_text(encoding="utf-8"))["card"]:
        reasons = re.findall(r"\b(?:so(?! far)|because)\b", card["text"], re.IGNORECASE)
        assert len(card.get("causes", [])) >= len(reasons), card["text"]


def test_the_claims_on_log_n_fail_at_a_step_where_the_estimate_is_the_cause():
    card = CARDS["the-index-4"]
    moved = tuple(claim.replace("78", "200").replace("80", "205") for claim in card.claims)
    assert len(tell(replace(card, seed=2, step=206, claims=moved, picture="")).false_claims) == 2


@pytest.mark.slow
def test_a_small_weight_wins_in_the_usual_run_and_loses_on_average():
    """What "Break the index" says of many runs, which would take a card too long to check."""
    set_up = CARDS["break-the-index-7"].set_up
    index = set_up.definition(set_up.algorithm)
    half, one, two = (
        simulate(set_up.problem, index, runs=1000, settings={"w": w}).regret[:, -1]
        for w in (0.5, 1, 2)
    )
    assert np.median(half) < np.median(one) and 0 < np.mean(half > 300) < 0.1
    assert half.mean() > one.mean() < two.mean()


@pytest.mark.slow
def test_what_the_peak_lesson_shows_in_one_run_holds_on_average():
    """A separate simulator gives 2,215 for IMED-UB, 329 for IMED, and 509 with a window of 300."""
    finals = {}
    for number, is_rival in ((4, False), (4, True), (5, False), (6, False)):
        card = CARDS[f"when-the-peak-moves-{number}"]
        key = card.rival_key if is_rival else card.algorithm
        finals[key, card.window] = simulate(**card.set_up.arguments(key), runs=100).regret[:, -1]
    for which, known in ((("imed-ub", 0), 2215), (("imed", 0), 329), (("imed-ub", 300), 509)):
        assert finals[which].mean() == pytest.approx(known, abs=4 * finals[which].std() / 10)
    assert finals["imed-ub", 30].min() > finals["imed-ub", 300].max()


def test_changes_last_with_their_problem_and_a_window_with_its_algorithm(tmp_path):
    cards = [
        "problem = [0, 1]\nchanges = { 3 = [1, 0] }\nwindow = 50\nrival = 'imed-ub'\nstep = 9",
        "algorithm = 'greedy'\nrival_window = 4",
        "problem = [0.5, 1]\nrival = 'ts'",
    ]
    content = "".join(f'[[card]]\ntext = "{{best}} {{regret}}"\n{card}\n' for card in cards)
    (tmp_path / "own.toml").write_text(f'title = "x"\n{content}')
    cards = load_lesson(tmp_path / "own.toml").cards
    assert [card.set_up.windows for card in cards] == [{"imed-ub": 50}, {"imed-ub": 4}, {}]
    assert [card.rival_key for card in cards] == ["imed-ub-2", "imed-ub", "ts"]
    assert [card.set_up.changes for card in cards] == [{3: (1, 0)}] * 2 + [{}]
    # Greedy loses one pull in its first round, and all six after the change.
    assert tell(cards[1]).text == "1 7.00"
    for faulty in ({"text": "{bound}"}, {"picture": "pulls_needed(2)"}):
        with pytest.raises(ValueError, match=r"after a change|for fixed means"):
            tell(replace(cards[1], **faulty))


@pytest.mark.parametrize("seed", range(5))
def test_the_cards_on_manual_play_are_true_whatever_is_pulled(seed):
    random = np.random.default_rng(seed)
    for card in filter(lambda card: card.by_hand, CARDS.values()):
        picks = random.integers(len(card.problem.names), size=random.integers(card.horizon + 1))
        assert tell(card, tuple(picks.tolist())).false_claims == ()


@pytest.mark.parametrize("card", CARDS.values(), ids=CARDS)
def test_a_cards_claims_hold_and_it_is_short(card):
    telling = tell(card)
    assert telling.false_claims == ()
    assert card.claims or card.by_hand
    assert 2 <= len(re.findall(r"[.?](?: |$)", telling.text)) <= 3
    assert len(telling.text) <= 280
    assert card.panel not in card.hide
    assert card.by_hand or not card.unplayed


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


def test_winnings_are_in_the_payoffs_unit_and_the_quoted_arms_are_known():
    sure = Problem.from_payoffs([2, 5, 7], [1, 1, 0])
    card = Card("{won:g} {payoff(2):g} {chance(3):g}", problem=sure, horizon=9, by_hand=True)
    telling = tell(replace(card, claims=("pulls(1) == 2",)), (0, 0, 1, 2))
    assert (telling.text, telling.arms, telling.false_claims) == ("9 5 0", (1, 2), ())


def words_in(picture):
    return {text.text for text in ElementTree.fromstring(picture.svg).iterfind("{*}text")}


def test_the_pictures_show_the_right_numbers():
    p, q = 13 / 31, 70 / 115  # the estimates of arm 3 and of the leader
    kl = p * math.log(p / q) + (1 - p) * math.log((1 - p) / (1 - q))
    assert {f"arm 3: KL = {kl:.3f}", "0.42", "0.61"} < words_in(tell(CARDS["the-index-1"]).picture)
    logs = {f"{math.log(pulls):.2f}" for pulls in (115, 121)}
    assert logs | {"5.43", "4.76"} < words_in(tell(CARDS["the-index-5"]).picture)
    assert {"445", "1,315"} < words_in(tell(CARDS["lower-bound-4"]).picture)
    assert {"166", "445"} < words_in(tell(CARDS["lower-bound-5"]).picture)


def test_a_name_stays_text_in_a_picture():
    problem = Problem([0.3, 0.7], names=["<b>&", "x"])
    card = Card("x", problem=problem, step=500, picture="indices_since(100, '<b>&')")
    assert "arm <b>&" in words_in(tell(card).picture)


@pytest.mark.parametrize(
    ("picture", "cause"),
    [
        ("t", "is no picture"),
        ("kl_curve()", "needs a leader, and an arm"),
        ("kl_curve(leader)", "nothing to show"),
        ("indices_since(900, 4)", "from 0 to 199"),
        ("indices_since(0, 4)", "nothing to show"),
        ("indices_since('x', 4)", "whole number"),
        ("pulls_needed(best)", "nothing to show|division"),
    ],
)
def test_a_faulty_picture_is_explained(picture, cause):
    with pytest.raises(ValueError, match=cause):
        tell(Card("x", horizon=200, step=200, picture=picture))


def test_a_formula_and_its_sliders_last_until_a_card_names_another_algorithm(tmp_path):
    cards = [
        'formula = "N * kl(estimate, best) + w * log(N)"\nsettings = { w = 2 }\nstep = 300',
        'among = "all"\nsettings = { w = 1 }',
        "horizon = 300",
        'algorithm = "imed"',
    ]
    content = "".join(f'[[card]]\ntext = "{{regret}}"\n{card}\n' for card in cards)
    (tmp_path / "own.toml").write_text(f'title = "x"\n{content}')
    first, *rest = load_lesson(tmp_path / "own.toml").cards
    assert first.set_up.settings_of(first.set_up.algorithm) == {"w": 2}
    assert [card.set_up.algorithm for card in rest] == ["f1", "f1", "imed"]
    imed = trace(preset("paper"), "imed", 300)
    assert {tell(card).text for card in rest} == {f"{imed.regret[-1]:.2f}"}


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
        ('title = "x"\n[[card]]\ntext = "x"\nformula = "N +"', "Card 1: "),
        ('title = "x"\n[[card]]\ntext = "x"\nformula = "N"\nalgorithm = "ts"', "not both"),
        ('title = "x"\n[[card]]\ntext = "x"\nformula = "N"\npick = "most"', "most"),
        ('title = "x"\n[[card]]\ntext = "x"\npick = "highest"', "goes with a formula"),
        ('title = "x"\n[[card]]\ntext = "x"\nformula = "N"\nsettings = { w = 1 }', "w"),
        ('title = "x"\n[[card]]\ntext = "x"\nalgorithm = "osub"\nsettings = { c = [1] }', "c"),
        ('title = "x"\n[[card]]\ntext = "x"\nid = 2\n[[card]]\ntext = "y"', "has the id 2"),
        ('title = "x"\n[[card]]\ntext = "x"\nchanges = { soon = [1] }', "gives steps their means"),
        ('title = "x"\n[[card]]\ntext = "x"\nchanges = { 5 = [[1]] }', "finite number"),
        ('title = "x"\n[[card]]\ntext = "x"\nchanges = { 5 = [0.5] }', "9"),
        ('title = "x"\n[[card]]\ntext = "x"\nwindow = -1', "window must be"),
        ('title = "x"\n[[card]]\ntext = "x"\nalgorithm = "etc"\nwindow = 5', "window"),
        ('title = "x"\n[[card]]\ntext = "x"\nrival_window = 5', "goes with a rival"),
        ("#" * 300_000, "over the limit"),
    ],
    ids=range(26),
)
def test_a_faulty_lesson_is_explained(tmp_path, content, cause):
    (tmp_path / "bad.toml").write_text(content)
    with pytest.raises(ValueError, match=f"bad.toml.*{cause}"):
        load_lesson(tmp_path / "bad.toml")


def test_a_lesson_in_an_unclear_encoding_says_what_a_teacher_can_do(tmp_path):
    (tmp_path / "bad.toml").write_bytes('title = "Урок"'.encode("cp1251"))
    with pytest.raises(ValueError, match="Save it as UTF-8"):
        load_lesson(tmp_path / "bad.toml")
