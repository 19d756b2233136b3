"""Open a problem from pasted text or a file: ask what is unclear, and show it before it is used."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from bandits.families import FAMILIES
from bandits.files import NoMeans, Question, Source, progress
from bandits.files.decoding import CODE_PAGES
from bandits.files.options import DELIMITERS, PAYOFFS
from bandits.ui.draw import editor, opening_view
from bandits.ui.draw.opening_questions import Outcome, Questions
from bandits.ui.jobs.progress import with_stop
from bandits.ui.shell.components import mount
from bandits.ui.shell.controls import bound
from bandits.ui.shell.text import plain

_TEXT, _UPLOADS, _QUESTIONS = "opening_text", "opening_uploads", "opening"
_EXAMPLE = "0.2, 0.5, 0.8, 0.4\n\nor cells from a spreadsheet"
_LARGE = 200_000  # bytes, which may take more than a moment
_MOST_CHOICES = 200
_MOST_IN_VIEW = 8  # more choices than this go in a menu
_GENERATED = ""  # in place of an attribute's name
_FORMATS = {
    "list": "List of means",
    "table": "Table of arms",
    "edges": "Edge list",
    "adjacency": "Adjacency list",
    "matrix": "Adjacency matrix",
}
_PROMPTS = {
    "means": "Which holds the means?",
    "sheet": "Which sheet?",
    "encoding": "Which of these reads right?",
    "units": "How should the units be read?",
    "totals": "Is that row an arm?",
    "names": "What names the arms?",
}
_FORMS = (
    ("A list of means", "0.2, 0.5, 0.8, 0.4", "The arms form a path."),
    (
        "A table",
        "arm     mean  neighbours\nquay    0.2   market\nmarket  0.7   quay, tower\ntower   0.4",
        "Pasted cells, CSV or xlsx. With no neighbours it is a path.",
    ),
    (
        "Counts or a log",
        "price  visitors  sales\n€4     200       150\n€6     180       108",
        "Successes with trials, a row an observation, or what pandas or R printed.",
    ),
    (
        "A graph",
        "quay    market\nmarket  tower",
        "An edge list, GraphML, GEXF, GML, node-link JSON, or Gephi's two tables together. "
        "Means can be made for it.",
    ),
)


def show() -> None:
    st.subheader("Open", anchor=False)
    _inputs()
    questions = _questions()
    if not questions.is_read and sum(len(source.content) for source in questions.sources) > _LARGE:
        st.space(1)  # these two take the last file's reading away meanwhile
        _mount()
        if _outcome(questions):
            st.rerun()
        st.button("Close the file", on_click=_take_text, disabled=not _files())
        return
    top = st.container(gap="xsmall")  # so that the view keeps its place as questions come and go
    if not questions.sources:
        _mount(forms=_FORMS)
        return
    with top:
        outcome = _outcome(questions)
        for number, question in enumerate(outcome.questions if outcome else ()):
            _ask(questions, question, f"opening_{number}")
    with top.container(horizontal=True, vertical_alignment="center"):
        if outcome:
            _actions(questions, outcome)
        if _files():
            st.button("Close the file", on_click=_take_text)
    if outcome:
        source = " and ".join(source.name or "The text" for source in questions.sources)
        _mount(
            source=source,
            fault=outcome.fault,
            table=opening_view.table_view(outcome),
            doubts=[opening_view.doubt_view(doubt, outcome, source) for doubt in outcome.doubts],
            preview=outcome.reading and opening_view.preview(outcome.reading),
        )


def _outcome(questions: Questions) -> Outcome | None:
    """None after Stop. Streamlit ends the work, at its next report, once the visitor has left."""

    def read(report: Callable[[float], None]) -> Outcome:
        token = progress.listener.set(report)
        try:
            return questions.outcome()
        finally:
            progress.listener.reset(token)

    name = questions.sources[-1].name or "the text"
    return with_stop(read, questions, f"Reading {name}", f"You stopped the reading of {name}.")


def _actions(questions: Questions, outcome: Outcome) -> None:
    """Repair changes the data, so it is the main button only where the edges were given."""
    reading, overrides = outcome.reading, questions.overrides
    is_broken = reading is not None and not reading.problem.is_unimodal
    key, is_number = (reading and opening_view.sorting(reading)) or ("", False)
    main = "use"
    if reading and is_broken:
        main = "sort" if is_number else "use" if reading.is_order_assumed else "repair"

    def button(name: str, label: str, act: Callable[..., None], *args: Any, **more: Any) -> None:
        kind: Any = "primary" if name == main else "secondary"
        st.button(label, f"opening_{name}", type=kind, on_click=act, args=args, **more)

    undo = "Undo on the canvas brings yours back."
    button("use", "Use this problem", _use, disabled=reading is None, help=undo)
    if overrides.get("order"):
        button("unsort", "Undo the sort", overrides.pop, "order", None)
    elif key:
        button("sort", f"Sort by {key.removesuffix('s')}", overrides.update, {"order": key})
    if is_broken:
        button("repair", "Repair and use it", _use, True)
    with st.popover("Read it another way"):
        _overrides(questions, has_table=outcome.table is not None)


def _questions() -> Questions:
    questions: Questions = st.session_state.setdefault(_QUESTIONS, Questions())
    return questions


def _files() -> list[Source]:
    return [source for source in _questions().sources if isinstance(source.content, bytes)]


def _use(repair: bool = False) -> None:
    """The click may come with an edit of the text, so the reading is taken afresh."""
    if reading := _questions().outcome().reading:
        editor.replace(reading.problem, repair)
        if _files():
            _take_text()  # which lets the file go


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
    key = f"{_UPLOADS}_{st.session_state.setdefault(_UPLOADS, 0)}"
    upload.file_uploader(
        "Or choose a file",
        accept_multiple_files=True,
        key=key,
        on_change=_take_uploads,
        args=(key,),
    )


def _take_text() -> None:
    before, text = _questions(), st.session_state.get(_TEXT, "")
    after = st.session_state[_QUESTIONS] = Questions([Source(text)] if text.strip() else [])
    if after.sources and before.sources and _is_edit(before.sources[0].content, text):
        after.overrides, after.answers = before.overrides, before.answers


def _is_edit(before: str | bytes, after: str) -> bool:
    """Whether the text was corrected, which keeps the answers, and not replaced."""
    return isinstance(before, str) and (before[:12] == after[:12] or before[-12:] == after[-12:])


def _take_uploads(key: str) -> None:
    """The newest file is read, with the one before it if the two prove to be a pair."""
    uploads = [file for file in st.session_state.get(key) or [] if hasattr(file, "getvalue")]
    sources = [*_files(), *(Source(file.getvalue(), file.name) for file in uploads)][-2:]
    if uploads:
        st.session_state[_QUESTIONS] = Questions(sources)
    # Streamlit would keep every upload until the session ends. A new key empties its widget too.
    if context := get_script_run_ctx():
        for file in uploads:
            context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)  # type: ignore[attr-defined]
    st.session_state[_UPLOADS] += 1


def _ask(questions: Questions, question: Question, key: str) -> None:
    option, answer = question.option, questions.answer_to(question)
    choices = dict(list(question.choices.items())[:_MOST_CHOICES])

    def choose(label: str, option: str, shown: Mapping[Any, str], value: Any) -> None:
        def keep(value: Any) -> None:
            questions.answers[option] = value

        widget: dict[str, Any] = {
            "index": None,
            **bound(f"{key}_{option}", value, keep, dict(shown)),
        }
        if len(shown) <= _MOST_IN_VIEW and not isinstance(question, NoMeans):
            # The choices show the cells at issue, so they should be seen without a click.
            st.radio(label, shown, format_func=lambda value: plain(shown[value]), **widget)
        else:
            widget |= {"placeholder": "Choose one", "required": True}
            st.selectbox(label, shown, format_func=shown.__getitem__, **widget)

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


def _overrides(questions: Questions, has_table: bool) -> None:
    def override(option: str) -> dict[str, Any]:
        def keep(value: Any) -> None:
            questions.overrides[option] = value

        value = questions.overrides.get(option)
        return {"placeholder": "As found", **bound(f"opening_override_{option}", value, keep)}

    def choose(label: str, option: str, shown: Mapping[str, str]) -> None:
        st.selectbox(label, shown, index=None, format_func=shown.__getitem__, **override(option))

    families = {name: law.label for name, law in FAMILIES.items()}
    left, right = st.container(width=440).columns(2)
    with left:
        choose("Reward family", "family", families | {PAYOFFS: "Payoffs and chances"})
        # A table has its roles in view. A graph has attributes in place of columns.
        for option in ("neighbours",) if has_table else ("means", "names"):
            value = questions.overrides.get(option)
            st.selectbox(
                f"{'Column' if has_table else 'Attribute'} of {option}",
                dict.fromkeys([*questions.columns[:_MOST_CHOICES], *filter(None, [value])]),
                index=None,
                **override(option),
            )
        st.button("Forget my choices", on_click=questions.overrides.clear)
    with right:
        choose("Read as", "format", _FORMATS)
        st.number_input("Header's row, or 0 for none", 0, 1_000_000, None, **override("header"))
        choose("Cells are parted by", "delimiter", {name: name.capitalize() for name in DELIMITERS})
        choose("Encoding", "encoding", {"utf-8": "UTF-8"} | CODE_PAGES)


def _take_answer(answer: dict[str, str]) -> None:
    questions, option, value = _questions(), answer["option"], answer["value"]
    if any(doubt.option == option and value in doubt.choices for doubt in questions.last.doubts):
        questions.overrides[option] = value


def _mount(**data: Any) -> None:
    mount(
        "ui/draw/assets/opening.js",
        key="opening_view",
        data=data,
        sheets=("ui/draw/assets/opening.css",),
        on={
            "choose": lambda choice: _questions().choose(choice["role"], choice["heading"] or None),
            "answer": _take_answer,
        },
    )
