"""Start a dashboard and a browser, for tests, benchmarks and the docs' pictures."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serve(log, script="dashboard.py", port=None):
    """Run a Streamlit script on loopback until the block ends, and yield its address."""
    port = port or free_port()
    command = [sys.executable, "-m", "streamlit", "run", str(script), f"--server.port={port}"]
    with open(log, "w") as output:
        process = subprocess.Popen(
            [*command, "--server.headless=true"], cwd=ROOT, stdout=output, stderr=output
        )
        try:
            address = f"http://localhost:{port}"
            wait_until_serving(address, process, log)
            yield address
        finally:
            process.kill()
            process.wait()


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
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def launch_chromium(playwright):
    return playwright.chromium.launch(executable_path=find_chromium(), args=["--disable-quic"])
