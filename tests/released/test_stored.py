"""What users stored with a release opens whole. That release's own code wrote these files."""

import pickle
import zipfile

from bandits import Problem
from bandits.files.links import read_link, write_link
from bandits.lessons import lesson_files, load_lesson
from tests.released.records import FOLDER, cases
from tests.released.surface import digest, play_on, problem_facts, set_up_facts

STORED = FOLDER / "64fe8ac"


@cases("agents")
def test_an_agent_pickled_in_mid_run_goes_on_with_the_same_pulls(case, released):
    with zipfile.ZipFile(STORED / "agents.zip") as archive:
        agent = pickle.loads(archive.read(case))
    _, family, pulls = case.split()
    assert agent.state.step == agent.state.pulls.sum() == int(pulls)
    assert digest(play_on(agent, family, 300)) == released


@cases("files")
def test_a_problem_file_opens_whole(case, released):
    assert problem_facts(Problem.load(STORED / case)) == released


@cases("links")
def test_a_link_opens_whole_and_is_written_as_it_was(case, released):
    set_up = read_link(case)
    assert set_up_facts(set_up) == released
    assert write_link(set_up).query == case


@cases("cards")
def test_a_lesson_file_sets_the_same_stages(case, released):
    cards = load_lesson(STORED / "lessons" / case).cards
    now = [[c.id, c.picture, c.by_hand, c.rival, write_link(c.set_up).query] for c in cards]
    assert now == released


@cases("card ids")
def test_a_link_to_one_of_our_cards_still_opens_a_card(case, released):
    cards = load_lesson(lesson_files()[case]).cards
    assert set(released) <= {number for card in cards for number in (card.id, card.replaces)}
