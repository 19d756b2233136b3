"""The means in the side bar. Streamlit's own sliders are silent until they are let go."""

from bandits.forms.sliders import slider_sets
from bandits.ui.shell import edits, session
from bandits.ui.shell.components import mount


def show(with_truth: bool, on_stage: bool) -> None:
    sets = slider_sets(session.current(), with_truth, on_stage)
    mount(
        "ui/shell/assets/sliders.js",
        key="sliders",
        sheets=("ui/shell/assets/sliders.css",),
        data={"sets": sets, "onStage": on_stage, "lastEdit": edits.last_applied()},
        on={"edits": edits.apply},
    )
