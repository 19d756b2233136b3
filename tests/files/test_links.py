"""A set-up as a link."""

import base64
import json
import random
import zlib
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl, urlencode

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bandits import InputError, Problem, generate, preset
from bandits.files.links import (
    MAX_LINK_LENGTH,
    large_digest,
    link_fields,
    missing_problem,
    read_link,
    whole_query,
    write_link,
)
from bandits.presets import PRESETS
from bandits.set_up import FormulaSpec, SetUp
from tests.files.samples import TOWN
from tests.files.strategies import problems, seeded
from tests.files.test_version_1 import LINKS

FULL = SetUp(TOWN, "osub", {"osub": {"c": 0.5}}, 2000, 2**53 - 1, 4, 120, {"hide": "map,code"})
QUERY = write_link(FULL).query
SHOP = Problem.from_payoffs([2, 4, 6], [0.9, 0.75, 0.4], unit="€")


@seeded(100)
@given(problems(), st.dictionaries(st.sampled_from(["own", "runs"]), st.text(max_size=8)))
def test_any_set_up_comes_back_the_same(problem, controls):
    set_up = SetUp(problem, controls=controls)
    assert read_link(f"http://localhost:8501/draw?{write_link(set_up).query}") == set_up


@pytest.mark.parametrize("name", PRESETS)
def test_a_presets_link_is_short_even_after_a_slider(name):
    problem = preset(name)
    assert len(write_link(SetUp(problem)).query) < 50
    moved = SetUp(problem).edited(
        {"arm" if problem.payoffs is None else "chance": 0, "value": 0.123}
    )
    assert len(write_link(moved).query) < 70
    assert read_link(write_link(moved).query) == moved


def test_what_mail_and_trackers_do_to_a_link_is_harmless():
    fields = [*reversed(parse_qsl(QUERY)), ("utm_source", "mail"), ("fbclid", "x")]
    assert read_link(urlencode(fields) + "#top") == FULL


def test_a_link_cut_anywhere_is_refused():
    for length in range(len(QUERY)):
        with pytest.raises(InputError, match="cut short or damaged"):
            read_link(QUERY[:length])


def test_a_link_with_any_character_changed_is_never_misread():
    for at in range(len(QUERY)):
        try:
            assert read_link(f"{QUERY[:at]}x{QUERY[at + 1 :]}") == FULL
        except InputError as error:
            assert "damaged" in str(error)


def test_a_later_version_is_refused():
    with pytest.raises(InputError, match="version 4, from a later release"):
        read_link("v=4&anything=new")


@pytest.mark.parametrize(
    "set_up",
    [
        SetUp(preset("prices")),
        SetUp(SHOP),
        SetUp(controls={"rival": "greedy"}),
        SetUp(controls={"algorithms": "imed-ub,py:Mine"}),
        SetUp(controls={"vary": "setting"}),
        SetUp(controls={"a-new-control": "1"}),
        SetUp(controls={"lesson": "the-index", "own": write_link(SetUp(SHOP)).query}),
    ],
)
def test_what_version_1_would_drop_is_written_as_version_2(set_up):
    query = write_link(set_up).query
    assert query.startswith("v=2&")
    assert read_link(query) == set_up


@pytest.mark.parametrize(
    "set_up",
    [
        SetUp(changes={5000: (0.1,) * 8 + (1 / 3,), 20_000: (0.5,) * 9}),
        SetUp(SHOP, changes={3: (0.1, 0.2, 0.3)}),
        SetUp(windows={"osub": 300}),
        SetUp(algorithm="osub-2", copies=("osub-2", "ts-3"), settings={"osub-2": {"c": 3}}),
        SetUp(formulas={"f1": FormulaSpec("window * N")}, settings={"f1": {"window": 2}})
        .with_window("f1", 7)
        .with_copy("f1")[0],
        SetUp(hills=True),
        SetUp(controls={"baseline": "osub"}),
        SetUp(controls={"vary": "window"}),
        SetUp(controls={"lesson": "the-index", "own": write_link(SetUp(hills=True)).query}),
    ],
)
def test_what_version_2_would_drop_is_written_as_version_3(set_up):
    query = write_link(set_up).query
    assert query.startswith("v=3&")
    assert read_link(query) == set_up


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("change.0=" + "0.5," * 8 + "0.5", "step"),
        ("change.5=0.1,0.2", "9"),
        ("change.5=" + "0.5," * 8 + "2", "from 0 to 1"),
        ("change.soon=0.5", "damaged"),
        ("&".join(f"change.{step}=" + "0.5," * 8 + "0.5" for step in range(1, 10)), "8"),
        ("window.osub=0", "The window"),
        ("window.etc=50", "window"),
        ("window.osub-2=50", "Unknown algorithm"),
        ("copies=osub", "not the key of a new copy"),
        ("copies=f1-2", "no formula"),
        ("algorithm=osub:c=3", "apart from its name"),
        ("hills=yes", "damaged"),
    ],
)
def test_a_bad_change_window_or_copy_is_refused(fields, message):
    with pytest.raises(InputError, match=message):
        read_link(f"v=3&problem=paper&{fields}")


