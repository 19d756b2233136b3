"""Worker processes: they run the code of the moment, and end when they should."""

import importlib
import os
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

import bandits
from bandits import InputError, InputWarning, load_policies, preset, simulate, trace
from bandits.algorithms import policy_file
from bandits.engine import batch

pytestmark = pytest.mark.slow

PAPER = preset("paper")
HOME = Path(bandits.__file__).parents[1]


def policy(choice, before="", name="select_arm"):
    return f"""{before}
class Mine:
    def {name}(self):
        {choice}
    def update(self, arm, reward): pass
"""


def test_a_batch_runs_the_module_as_this_process_has_it(tmp_path, monkeypatch):
    monkeypatch.setattr(batch, "_SECONDS_OF_TRIAL", 0)
    monkeypatch.setattr(batch, "_SECONDS_WORTH_PROCESSES", 0)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "edited.py").write_text(policy("return edited_arm.ARM", "import edited_arm"))
    (helper := tmp_path / "edited_arm.py").write_text("ARM = 1")
    module = importlib.import_module("edited")

    def pulled():
        return simulate(PAPER, module.Mine, 100, 4, workers=2).pulls.any(axis=0).nonzero()[0]

    assert pulled().tolist() == [1]
    helper.write_text("ARM = 2")
    assert pulled().tolist() == [1]
    importlib.reload(module.edited_arm)
    assert pulled().tolist() == [2]


@pytest.mark.parametrize(
    "text",
    [policy("return helper.ARM", "import helper"), policy("import helper; return helper.ARM")],
    ids=["at the top", "in a method"],
)
def test_a_save_of_an_imported_module_gives_new_code_and_a_new_key(tmp_path, monkeypatch, text):
    (tmp_path / "mine.py").write_text(text)
    (tmp_path / "helper.py").write_text("ARM = 1")
    monkeypatch.setenv(policy_file.VARIABLE, str(tmp_path / "mine.py"))
    before, version = policy_file.current()["Mine"], policy_file.version()
    (tmp_path / "helper.py").write_text("ARM = 2")
    assert policy_file.version() != version
    after = policy_file.current()["Mine"]
    assert before.key != after.key
    assert [trace(PAPER, each, 1).arms[0] for each in (after, before)] == [2, 1]


def test_a_broken_save_keeps_the_class_and_names_the_line(tmp_path, monkeypatch):
    (path := tmp_path / "mine.py").write_text(policy("return 1", "import helper"))
    monkeypatch.setenv(policy_file.VARIABLE, str(path))
    assert "No module named 'helper'" in policy_file.served().fault
    (tmp_path / "helper.py").write_text("")
    assert not policy_file.served().fault
    (tmp_path / "helper.py").write_text("\ndef f(:")
    assert "in helper.py, line 2" in policy_file.served().fault
    with pytest.raises(InputError, match="Mine cannot run"):
        trace(PAPER, policy_file.current()["Mine"])


def test_a_misnamed_method_is_reported_but_a_helper_class_is_not(tmp_path):
    camel = policy("return 1", name="selectArm")
    (path := tmp_path / "mine.py").write_text(camel)
    with pytest.raises(InputError, match=r"Mine, in mine.py, line 2, lacks .*select_arm"):
        load_policies(path)
    helper = "class Tally:\n    def update(self, arm, reward): pass\n"
    path.write_text(camel.replace("Mine", "Camel") + helper + policy("return Tally and 1"))
    with pytest.warns(InputWarning) as caught:
        assert list(load_policies(path)) == ["Mine"]
    assert [str(each.message)[:5] for each in caught] == ["Camel"]


def test_a_workers_warning_reaches_the_caller(tmp_path):
    (path := tmp_path / "mine.py").write_text(policy("return 1") + "two = Mine()\ntwo.q = [0, 0]")
    with pytest.warns(InputWarning, match="two seems made for 2 arms"):
        simulate(PAPER, load_policies(path)["two"], 5, 2)


WITH_CHILDREN = """
import itertools, os, subprocess, sys, time
def start(file):
    sleep = [sys.executable, "-S", "-c", "import time; time.sleep(99)"]
    pids = [os.getpid(), subprocess.Popen(sleep, start_new_session=APART).pid, os.fork()]
    if not pids[-1]:
        time.sleep(99), os._exit(0)
    with open(file + "~", "w") as stream:
        print(*pids, file=stream)
    os.rename(file + "~", file)
"""
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


def with_children(folder, then, apart=True):
    before = WITH_CHILDREN.replace("APART", str(apart))
    (folder / "mine.py").write_text(policy(f"start({str(folder / 'pids')!r}); {then}", before))
    return folder / "mine.py", folder / "pids"


def eventually(condition):
    end = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.02)


def have_ended(pids):
    states = []
    for pid in pids.read_text().split():
        with suppress(OSError):
            states.append(Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0])
    return set(states) <= {"Z"}


@on_linux
def test_stop_ends_a_worker_and_its_children_inside_one_long_call(tmp_path):
    path, pids = with_children(tmp_path, "sum(itertools.repeat(0))")
    with pytest.raises(ZeroDivisionError):
        trace(PAPER, load_policies(path)["Mine"], progress=lambda _: 1 / (not pids.exists()))
    eventually(lambda: have_ended(pids))


@on_linux
@pytest.mark.parametrize("signal", [2, 9], ids=["Ctrl-C", "death"])
def test_so_does_the_parents_end(tmp_path, signal):
    path, pids = with_children(tmp_path, "sum(itertools.repeat(0))")
    script = "import signal, bandits as b; signal.signal(2, signal.default_int_handler)\n"
    script += f"b.simulate(b.preset('paper'), b.load_policies({str(path)!r})['Mine'], runs=1)"
    with subprocess.Popen([sys.executable, "-c", script], cwd=HOME) as parent:
        try:
            eventually(pids.exists)
        finally:
            parent.send_signal(signal)
    eventually(lambda: have_ended(pids))


@on_linux
def test_a_crash_is_reported_though_a_child_lives(tmp_path):
    path, pids = with_children(tmp_path, "os._exit(7)", apart=False)
    began = time.monotonic()
    with pytest.raises(InputError, match=r"exit status 7\. Its class is in mine.py, line 12"):
        trace(PAPER, load_policies(path)["Mine"])
    assert time.monotonic() - began < 90  # the child sleeps for longer
    eventually(lambda: have_ended(pids))


def test_a_package_installed_beside_ours_does_not_hide_the_standard_library(tmp_path):
    packages = tmp_path / "site-packages"
    shutil.copytree(HOME / "bandits", packages / "bandits")
    (packages / "queue.py").write_text("raise ImportError('an old backport')")
    (tmp_path / "mine.py").write_text(policy("return 1"))
    script = "import sys; sys.path.insert(4, 'site-packages'); import bandits\n"
    script += "print(*bandits.load_policies('mine.py'), 'site-packages' in bandits.__file__)"
    script = script.replace("'site-packages')", f"{str(packages)!r})")
    environment = os.environ | {"PYTHONPATH": ""}
    out = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
    assert out.split() == [b"Mine", b"True"]
