"""The command that opens the dashboard."""

import os
import signal
import socket
import subprocess
import sys
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import pytest

from bandits import Problem, preset
from bandits.algorithms import policy_file
from bandits.cli import main, serve
from bandits.lessons.cards import FOLDER_VARIABLE
from bandits.ui.server import launch
from bandits.ui.shell.address import LAUNCH_VARIABLE
from tests.browser.harness import ROOT, free_port

# The real command, with no compiling, a stand-in for the browser, and a guard that reports and
# stops any connection or look-up before it is made.
WATCHED = """
import sys, webbrowser
from bandits.cli import main
from bandits.engine.fast import warm

def guard(event, details):
    if event in ("socket.connect", "socket.sendto", "socket.getaddrinfo", "socket.gethostbyname"):
        if not any(own in repr(details) for own in ("'localhost'", "'127.0.0.1'")):
            print("OUTSIDE", event, details, flush=True)
            raise OSError

sys.addaudithook(guard)
warm.warm_up = lambda before: before()
webbrowser.open = lambda address: print("BROWSER", address, flush=True)
status = main()
from streamlit import get_option
print(*map(get_option, ["browser.gatherUsageStats", "theme.light.primaryColor"]))
sys.exit(status)
"""


@contextmanager
def running(folder, *words):
    """In a folder that is also its home and its place for temporary files."""
    homes = dict.fromkeys(["HOME", "USERPROFILE", "TMPDIR", "TEMP"], str(folder))
    with subprocess.Popen(
        [sys.executable, "-c", WATCHED, *words],
        cwd=folder,
        env=os.environ | homes | {"PYTHONPATH": str(ROOT)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def line_with(process, word):
    seen = ""
    for line in process.stdout:
        seen += line
        if word in line:
            assert "OUTSIDE" not in seen
            return line.strip()
    pytest.fail(seen)


def websocket_status(port, origin):
    request = (
        f"GET /_stcore/stream HTTP/1.1\r\nHost: localhost:{port}\r\nOrigin: {origin}\r\n"
        "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
        f"Sec-WebSocket-Key: {'A' * 22}==\r\n\r\n"
    )
    with socket.create_connection(("localhost", port), timeout=60) as connection:
        connection.sendall(request.encode())
        return int(connection.recv(64).split()[1])


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM"])
def test_it_serves_from_any_folder_keeps_off_the_network_and_stops_cleanly(tmp_path, stop):
    port = free_port()
    address = f"http://localhost:{port}"
    with running(tmp_path, "trap", f"--port={port}") as process:
        assert address in line_with(process, "The dashboard is at")
        assert line_with(process, "BROWSER") == f"BROWSER {address}"
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"{address}/draw", timeout=60) as answer:
            assert answer.status == 200
        assert websocket_status(port, address) == 101
        assert websocket_status(port, "http://elsewhere.invalid") == 403
        process.send_signal(getattr(signal, stop))
        rest = process.stdout.read()
        assert process.wait() == 0
    assert "OUTSIDE" not in rest and "Traceback" not in rest
    assert rest.endswith("False #0072b2\n")
    assert not list(tmp_path.rglob("problem.json"))


@pytest.fixture
def launched(monkeypatch):
    """What the command would have served."""
    calls = []

    def note(settings):
        file = os.environ[LAUNCH_VARIABLE]
        named = {name.removeprefix("server."): value for name, value in settings.items()}
        calls.append(named | ({"problem": Problem.load(file)} if file else {}))

    monkeypatch.setattr(launch, "serve", note)
    monkeypatch.setattr(serve, "DEFAULT_PORT", free_port())
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    for name in (LAUNCH_VARIABLE, FOLDER_VARIABLE, policy_file.VARIABLE):
        monkeypatch.setenv(name, "")
    return calls


@pytest.fixture
def taken_port():
    with socket.create_server(("localhost", 0)) as holder:
        yield holder.getsockname()[1]


def test_by_default_it_listens_on_localhost_and_opens_a_browser(launched, monkeypatch):
    monkeypatch.setattr(serve, "DEFAULT_PORT", port := free_port())
    assert main([]) == 0
    assert launched == [{"address": "localhost", "port": port, "headless": False}]


def test_the_file_and_the_flags_reach_the_server(launched, tmp_path):
    preset("trap").save(file := tmp_path / "ma colline é.json")
    port = free_port()
    assert main([str(file), "--host", "127.0.0.1", "--port", str(port), "--no-browser"]) == 0
    assert launched == [
        {"address": "127.0.0.1", "port": port, "headless": True, "problem": preset("trap")}
    ]


def test_a_folder_of_lessons_reaches_the_server(launched, tmp_path):
    (tmp_path / "mine.toml").touch()
    assert main(["--lessons", str(tmp_path), "--port", str(free_port())]) == 0
    assert Path(os.environ[FOLDER_VARIABLE]) == tmp_path.resolve()


def test_a_default_port_in_use_gives_way_to_the_next(launched, taken_port, monkeypatch, capsys):
    monkeypatch.setattr(serve, "DEFAULT_PORT", taken_port)
    assert main([]) == 0
    port = launched[0]["port"]
    assert taken_port < port < taken_port + 50
    assert f"Port {taken_port} is in use, so this takes {port}." in capsys.readouterr().out


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "localhost"])
def test_a_port_that_answers_is_in_use_though_it_can_be_bound(
    launched, taken_port, monkeypatch, capsys, host
):
    monkeypatch.setattr(serve, "_can_listen", lambda host, port: True)  # as on macOS and Windows
    assert main([f"--host={host}", f"--port={taken_port}"]) == 2
    assert "is in use" in capsys.readouterr().err


