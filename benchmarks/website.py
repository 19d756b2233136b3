"""The website: how soon it plays, how soon its sliders work, a drag, and what a visit downloads."""

import gzip
import statistics
import tempfile
import time
import zipfile
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import Browser

from bandits import cli, jit
from bandits.set_up import SetUp
from bandits.stage import answers
from bandits.stage.runs import spec_of
from bandits.website import downloads, runtime
from benchmarks.browser import FRAME_RATE, chromium, open_page, seconds_to_answer
from benchmarks.report import row
from tests.browser.harness import serve_folder

_TRIES, _STEP = 5, 500
_ROOT = "(document.querySelector('#stage')?.shadowRoot ?? document)"
_STAGE = f"(window.stage = {_ROOT}.querySelector('.stage[data-step]'))"
_READY = "document.body.dataset.python === 'ready'"
_BARE_PAGE = """<body><script>
const worker = new Worker("bare.js", { type: "module" });
worker.onmessage = () => (document.body.dataset.python = "ready");
</script>"""
_BARE_WORKER = f"""
import {{ loadPyodide }} from "./site/{runtime.FOLDER}/pyodide.js";
import createPyodideModule from "./site/{runtime.FOLDER}/pyodide.asm.js";
const numpy = fetch("numpy.zip").then((response) => response.arrayBuffer());
const pyodide = await loadPyodide({{ indexURL: "site/{runtime.FOLDER}", createPyodideModule }});
pyodide.unpackArchive(await numpy, "zip");
pyodide.runPython("import numpy");
postMessage(null);
"""
_KEEP_DRAGGING = """window.dragging = setInterval(() => {
  slider.value = 0.3 + Math.random() / 2;
  slider.dispatchEvent(new Event("input"));
}, 16)"""


def _write(folder: Path) -> None:
    """The site, and beside it the exported player and a bare Pyodide with NumPy less its tests."""
    cli.main(["site", "--to", str(folder / "site")])
    cli.main(["export", "paper", "--to", str(folder / "run.html")])
    (folder / "bare.html").write_text(_BARE_PAGE)
    (folder / "bare.js").write_text(_BARE_WORKER)
    with (
        zipfile.ZipFile(downloads.fetched(downloads.NUMPY)) as wheel,
        zipfile.ZipFile(folder / "numpy.zip", "w", zipfile.ZIP_DEFLATED) as trimmed,
    ):
        for name in wheel.namelist():
            if name.endswith((".py", ".so")) and "/tests/" not in name:
                trimmed.writestr(name, wheel.read(name))


def _seconds_until(browser: Browser, address: str, condition: str) -> float:
    """With an empty cache, and by the page's own clock."""
    page = browser.new_page(viewport={"width": 1366, "height": 768}, bypass_csp=True)
    page.goto(address, wait_until="commit")
    moment = page.wait_for_function(f"document.body && {condition} && performance.now()", timeout=0)
    seconds = float(moment.json_value()) / 1000
    page.close()
    return seconds


def _start(browser: Browser, address: str) -> None:
    cases = (
        ("To a stage that plays, against the exported player", "run.html", _STAGE),
        ("Until sliders work, against a bare Pyodide with NumPy", "bare.html", _READY),
    )
    for work, other, condition in cases:
        times = [
            [_seconds_until(browser, f"{address}/{path}", condition) for path in ("site/", other)]
            for _ in range(_TRIES)
        ]
        ours, theirs = map(statistics.median, zip(*times, strict=True))
        row(work, ours / theirs, "≤", 1.5, f"{ours:.2f} / {theirs:.2f} s")


def _uncompiled_seconds() -> float:
    """Before anything in this process has loaded a compiled kernel."""
    spec, times = spec_of(SetUp()), []
    for notch in range(30, 45):
        start = time.perf_counter()
        with jit.uncompiled():
            answers.preview(spec, {"step": _STEP, "edits": [{"arm": 4, "value": notch / 100}]}, 60)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def _drag(browser: Browser, address: str, uncompiled: float) -> None:
    page = open_page(browser, f"{address}/site/?v=1&problem=paper&step={_STEP}&seed=0")
    page.wait_for_function(f"{_READY} && {_STAGE}", timeout=0)
    page.get_by_role("slider", name="Mean of arm 5").evaluate("input => { window.slider = input }")
    idle = page.evaluate(FRAME_RATE, 2)
    read = "stage.querySelector('[data-value=mean][data-arm=\"4\"]').textContent"
    act = "slider.value = {}; slider.dispatchEvent(new Event('input'))"
    times = [seconds_to_answer(page, act.format(notch / 100), read) for notch in range(30, 45)]
    ours = statistics.median(times)
    detail = f"{ours * 1000:.0f} / {uncompiled * 1000:.0f} ms"
    row("A dragged mean, against CPython uncompiled", ours / uncompiled, "≤", 3, detail)
    page.evaluate(_KEEP_DRAGGING)
    busy = page.evaluate(FRAME_RATE, 4)
    detail = f"{busy:.0f} / {idle:.0f} frames a second"
    row("Frames during a drag, against an idle page", busy / idle, "≥", 0.8, detail)
    page.close()


def _download(browser: Browser, address: str, folder: Path) -> None:
    page, paths = browser.new_page(), []
    page.context.on("request", lambda request: paths.append(request.url))
    page.goto(f"{address}/site/")
    page.wait_for_function(_READY, timeout=0)
    names = [urlsplit(url).path[1:] for url in paths if url.startswith(address)]
    files = [folder / (f"{name}index.html" if name.endswith("/") else name) for name in names]
    sizes = [len(gzip.compress(file.read_bytes())) / 1e6 for file in files]
    before_play = sum(sizes[:2])  # the page and its recording
    row("Download before Play, against 1 MB", before_play, "≤", 1, f"{before_play:.2f} MB")
    row("Download with Python, against 12 MB", sum(sizes) / 12, "≤", 1, f"{sum(sizes):.1f} MB")
    page.close()


def main() -> None:
    uncompiled = _uncompiled_seconds()
    with tempfile.TemporaryDirectory() as name:
        _write(folder := Path(name))
        with chromium() as browser, serve_folder(folder) as address:
            _start(browser, address)
            _drag(browser, address, uncompiled)
            _download(browser, address, folder)


if __name__ == "__main__":
    main()
