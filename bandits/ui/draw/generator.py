"""Make a problem from a shape, a size, a peak and a steepness."""

import streamlit as st

from bandits.errors import InputError
from bandits.problem import MAX_ARMS, Problem
from bandits.shapes import MAX_STEEPNESS, MIN_STEEPNESS, SHAPES, generate, middle_arm
from bandits.ui.draw import editor
from bandits.ui.draw.drawing.pictures import picture, summary
from bandits.ui.shell import components, controls, session
from bandits.ui.shell.text import plain

SHAPE = controls.choice("shape", "grid", SHAPES)
SIZE = controls.whole("size", 49, 1, MAX_ARMS)
PEAK = controls.whole("peak", 0, 0, MAX_ARMS)  # 0 until one is chosen: the middle arm
STEEPNESS = controls.number("steepness", 1.0, MIN_STEEPNESS, MAX_STEEPNESS)


def show() -> None:
    form, preview = st.columns([3, 5], gap="large")
    with form:
        _ask()
        try:
            problem = _generated()
        except InputError as error:
            st.error(plain(f"{error} Choose fewer arms or another shape."))
            return
        st.button("Use this problem", type="primary", on_click=lambda: editor.replace(_generated()))
    with preview:
        components.mount(
            "ui/draw/assets/preview.js",
            key="preview",
            data={"picture": picture(problem), "summary": summary(problem)},
            sheets=("ui/draw/assets/gallery.css",),
            on={"peak": PEAK.set},
        )


def _ask() -> None:
    st.pills(
        "Shape",
        list(SHAPES),
        format_func=str.capitalize,
        required=True,
        wrap=True,
        **SHAPE.widget(),
    )
    st.number_input("Arms", 1, MAX_ARMS, **controls.bound("generator_size", SIZE.value, _resize))
    if SIZE.value > 1:
        st.slider(
            "Peak, the best arm",
            1,
            SIZE.value,
            **controls.bound("generator_peak", _peak(), PEAK.set, SIZE.value),
        )
    st.slider("Steepness", MIN_STEEPNESS, MAX_STEEPNESS, step=0.25, **STEEPNESS.widget())
    st.caption(
        "Means fall from 0.9 at the peak to 0.1 farthest from it. At a steepness of 1 they fall "
        "evenly. Above 1 the peak is sharp, and below 1 it is broad and harder to find."
    )


def _resize(size: int) -> None:
    """The peak keeps its place along the arms."""
    if PEAK.value:
        PEAK.set(min(int((_peak() - 0.5) / SIZE.value * size) + 1, size))
    SIZE.set(size)


def _peak() -> int:
    return min(PEAK.value or middle_arm(SHAPE.value, SIZE.value) + 1, SIZE.value)


def _generated() -> Problem:
    now = session.current().problem
    shape, size, steepness = SHAPE.value, SIZE.value, STEEPNESS.value
    return generate(shape, size, _peak() - 1, steepness, family=now.family, variance=now.variance)