@pytest.mark.parametrize("size", ["1GB", "0", "-5", "²"])
def test_a_faulty_size_for_the_caches_is_refused(launched, monkeypatch, capsys, size):
    monkeypatch.setenv("UNIMODAL_BANDITS_CACHE_MB", size)
    assert main([f"--port={free_port()}"]) == 2
    assert "CACHE_MB must be a whole number from 50 to" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--port {taken}", "is in use or not allowed. Choose another with --port."),
        ("--port 70000", "--port must be a whole number from 1 to 65,535"),
        ("--port http", "--port"),
        ("--host a..b", "is not an address of this machine"),
        ("--host=", "is not an address of this machine"),
        ("--lessons no-such-folder", "--lessons must be a folder with .toml files"),
        ("--base-path https://example.org/a", "must be a path such as /course/bandits"),
        ("--base-path /a/../b", "must be a path such as /course/bandits"),
        ("--base-path /a//b", "must be a path such as /course/bandits"),
        ("--base-path /{{name}}", "must be a path such as /course/bandits"),
        ("--allow-host https://example.org", "with no scheme, port or path"),
        ("--allow-host example.org:443", "with no scheme, port or path"),
        ("--allow-host=", "with no scheme, port or path"),
        ("--policies no-such-file.py", "no-such-file.py"),
        ("papre", "Did you mean paper?"),
    ],
)
def test_bad_input_is_one_line_and_starts_nothing(launched, taken_port, capsys, words, message):
    assert main(words.format(taken=taken_port).split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not launched


@pytest.mark.parametrize("path", ["/course/bandits", "course/bandits/"])
def test_a_base_path_reaches_the_server(launched, path):
    assert main(["--base-path", path, f"--port={free_port()}"]) == 0
    assert launched[0]["baseUrlPath"] == "course/bandits"


def test_allowed_hosts_are_those_given_and_the_machines_own(launched):
    flags = [f"--allow-host={name}" for name in ("*.example.org", "école.example", "[2001:DB8::1]")]
    assert main([*flags, f"--port={free_port()}"]) == 0
    given = {"*.example.org", "xn--cole-9oa.example", "2001:db8::1"}
    assert {*given, "localhost", "127.0.0.1", socket.gethostname()} <= {
        *launched[0]["allowedHosts"]
    }


POLICY = """class First:
    def select_arm(self): return 0
    def update(self, arm, reward): pass
"""


@pytest.mark.slow
@pytest.mark.parametrize(("host", "is_guarded"), [("localhost", True), ("0.0.0.0", False)])
def test_policies_reach_the_server_and_on_localhost_limit_its_names(
    launched, tmp_path, monkeypatch, host, is_guarded
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(serve, "_can_listen", lambda host, port: True)
    Path("mine.py").write_text(POLICY)
    assert main(["--policies=mine.py", f"--host={host}", f"--port={free_port()}"]) == 0
    assert Path(os.environ[policy_file.VARIABLE]) == tmp_path.resolve() / "mine.py"
    assert ("localhost" in launched[0].get("allowedHosts", [])) == is_guarded


@pytest.mark.slow
def test_a_faulty_policy_file_is_refused_with_its_line(launched, tmp_path, capsys):
    (file := tmp_path / "mine.py").write_text(f"{POLICY}1 / 0\n")
    assert main([f"--policies={file}"]) == 2
    message = capsys.readouterr().err
    assert all(part in message for part in ("mine.py", "line 4", "ZeroDivisionError"))
    assert not launched and not os.environ[policy_file.VARIABLE]