def test_changes_that_do_not_fit_are_never_dropped_in_silence():
    problem = generate("path", 900)
    set_up = SetUp(problem).edited({"change": 10}).edited({"change": 20, "peak": True})
    link = write_link(set_up)
    assert write_link(SetUp(problem)).whole and not link.whole
    assert missing_problem(link_fields(link.query)) != large_digest(SetUp(problem))
    assert read_link(whole_query(set_up)) == set_up


def test_the_cases_for_the_browsers_links_are_what_python_writes():
    cases = Path(__file__).parents[1] / "ui/shell/link_steps.json"
    for query, step, moved in json.loads(cases.read_text()):
        assert write_link(replace(read_link(query), step=step)).query == moved


@pytest.mark.parametrize("query", LINKS.values(), ids=LINKS)
def test_every_other_link_is_written_as_before(query):
    assert write_link(read_link(query)).query == query.rpartition("?")[2]


def test_version_1_keeps_every_control_that_it_had():
    controls = {"algorithms": "", "sweep-algorithms": "ts,dmed", "rival": "uts", "vary": "gap"}
    controls |= {"experiment": "paper", "lesson": "climbing", "card": "2", "own": QUERY}
    assert write_link(SetUp(preset("wifi"), controls=controls)).query.startswith("v=1&")


@seeded(60)
@given(
    st.lists(st.tuples(st.floats(1e-6, 1e6), st.floats(1e-6, 1)), min_size=1, max_size=6),
    st.sampled_from(["", "€", "Mbit/s", "a&b=c"]),
    st.booleans(),
)
def test_payoffs_come_back_the_same(arms, unit, by_means):
    problem = Problem.from_payoffs(*zip(*arms, strict=True), unit=unit)
    set_up = SetUp(problem.replace(means=problem.means / 3) if by_means else problem)
    assert read_link(write_link(set_up).query) == set_up


def test_a_preset_with_other_payoffs_or_none_is_not_taken_for_itself():
    prices = preset("prices")
    for change in ({"payoffs": prices.payoffs * 2}, {"unit": "$"}, {"payoffs": None}):
        set_up = SetUp(prices.replace(**change))
        assert read_link(write_link(set_up).query) == set_up


def test_chances_are_changed_by_hand_and_never_taken_for_means():
    assert read_link("v=2&problem=prices&chances=2:0.5").problem.means[1] == 2
    with pytest.raises(InputError, match="go in the field “chances”"):
        read_link("v=2&problem=prices&means=2:0.5")


def test_a_link_may_be_written_by_hand():
    assert read_link("v=1&problem=ring&horizon=500") == SetUp(preset("ring"), horizon=500)
    with pytest.raises(InputError, match="The horizon must be"):
        read_link("v=1&problem=ring&horizon=0")


def test_a_large_regular_problem_fits():
    set_up = SetUp(generate("grid", 900))
    assert read_link(write_link(set_up).query) == set_up


def test_a_problem_too_large_leaves_the_rest_in_the_link():
    rng = random.Random(0)
    problem = Problem([rng.random() for _ in range(2000)])
    link = write_link(SetUp(problem, seed=5))
    assert not link.whole
    assert len(link.query) < MAX_LINK_LENGTH
    assert missing_problem(link_fields(link.query))
    assert read_link(link.query, problem) == SetUp(problem, seed=5)
    with pytest.raises(InputError, match="too large"):
        read_link(link.query)


_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["", "gaussian"]),
    lambda values: st.lists(values, max_size=3) | st.dictionaries(st.just("m"), values),
    max_leaves=4,
)


def opens_or_is_refused(query):
    try:
        set_up = read_link(query)
    except InputError as error:
        assert "link" in str(error)
    else:
        assert read_link(write_link(set_up).query) == set_up


@seeded(300)
@given(st.dictionaries(st.sampled_from("tfmvnxyabcpu"), _VALUES, max_size=3))
def test_any_packed_content_gives_a_set_up_or_a_message(changes):
    content = {"t": "", "f": "gaussian", "m": [0.1, 0.2], "a": [0], "b": [1]} | changes
    packed = base64.urlsafe_b64encode(zlib.compress(json.dumps(content).encode())).decode()
    opens_or_is_refused({"v": "1", "graph": packed})


_NAMES = "v problem name family variance means chances graph algorithm horizon run step seed large"
_TEXTS = ["", "0", "-1", "1e999", "nan", "9" * 5000, "²", "٣", "1:2", "0:0", "osub", "gaussian"]


@seeded(300)
@given(
    st.dictionaries(
        st.sampled_from([*_NAMES.split(), "s.osub.c", "s.osub", "s.x.y", "s.ossb.gamma", "c."]),
        st.sampled_from(_TEXTS) | st.text(max_size=4),
        max_size=3,
    )
)
def test_any_fields_give_a_set_up_or_a_message(changes):
    opens_or_is_refused({"v": "1", "problem": "paper"} | changes)
