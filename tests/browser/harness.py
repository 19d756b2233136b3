"""Start a dashboard and a browser, for tests, benchmarks and the docs' pictures."""

import os
import shutil
import socket
import subprocess
import sys
import threading
import time
import urllib.request
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parents[2]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def serve(log, script="dashboard.py", port=None, base_path="", env=None):
    """Run a Streamlit script on loopback until the block ends, and yield its address."""
    port = port or free_port()
    command = [sys.executable, "-m", "streamlit", "run", str(script), "--server.headless=true"]
    command += [f"--server.port={port}", f"--server.baseUrlPath={base_path}"]
    address = f"http://localhost:{port}{base_path}"
    with running(command, log, env) as process:
        wait_until_serving(address, process, log)
        yield address


@contextmanager
def serve_folder(folder):
    """A plain file server. Its address is 127.0.0.1, which is another site than localhost."""
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


@contextmanager
def running(command, log, env=None):
    """Run a command in the checkout until the block ends, with `env` added to its environment."""
    with (
        open(log, "w") as output,
        subprocess.Popen(
            command, cwd=ROOT, env=os.environ | (env or {}), stdout=output, stderr=output
        ) as process,
    ):
        try:
            yield process
        finally:
            # A compiler that outlived its server would slow whatever is run next.
            with suppress(psutil.Error):
                for child in psutil.Process(process.pid).children(recursive=True):
                    child.kill()
            process.kill()


def wait_until_serving(address, process, log):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + 90
    while process.poll() is None and time.monotonic() < deadline:
        try:
            direct.open(f"{address}/_stcore/health", timeout=5).close()
            return
        except OSError:
            time.sleep(0.02)
    raise RuntimeError(f"The server did not start:\n{Path(log).read_text()}")


def find_chromium():
    """$CHROMIUM, or one on the PATH. None leaves it to Playwright's own."""
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def chromium_options():
    return {"executable_path": find_chromium(), "args": ["--disable-quic"]}


def launch_chromium(playwright):
    return playwright.chromium.launch(**chromium_options())
