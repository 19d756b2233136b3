"""What is past a limit is refused. benchmarks/files.py measures at what cost."""

import pytest

from bandits import InputError, files
from bandits.files.links import read_link
from tests.files.samples import PAST_LIMITS, WRITERS, banded, link_that_unpacks_to, read


@pytest.mark.parametrize("name", PAST_LIMITS)
@pytest.mark.slow
def test_past_a_limit(name):
    make, words = PAST_LIMITS[name]
    with pytest.raises(InputError, match=words) as raised:
        read(make())
    assert len(str(raised.value)) < 200


def test_a_link_that_unpacks_to_far_more():
    with pytest.raises(InputError, match="unpacks to over 25 MB"):
        read_link(link_that_unpacks_to(30))


@pytest.mark.parametrize("ending", WRITERS)
def test_thousands_of_arms_are_read(ending):
    problem = banded(2000, 6000)
    found = read(WRITERS[ending](problem), peak="arm0" if ending == "edges" else None).problem
    assert (found.names, found.edges) == (problem.names, problem.edges)


def test_the_limits_themselves_are_allowed():
    problem = banded(5000, 100_000)
    assert read(files.json_text(problem).ljust(25_000_000)).problem == problem
    with pytest.raises(InputError, match="5,000"):
        read("0.5\n" * 5001)


def test_an_entity_cannot_read_a_file(tmp_path):
    (secret := tmp_path / "secret.txt").write_text("0.5")
    with pytest.raises(InputError, match="entities"):
        read(
            f'<!DOCTYPE graphml [<!ENTITY e SYSTEM "{secret.as_uri()}">]>'
            '<graphml><graph><node id="a"><data key="mean">&e;</data></node></graph></graphml>'
        )
