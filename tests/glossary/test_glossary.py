import re

import pytest

from bandits.glossary import TERMS


@pytest.mark.parametrize("term", TERMS, ids=[term.name for term in TERMS])
def test_a_term_matches_its_own_name_and_has_a_short_meaning(term):
    pattern = re.compile(term.spellings, re.IGNORECASE)
    assert pattern.match(term.name)
    assert pattern.groups == 0  # matching.js tells the terms apart by their groups
    assert len(term.meaning) <= 180 and term.meaning.rstrip(")").endswith(".")
