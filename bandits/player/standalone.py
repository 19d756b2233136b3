"""The player as one HTML file that needs no server and makes no request."""

import base64
import gzip
import json
from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np

from bandits import glossary
from bandits.algorithms import ALGORITHMS
from bandits.arrays import Ints
from bandits.engine.changes import plain_changes
from bandits.engine.results import Progress
from bandits.engine.trace import Trace
from bandits.engine.user_environment import name_of
from bandits.files import json_text
from bandits.player import bundle
from bandits.player.frames import Columns, frames
from bandits.player.packing import pack
from bandits.player.scene import caption, scene, spread_steps
from bandits.player.steps import MOST_FRAMES, WHOLE_RUN_CELLS
from bandits.player.view import RunView
from bandits.version import __version__

SHEETS = tuple(f"player/assets/{name}.css" for name in ("stage", "panels", "phone", "lesson"))

_FEWEST_FRAMES = 1_500
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"


def page(
    run_view: RunView,
    step: int = 0,
    progress: Progress | None = None,
    **header: Any,
) -> str:
    """The file's text, which opens at `step`. standalone.js says what `header` may hold.

    `progress` is called now and then with the share done; it stops the work by raising.
    """
    run = run_view.run
    payload = recording(run_view, step, progress, terms=glossary.for_browser(), **header)
    script = bundle.script("player/assets/standalone.js")
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="unimodal-bandits {__version__}">
<link rel="icon" href="data:,">
<title>{escape(caption(run, run.horizon))}</title>
<style>{bundle.styles(*SHEETS, "player/assets/standalone.css")}</style>
</head>
<body>
<main><noscript>This player needs JavaScript.</noscript></main>
<script type="application/json" id="record">{record(run_view)}</script>
<script type="text/plain" id="frames">{payload}</script>
<script type="module">{script}</script>
</body>
</html>
"""


def recording(
    run_view: RunView,
    step: int = 0,
    progress: Progress | None = None,
    also: Sequence[int] = (),
    most: int = MOST_FRAMES,
    **header: Any,
) -> str:
    """The scene and up to about `most` frames, as text for `readRecording` in recording.js.

    The steps round `step`, each of `also` and each change are always kept.
    """
    steps, notice = _kept_steps(run_view, [step, *also, *run_view.run.changes], most)
    columns = _narrowed(frames(run_view, steps, progress))
    packed = pack(columns, **{"scene": scene(run_view), "step": step, "notice": notice} | header)
    # Like bytes of neighbouring numbers compress far better side by side.
    planes = np.frombuffer(packed, np.uint8).reshape(-1, 4).T.tobytes()
    return base64.b64encode(gzip.compress(planes, mtime=0)).decode()


def notebook_html(run: Trace) -> str:
    """The player in a frame of its own, clear of a notebook's styles and keys."""
    document = escape(page(RunView(run), keepsKeys=True))
    return (
        f'<div><iframe srcdoc="{document}" title="A bandit run" allowfullscreen '
        'style="width: 100%; height: 640px; border: 0"></iframe></div>'
    )


def record(run_view: RunView) -> str:
    """All that it takes to make the run again, as JSON in ASCII that is safe inside HTML."""
    run, rival = run_view.run, run_view.rival
    content = {
        "version": __version__,
        "problem": json.loads(json_text(run.problem)),
        **_algorithm(run),
        "horizon": run.horizon,
        "seed": run.seed,
        "run": run.run,
    }
    if run.changes:
        content["changes"] = plain_changes(run.changes)
    if run.environment:
        content["environment"] = name_of(run.environment)
    if rival:
        content["rival"] = _algorithm(rival)
    return json.dumps(content).replace("<", "\\u003c")


def _algorithm(run: Trace) -> dict[str, Any]:
    """A name is not enough for a formula or a class, so those come with the Python for them."""
    named: dict[str, Any] = {"algorithm": run.algorithm, "settings": dict(run.settings)}
    if run.definition.window:
        named["window"] = run.definition.window
    return named if run.algorithm in ALGORITHMS else named | {"python": run.definition.code}


def _kept_steps(run_view: RunView, wanted: list[int], most: int) -> tuple[Ints, str]:
    """Every step if they fit. Otherwise the start, what happens later, and a note that says so."""
    horizon = run_view.run.horizon
    room = min(max(WHOLE_RUN_CELLS // run_view.width, _FEWEST_FRAMES), most)
    if horizon < room:
        return np.arange(horizon + 1), ""
    opening = room // 3
    kept = [
        np.arange(opening + 1),
        spread_steps(horizon, opening),
        *(np.arange(step - 20, step + 100) for step in wanted),
    ]
    for events in (run_view.explorations, run_view.changes_of_leader):
        later = events[events > opening]
        kept.append(later[:: len(later) // (room // 6) + 1])
    steps = np.unique(np.clip(np.concatenate(kept), 0, horizon))
    return steps, (
        f"The recording has every step up to {opening:,}, then {len(steps) - opening - 1:,} of the "
        f"other {horizon - opening:,}. Stepping skips the rest."
    )


def _narrowed(columns: Columns) -> Columns:
    """Single precision, for each column in which it would not show."""

    def narrow(column: np.ndarray) -> np.ndarray:
        if column.dtype.kind != "f":
            return column
        values = np.abs(column[np.isfinite(column)])
        largest = values.max(initial=0)
        is_plain = largest == 0 or (1e-20 < largest < 1e20 and np.ptp(values) > largest / 20)
        return column.astype(np.float32) if is_plain else column

    return {name: narrow(column) for name, column in columns.items()}
