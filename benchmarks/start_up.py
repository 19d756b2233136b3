"""From the command to a playable stage, against a bare app: `python -m benchmarks.start_up`.

The browser is already running. It opens the address in a new profile as soon as the port listens,
which is when the command would open it. A first start has no compiled kernels; later ones have all.
Python's bytecode is always there, as pip leaves it.
"""

import argparse
import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser

from benchmarks.browser import chromium
from benchmarks.report import row
from tests.browser.harness import ROOT, free_port, is_listening

_OURS = ["bandits", "--no-browser", "--port"]
_BARE = ["streamlit", "run", "benchmarks/bare_app.py", "--server.headless=true", "--server.port"]
_WARM_UP = "from bandits.engine.fast.warm import warm_up; warm_up()"

# Both end on the page's own clock, with the first frame in which the app can be used.
_UNTIL = """async () => {
  const hosts = () => [...document.querySelectorAll('.st-key-stage *')];
  const stage = () => hosts().map((host) => host.shadowRoot?.querySelector('.stage[data-step]'));
  const isReady = () => stage().some(Boolean) || document.querySelector('[data-testid=stText]');
  while (!isReady() && performance.now() < 120000) await new Promise(requestAnimationFrame);
  return Date.now() / 1000;
}"""


def seconds_to_start(browser: Browser, words: list[str], kernels: Path) -> float:
    port, page = free_port(), browser.new_page(viewport={"width": 1366, "height": 768})
    began = time.time()
    with subprocess.Popen(
        [sys.executable, "-m", *words, str(port)],
        cwd=ROOT,
        env=_environment(kernels),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    ) as process:
        try:
            while process.poll() is None and not is_listening(port):
                time.sleep(0.01)
            page.goto(f"http://localhost:{port}", wait_until="commit", timeout=120_000)
            seconds = float(page.evaluate(_UNTIL)) - began
            if words is _OURS:
                page.get_by_role("button", name="Play", exact=True).click()
                page.locator(".stage[data-step]:not([data-step='0'])").wait_for()
        finally:
            page.close()
            process.terminate()
    return seconds


def _environment(kernels: Path) -> dict[str, str]:
    return os.environ | {"NUMBA_CACHE_DIR": str(kernels)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tries", type=int, default=5, help="the median of so many (5)")
    tries = parser.parse_args().tries
    compileall.compile_dir(ROOT / "bandits", quiet=1)
    kept = ROOT / "build" / "kernels"
    subprocess.run([sys.executable, "-c", _WARM_UP], cwd=ROOT, env=_environment(kept), check=True)
    times = []
    with chromium() as browser:
        for _ in range(tries):
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:
                starts = (_BARE, kept), (_OURS, kept), (_OURS, Path(empty))
                times.append([seconds_to_start(browser, *start) for start in starts])
    bare, later, first = map(statistics.median, zip(*times, strict=True))
    met = [
        row(f"{name} to a playable stage, against a bare app", ours / bare, "≤", target, detail)
        for name, ours, target in (("A later start", later, 1.5), ("A first start", first, 3))
        for detail in [f"{ours:.2f} s / {bare:.2f} s"]
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
