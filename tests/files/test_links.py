"""A set-up as a link."""

import base64
import json
import random
import zlib
from urllib.parse import parse_qsl, urlencode

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bandits import InputError, Problem, generate, preset
from bandits.files.links import MAX_LINK_LENGTH, link_fields, missing_problem, read_link, write_link
from bandits.presets import PRESETS
from bandits.set_up import SetUp
from tests.files.samples import TOWN
from tests.files.strategies import problems, seeded

FULL = SetUp(TOWN, "osub", {"osub": {"c": 0.5}}, 2000, 2**53 - 1, 4, 120, {"hide": "map,code"})
QUERY = write_link(FULL).query


@seeded(100)
@given(problems(), st.dictionaries(st.sampled_from(["own", "runs"]), st.text(max_size=8)))
def test_any_set_up_comes_back_the_same(problem, controls):
    set_up = SetUp(problem, controls=controls)
    assert read_link(f"http://localhost:8501/draw?{write_link(set_up).query}") == set_up


@pytest.mark.parametrize("name", PRESETS)
def test_a_presets_link_is_short_even_after_a_slider(name):
    problem = preset(name)
    assert len(write_link(SetUp(problem)).query) < 50
    moved = SetUp(problem.replace(means=[0.123, *problem.means[1:]]))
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
    with pytest.raises(InputError, match="version 2, from a later release"):
        read_link("v=2&anything=new")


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
@given(st.dictionaries(st.sampled_from("tfmvnxyab"), _VALUES, max_size=3))
def test_any_packed_content_gives_a_set_up_or_a_message(changes):
    content = {"t": "", "f": "gaussian", "m": [0.1, 0.2], "a": [0], "b": [1]} | changes
    packed = base64.urlsafe_b64encode(zlib.compress(json.dumps(content).encode())).decode()
    opens_or_is_refused({"v": "1", "graph": packed})


_NAMES = "v problem name family variance means graph algorithm horizon run step seed large"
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
