"""The site's Python, driven as its page drives it, with no browser."""

import json
import pickle
import struct
from dataclasses import replace

import numpy as np
import pytest

from bandits import Problem, generate, preset, trace
from bandits.files.links import read_link, write_link
from bandits.set_up import FormulaSpec, SetUp
from bandits.website.limits import MAX_SITE_ARMS, MAX_SITE_HORIZON
from bandits.website.recording import record
from bandits.website.visit import Visit
from bandits.website.worker import SiteWorker

OPENING = SetUp(Problem([0.2, 0.6, 0.4]), horizon=300)


@pytest.fixture(scope="module")
def recorded():
    visit, files = Visit(OPENING), []
    screens = record(visit, lambda data: files.append(data) or str(len(files)), lambda _: None)
    return pickle.dumps(visit), screens


class Page:
    def __init__(self, recorded, set_up=None, query="", kept=None):
        self.messages = []
        self.worker = SiteWorker(pickle.loads(recorded[0]), self._hear)
        self.send("start", {"query": write_link(set_up).query if set_up else query, "kept": kept})

    def _hear(self, text, content):
        self.messages.append(message := json.loads(text) | {"bytes": content})
        if "screen" in message:
            self.screen, self.kept = message["screen"], message["kept"]
            self.notice = message["notice"] or self.notice

    def send(self, name, value=None, slices=10**6):
        self.notice = None
        self.post({"name": name, "value": value}, slices)

    def post(self, message, slices=10**6):
        self.worker.receive(json.dumps(message | {"id": str(len(self.messages))}))
        while slices and self.worker.work():
            slices -= 1

    def edit(self, name="edits", slices=10**6, **edit):
        self.send(name, [edit | {"id": len(self.messages) + 1}], slices)

    def choose(self, label, value="", slices=10**6):
        self.send("field", {"label": label, "value": value}, slices)

    def take_offer(self):
        self.send(*self.notice["offer"][1:])

    def ask(self, part, **question):
        self.post({"path": f"{self.screen['stage']['address']}/{part}", "question": question})
        return self.messages[-1]["bytes"]

    def choices(self, label):
        [field] = (
            field for row in self.screen["fields"] for field in row if field["label"] == label
        )
        return {title: value for _, group in field["groups"] for value, title in group}

    @property
    def set_up(self):
        return read_link(self.screen["query"])


def column(packed, wanted):
    (length,) = struct.unpack_from("<I", packed)
    end = 4 + length
    for name, kind, shape in json.loads(packed[4:end])["columns"]:
        values = np.frombuffer(packed, kind, np.prod(shape), start := end + -end % 8)
        end = start + values.nbytes
        if name == wanted:
            return values.reshape(shape)


def test_every_card_is_recorded_with_its_band_and_turning_to_it_plays_nothing(recorded):
    page, (_, cards, _) = Page(recorded), recorded[1]
    page.send("page", "learn")
    for card in cards:
        assert page.screen["query"] == card["query"] and page.screen["recording"]
        assert page.screen["stage"]["card"] == json.loads(json.dumps(card["stage"]["card"]))
        assert bool(card["stage"]["band"]) == ("c.band=1" in card["query"])
        page.edit(turn=1)
    assert not any(message["bytes"] or "progress" in message for message in page.messages)


def test_an_edit_gives_the_frames_of_the_run_in_its_link(recorded):
    page = Page(recorded)
    page.choose("Algorithm", "osub")
    page.choose("c", "1")
    page.choose("Window", "50")
    page.edit(change=100, peak=True)
    page.choose("Seed", str(2**53 - 1))
    assert page.set_up.windows == {"osub": 50} and page.set_up.seed == 2**53 - 1
    run = trace(**page.set_up.arguments("osub"))
    assert column(page.ask("frames", steps=[250]), "pulls").tolist() == [run.at(250).pulls.tolist()]


def test_a_drag_is_previewed_and_changes_nothing(recorded):
    page = Page(recorded)
    packed = page.ask("preview", step=200, edits=[{"arm": 0, "value": 0.9}])
    expected = trace(Problem([0.9, 0.6, 0.4]), horizon=200).at(200).pulls
    assert column(packed, "pulls")[0].tolist() == expected.tolist() and page.set_up == OPENING


def test_a_long_run_reports_its_progress_and_stop_leaves_a_way_back(recorded):
    page = Page(recorded, SetUp(preset("grid"), "kl-ucb", horizon=30))
    page.choose("Horizon", str(MAX_SITE_HORIZON), slices=2)
    assert 0 < page.messages[-1]["progress"] < 1 and page.screen["stage"] is None
    page.send("stop")
    assert page.set_up.horizon == 30 and page.screen["stage"]
    assert read_link(page.notice["offer"][2]).horizon == MAX_SITE_HORIZON


