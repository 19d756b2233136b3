"""The presets, each with a picture and a line on what it shows."""

from functools import cache
from typing import Any

from bandits.presets import GALLERY, preset
from bandits.ui.draw import editor
from bandits.ui.draw.drawing.pictures import picture, summary
from bandits.ui.shell import components, session


@cache
def _cards() -> list[dict[str, Any]]:
    return [
        {
            "name": entry.name,
            "title": entry.title,
            "shows": entry.shows,
            "summary": summary(entry.problem),
            "picture": picture(entry.problem),
        }
        for entry in GALLERY.values()
    ]


def show() -> None:
    problem = session.current().problem
    in_use = next((name for name in GALLERY if preset(name) == problem), None)
    components.mount(
        "ui/draw/assets/gallery.js",
        key="gallery",
        data={"cards": _cards(), "inUse": in_use},
        sheets=("ui/draw/assets/gallery.css",),
        on={"pick": lambda name: editor.replace(preset(name))},
    )
