"""Open a problem from pasted text or a file: ask what is unclear, and show it before it is used."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from bandits.families import FAMILIES
from bandits.files import NoMeans, Question, Reading, Source, is_pair
from bandits.files.decoding import CODE_PAGES
from bandits.files.options import DELIMITERS
from bandits.files.questions import Questions
from bandits.files.report import arm_rows, headline
from bandits.problem import Problem
from bandits.problem.formatting import constant_text
from bandits.ui.draw.drawing.pictures import picture
from bandits.ui.shell.components import mount
from bandits.ui.shell.controls import bound

_TEXT, _UPLOADS, _QUESTIONS = "opening_text", "opening_uploads", "opening"
_EXAMPLE = "0.2, 0.5, 0.8, 0.4\n\nor cells from a spreadsheet"
_MOST_ROWS = 200
_MOST_CHOICES = 200
_GENERATED = ""  # in place of an attribute's name
_FORMATS = {"list": "List of means", "table": "Table of arms", "edges": "Edge list"}
_PROMPTS = {
    "means": "Which holds the means?",
    "sheet": "Which sheet?",
    "encoding": "Which of these reads right?",
    "names": "What should the arms be called?",
}
_FORMS = (
    ("A list of means", "0.2, 0.5, 0.8, 0.4", "The arms form a path."),
    (
        "A table",
        "arm     mean  neighbours\nquay    0.2   market\nmarket  0.7   quay, tower\ntower   0.4",
        "Pasted cells, CSV or xlsx. With no neighbours it is a path.",
    ),
    (
        "A graph",
        "quay    market\nmarket  tower",
        "An edge list, GraphML, GEXF, GML, node-link JSON, or Gephi's two tables together. "
        "Means can be made for it.",
    ),
)


def show(replace: Callable[[Problem], None]) -> None:
    st.subheader("Open", anchor=False)
    _inputs()
    questions = _questions()
    top = st.container()  # so that the view keeps its place as questions come and go
    if not questions.sources:
        _mount(forms=_FORMS)
        return
    outcome = questions.outcome()
    with top.container():
        for number, question in enumerate(outcome.questions):
            _ask(questions, question, f"opening_{number}")
    reading = outcome.reading
    _mount(fault=outcome.fault, preview=reading and _preview(reading, questions))
    with top.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Use this problem",
            type="primary",
            key="opening_use",
            disabled=reading is None,
            on_click=_use,
            args=(replace,),
        )
        with st.popover("Read it another way"):
            _overrides(questions)
        st.caption("Undo on the canvas brings yours back.", width="content")


def _questions() -> Questions:
    questions: Questions = st.session_state.setdefault(_QUESTIONS, Questions())
    return questions


def _use(replace: Callable[[Problem], None]) -> None:
    """The click may come with an edit of the text, so the reading is taken afresh."""
    if reading := _questions().outcome().reading:
        replace(reading.problem)


def _inputs() -> None:
    paste, upload = st.columns(2)
    paste.text_area(
        "Paste or type",
        height=118,
        placeholder=_EXAMPLE,
        key=_TEXT,
        on_change=_take_text,
        persist_state="session",
    )
    upload.file_uploader(
        "Or choose a file", accept_multiple_files=True, key=_UPLOADS, on_change=_take_uploads
    )


def _take_text() -> None:
    before, text = _questions(), st.session_state[_TEXT]
    after = st.session_state[_QUESTIONS] = Questions([Source(text)] if text.strip() else [])
    if after.sources and before.sources and _is_edit(before.sources[0].content, text):
        after.told, after.answers = before.told, before.answers


def _is_edit(before: str | bytes, after: str) -> bool:
    """Whether the text was corrected, which keeps the answers, and not replaced."""
    return isinstance(before, str) and (before[:12] == after[:12] or before[-12:] == after[-12:])


def _take_uploads() -> None:
    """The newest file is read, with the one before it if the two are a pair."""
    sources = [Source(file.getvalue(), file.name) for file in st.session_state[_UPLOADS][-2:]]
    if len(sources) == 2 and not is_pair(*sources):
        del sources[0]
    if sources:
        st.session_state[_QUESTIONS] = Questions(sources)
    else:
        _take_text()


def _ask(questions: Questions, question: Question, key: str) -> None:
    option, answer = question.option, questions.answer_to(question)
    choices = dict(list(question.choices.items())[:_MOST_CHOICES])

    def choose(label: str, option: str, shown: Mapping[Any, str], value: Any) -> None:
        def keep(value: Any) -> None:
            questions.answers[option] = value

        st.selectbox(
            label,
            shown,
            index=None,
            format_func=shown.__getitem__,
            placeholder="Choose one",
            required=True,
            **bound(f"{key}_{option}", value, keep),
        )

    with st.container(border=True, gap="xsmall"):
        st.text(question.cause)
        with st.container(horizontal=True):
            if isinstance(question, NoMeans):
                shown = {_GENERATED: "Made round a peak"} | {
                    a: f"The attribute {a}" for a in choices
                }
                choose("Means", option, shown, answer.get(option, _GENERATED))
                if "peak" in answer:
                    choose("Peak", "peak", {arm: arm for arm in question.arms}, answer["peak"])
            else:
                shown = {
                    value: _choice_label(option, value, text) for value, text in choices.items()
                }
                choose(_PROMPTS.get(option, "Which is it?"), option, shown, answer.get(option))


def _choice_label(option: str, value: Any, meaning: str) -> str:
    if value == meaning:
        return meaning
    return f"{value}: {meaning}" if option == "means" else meaning[0].upper() + meaning[1:]


def _overrides(questions: Questions) -> None:
    def told(option: str) -> dict[str, Any]:
        def keep(value: Any) -> None:
            questions.told[option] = value

        value = questions.told.get(option)
        return {"placeholder": "As found", **bound(f"opening_told_{option}", value, keep)}

    def choose(label: str, option: str, shown: Mapping[str, str]) -> None:
        st.selectbox(label, shown, index=None, format_func=shown.__getitem__, **told(option))

    left, right = st.container(width=440).columns(2)
    with left:
        choose("Reward family", "family", {name: law.label for name, law in FAMILIES.items()})
        for option in ("means", "names", "neighbours"):
            value = questions.told.get(option)
            st.selectbox(
                f"Column of {option}",
                dict.fromkeys([*questions.columns[:_MOST_CHOICES], *filter(None, [value])]),
                index=None,
                accept_new_options=True,
                **told(option),
            )
    with right:
        choose("Read as", "format", _FORMATS)
        st.number_input("Header's row, or 0 for none", 0, 1_000_000, None, **told("header"))
        choose("Cells are parted by", "delimiter", {name: name.capitalize() for name in DELIMITERS})
        choose("Encoding", "encoding", {"utf-8": "UTF-8"} | CODE_PAGES)


def _preview(reading: Reading, questions: Questions) -> dict[str, Any]:
    problem = reading.problem
    constant = problem.lower_bound_constant
    if constant is None:
        causes = " ".join(problem.diagnosis.sentences(problem.names))
        verdict = f"Not unimodal. {causes} It can be repaired on the canvas."
    else:
        peak = problem.names[problem.best_arm]
        verdict = f"Unimodal, with its peak at {peak}. c(ν) = {constant_text(constant)}."
    return {
        "source": " and ".join(source.name or "The text" for source in questions.sources),
        "headline": headline(reading),
        "verdict": verdict,
        "unimodal": constant is not None,
        "notes": reading.notes,
        "rows": arm_rows(problem, _MOST_ROWS),
        "more": max(len(problem.names) - _MOST_ROWS, 0),
        "picture": picture(problem),
    }


def _mount(**data: Any) -> None:
    mount(
        "ui/draw/assets/opening.js",
        key="opening_view",
        data=data,
        sheets=("ui/draw/assets/opening.css",),
    )
