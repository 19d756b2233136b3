"""A reading that stops to ask, and goes on as the answers come."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from bandits.errors import InputError
from bandits.files.options import NoMeans, Question
from bandits.files.reading import Reading, Source, read


@dataclass
class Outcome:
    """With neither a reading nor a fault, the last question awaits its answer."""

    questions: list[Question] = field(default_factory=list)
    reading: Reading | None = None
    fault: str = ""


class Questions:
    def __init__(self, sources: Sequence[Source] = ()) -> None:
        self.sources = tuple(sources)
        self.told: dict[str, Any] = {}  # options that the user gave unasked
        self.answers: dict[str, Any] = {}  # each counts only while its question is asked
        # Of the last reading, so that a bad choice can be undone.
        self.columns: tuple[str, ...] = ()
        self._read = lru_cache(maxsize=8)(self._attempt)

    def outcome(self) -> Outcome:
        outcome = Outcome()
        options = {name: value for name, value in self.told.items() if value is not None}
        while isinstance(found := self._read(**options), Question):
            if any(asked.cause == found.cause for asked in outcome.questions):
                outcome.fault = found.cause
                return outcome
            outcome.questions.append(found)
            answer = self.answer_to(found)
            if not answer:
                return outcome
            options |= answer
        if isinstance(found, Reading):
            outcome.reading, self.columns = found, found.columns
        else:
            outcome.fault = found
        return outcome

    def answer_to(self, question: Question) -> dict[str, Any]:
        """The options that settle a question. Missing means are made until others are chosen."""
        given = self.answers.get(question.option)
        if given in question.choices:
            return {question.option: given}
        if isinstance(question, NoMeans):
            peak = self.answers.get("peak")
            return {"peak": peak if peak in question.arms else question.arms[0]}
        return {}

    def _attempt(self, **options: Any) -> Reading | Question | str:
        try:
            return read(*self.sources, **options)
        except Question as question:
            question.__context__ = None
            return question.with_traceback(None)  # whose frames hold the whole parsed file
        except InputError as error:
            return str(error)
