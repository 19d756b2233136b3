"""The files that the Export dialog asks for."""

import base64
from dataclasses import replace
from typing import Any

from bandits.charts.pdf import svg_to_pdf
from bandits.errors import InputError, whole_number
from bandits.player.scene import caption
from bandits.player.standalone import page, record
from bandits.stage.answers import REBUILD_SECONDS, deadline
from bandits.stage.runs import RunSpec

_PAGE_SECONDS = 20.0
_MOST_PAGES = 100  # export.js has the same


def html_file(spec: RunSpec, asked: dict[str, Any]) -> bytes:
    progress = deadline(_PAGE_SECONDS)
    shown = {"view": asked.get("view"), "band": asked.get("band"), "showsTruth": spec.truth}
    try:
        run_view = replace(spec, truth=True).build(progress)
        step = whole_number("The step", asked.get("step"), 0, run_view.last_step)
        return page(run_view, step, progress, **shown).encode()
    except TimeoutError:
        raise InputError(
            f"This file would take more than {_PAGE_SECONDS:g} seconds to make. Lower the "
            "horizon, or use the command unimodal-bandits export, which has no such limit."
        ) from None


def run_record(spec: RunSpec, asked: dict[str, Any]) -> bytes:
    return record(spec.build(deadline(REBUILD_SECONDS))).encode()


def pdf_file(spec: RunSpec, asked: dict[str, Any]) -> dict[str, Any]:
    picture = asked.get("picture")
    pages: list[Any] = picture if isinstance(picture, list) else [picture]
    if not 0 < len(pages) <= _MOST_PAGES or not all(isinstance(svg, str) for svg in pages):
        raise InputError(f"picture must be the text of an SVG, or a list of 1 to {_MOST_PAGES}.")
    run_view = spec.build(deadline(REBUILD_SECONDS))
    run = run_view.run
    content, message = svg_to_pdf(
        pages,
        title=f"A run of {run.label}",
        subject=caption(run, run.horizon),
        attachments={"run.json": record(run_view).encode()},
    )
    return {"content": base64.b64encode(content).decode(), "message": message}
