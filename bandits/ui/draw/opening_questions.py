"""A reading that stops to ask, and goes on as the answers come."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from bandits.errors import InputError
from bandits.files.options import NO_COLUMN, Doubt, NoMeans, Options, Question
from bandits.files.reading import Reader, Reading, Source, is_pair
from bandits.files.tables.columns import CHOICES, DataTable, Roles

Attempt = tuple[Reading | Question | str, DataTable | None, Roles]


@dataclass
class Outcome:
    """With neither a reading nor a fault, the last question awaits its answer."""

    questions: list[Question] = field(default_factory=list)
    doubts: list[Question] = field(default_factory=list)  # whose likeliest answer was taken
    taken: dict[str, Any] = field(default_factory=dict)  # the options that it was read with
    reading: Reading | None = None
    fault: str = ""
    table: DataTable | None = None
    roles: Roles = field(default_factory=Roles)


class Questions:
    def __init__(self, sources: Sequence[Source] = ()) -> None:
        """Of two sources that turn out to be no pair, only the second is read."""
        self.sources = tuple(sources)
        self.overrides: dict[str, Any] = {}  # options that the user gave unasked
        self.answers: dict[str, Any] = {}  # each counts only while its question is asked
        self.last, self.is_read = Outcome(), False
        self.columns: Sequence[str] = ()  # of the last reading, so that a bad choice can be undone
        self._reader: Reader | None = None
        self._read = lru_cache(maxsize=8)(self._attempt)

    def outcome(self) -> Outcome:
        outcome = Outcome(taken={k: v for k, v in self.overrides.items() if v is not None})
        while True:
            found, outcome.table, outcome.roles = self._read(**outcome.taken)
            if not isinstance(found, Question) or not self._take_answer(found, outcome):
                break
        if isinstance(found, Reading):
            outcome.reading, self.columns = found, found.columns
            outcome.doubts += [note.question for note in found.notes if isinstance(note, Doubt)]
        elif isinstance(found, str):
            outcome.fault = found
        self.last, self.is_read = outcome, True
        return outcome

    def _take_answer(self, question: Question, outcome: Outcome) -> bool:
        if any(asked.cause == question.cause for asked in (*outcome.questions, *outcome.doubts)):
            outcome.fault = question.cause
            return False
        if outcome.table and question.option in CHOICES and not isinstance(question, NoMeans):
            outcome.doubts.append(question)  # the table shows it, with the likeliest filled in
            answer = {question.option: next(iter(question.choices))}
        else:
            outcome.questions.append(question)
            answer = self.answer_to(question)
        outcome.taken |= answer
        return bool(answer)

    def answer_to(self, question: Question) -> dict[str, Any]:
        """The options that settle a question. Missing means are made until others are chosen."""
        given = self.answers.get(question.option)
        if given in question.choices:
            return {question.option: given}
        if isinstance(question, NoMeans):
            peak = self.answers.get("peak")
            return {"peak": peak if peak in question.arms else question.arms[0]}
        return {}

    def choose(self, role: str, heading: str | None) -> None:
        """Give one of the five roles to a column, or to none. The others stay where they can."""
        table, roles = self.last.table, self.last.roles
        if not table or role not in CHOICES or (heading and heading not in table.columns):
            return
        if role not in ("means", "trials"):
            self.overrides[role] = heading or NO_COLUMN
            if role == "weights" and heading and heading == roles.trials:
                self.overrides["means"] = roles.means
            return
        means, trials = (heading, roles.trials) if role == "means" else (roles.means, heading)
        trials = None if trials == means else trials
        self.overrides["means"] = f"{means}/{trials}" if means and trials else means
        if trials and trials == roles.weights:
            self.overrides["weights"] = NO_COLUMN
        if roles.payoffs and (measured := table.get(means)):  # given means come without payoffs
            is_chance = (trials or measured.is_chance) and not measured.is_money
            self.overrides["payoffs"] = roles.payoffs if is_chance else None

    def _attempt(self, **options: Any) -> Attempt:
        if not self._reader:
            if len(self.sources) == 2 and not is_pair(*self.sources):
                self.sources = self.sources[1:]
            self._reader = Reader(self.sources)
        found: Reading | Question | str
        try:
            found = self._reader.read(Options.of(options))
        except Question as question:
            question.__context__ = None
            found = question.with_traceback(None)  # whose frames hold the whole parsed file
        except InputError as error:
            found = str(error)
        return found, self._reader.table, self._reader.roles
