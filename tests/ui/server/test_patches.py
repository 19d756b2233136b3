"""Each patch of server.py, by its effect on a running server. An upgrade may undo any of them."""

import json
import os
import subprocess
import sys

import pytest

from tests.browser.harness import ROOT, free_port

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX")]


@pytest.fixture(scope="module")
def found():
    command = [sys.executable, "-m", "tests.ui.server.inspected", str(free_port())]
    settings = os.environ | {"UNIMODAL_BANDITS_CACHE_MB": "200"}
    output = subprocess.check_output(command, cwd=ROOT, env=settings, text=True, timeout=240)
    found = json.loads(output.splitlines()[-1])
    assert "fault" not in found, found["fault"]
    return found


def test_a_foreign_page_is_refused_with_no_look_up_of_our_address(found):
    assert (found["foreign"], found["outside"]) == (403, [])


def test_the_landing_page_needs_neither_numba_nor_pandas(found):
    """Each would add a third of a second or more to every start."""
    assert found["components"] and found["heavy"] == []


def test_answers_do_not_wait_for_an_acknowledgement(found):
    assert found["nodelay"]


def test_a_server_started_with_256_files_has_room_for_every_phone(found):
    soft, hard = found["files"]
    assert soft in (10_240, hard)


def test_a_fault_in_a_page_shows_a_sentence_and_no_traceback(found):
    assert "Your problem and settings are kept" in found["broken"]
    assert "exception" not in found["broken"] and "ZeroDivision" not in found["broken"]


def test_one_setting_bounds_the_sum_of_the_caches(found):
    assert found["cached"] == pytest.approx(200e6, abs=10)