def test_an_edit_of_what_is_only_recorded_says_what_it_gives_up(recorded):
    cards = recorded[1][1]
    page = Page(recorded, query=next(c["query"] for c in cards if "horizon=1000000" in c["query"]))
    assert page.screen["recording"] and page.screen["stage"]["address"] == "" and not page.notice
    page.send("truth", False)
    assert page.set_up.horizon == 10**6
    page.choose("New luck", slices=1)
    assert page.set_up.horizon == MAX_SITE_HORIZON and "horizon is now" in page.notice["text"]

    page = Page(recorded)
    page.choose("Band of 200 runs", True)
    assert page.screen["stage"]["band"]["label"] == "middle 80% of 200 runs"
    page.edit(arm=0, value=0.3)
    assert page.screen["stage"]["band"] is None and "band is hidden" in page.notice["text"]


@pytest.mark.parametrize(
    ("asked", "opened", "said"),
    [
        ({"algorithm": "py:Mine"}, {}, "cannot run the class “Mine”"),
        ({"controls": {"rival": "py:Mine"}}, {}, "cannot run the class “Mine”"),
        ({"controls": {"band": "1"}}, {}, "band is hidden"),
        ({"problem": generate("path", MAX_SITE_ARMS + 1)}, {}, "this one has 201"),
        ({"controls": {"runs": "9"}}, {"controls": {"runs": "9"}}, "only the dashboard has"),
    ],
)
def test_a_link_that_asks_for_too_much_says_so_and_opens_the_rest(recorded, asked, opened, said):
    page = Page(recorded, SetUp(horizon=40, seed=5, **asked))
    assert page.set_up == SetUp(horizon=40, seed=5, **opened) and said in page.notice["text"]


def test_a_damaged_link_or_a_bad_value_is_named_and_changes_nothing(recorded):
    page = Page(recorded, query=write_link(SetUp(seed=77)).query[:-1])
    assert "damaged" in page.notice["text"] and page.set_up == OPENING
    for label, value in [("Horizon", "1e9"), ("Horizon", ""), ("Seed", "1.5"), ("Window", "0")]:
        page.choose(label, value)
        assert page.notice["text"] and page.set_up == OPENING


def test_means_that_do_not_fit_a_family_can_be_rescaled(recorded):
    page = Page(recorded, SetUp(Problem([1, 5, 2], family="poisson"), horizon=30))
    page.choose("Rewards", "bernoulli")
    assert page.set_up.problem.family == "poisson"
    page.take_offer()
    assert page.set_up.problem.family == "bernoulli" and page.set_up.problem.best_arm == 1


def test_what_a_visitor_made_comes_back_after_a_reload(recorded):
    made = SetUp(Problem([0.1, 0.7]), "f1", horizon=30, formulas={"f1": FormulaSpec("log(N)")})
    page = Page(recorded, made)
    page.edit("formulas", algorithm="f1", formula=None)
    page.choose("Problem", "doses")
    page.send("page", "learn")
    page = Page(recorded, query=page.screen["query"], kept=page.kept)
    page.send("page", "live")
    problems = page.choices("Problem")
    assert "This site’s, 3 arms" in problems
    page.choose("Problem", next(name for title, name in problems.items() if "2 arms" in title))
    page.choose("Your formula", list(page.choices("Your formula").values())[-1])
    assert page.set_up == made


def test_the_menu_holds_the_authors_problem_once(recorded):
    page = Page(recorded)
    page.choose("Problem", "doses")
    [(title, name)] = (pair for pair in page.choices("Problem").items() if "3 arms" in pair[0])
    page.choose("Problem", name)
    assert title == "This site’s, 3 arms" and page.set_up == OPENING


def test_a_game_stays_within_its_own_limit(recorded):
    page = Page(recorded)
    page.send("page", "learn")
    page.choose("Horizon", "5000")
    assert page.set_up.horizon == 200 and "at most 200 pulls" in page.notice["text"]


def test_a_formula_that_fails_late_leaves_the_last_run_on_the_stage(recorded):
    page = Page(recorded, replace(OPENING, horizon=500))
    address = page.screen["stage"]["address"]
    failing = replace(page.set_up, algorithm="f1", formulas={"f1": FormulaSpec("sqrt(400 - t)")})
    page.send("link", write_link(failing).query)
    assert page.screen["stage"]["address"] == address and page.set_up == failing
    assert "last run that worked: IMED-UB" in page.screen["stage"]["error"]
