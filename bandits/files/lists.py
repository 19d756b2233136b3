"""A list of means, typed or pasted from a program: 0.1, 0.2 or [0.1 0.2] or c(10%, 20%)."""

import re

from bandits.errors import InputError, brief
from bandits.files.draft import Draft
from bandits.files.limits import check_listed
from bandits.files.numerals import Numeral
from bandits.files.options import Options, Question
from bandits.problem import MAX_ARMS

_LEAD = re.compile(r"[^\W\d][\w. ]{0,30}(?:=|:|<-)\s*")
_OPENING = re.compile(r"(?:[A-Za-z][\w.]{0,20}\()?[\[({]\s*|c\(")
_FRACTION = re.compile(r"([-+]?\d{1,15})/([1-9]\d{0,14})")
_NUMPY_SCALAR = re.compile(r"np\.\w{1,9}\(([^()]{1,40})\)")
_WORD = re.compile(r"[^\s,;]{1,400}")


def is_list(text: str) -> bool:
    """Whether the text is in brackets or on one line, and starts like a number."""
    inner, bracketed = _unwrapped(text)
    on_one_line = "\n" not in inner and "\r" not in inner
    return (bracketed or on_one_line) and bool(
        re.match(r"(?i)[\"']?[-+−]?([.,]?\d|nan\b|inf\b|np\.)", inner)
    )


def read_list(text: str, options: Options) -> Draft:
    inner = _unwrapped(text)[0]
    for count, _ in enumerate(_WORD.finditer(inner)):
        check_listed(count // 3)  # "0,5 %" is three words
    inner = _NUMPY_SCALAR.sub(r"\1", inner.replace("，", ", "))
    inner = " ".join(inner.split()).replace(" %", "%").rstrip(",;. ")
    items = [item.strip("\"' ") for item in _split(inner, options.decimal)]
    check_listed(len(items))
    for number, item in enumerate(items):
        if fraction := _FRACTION.fullmatch(item):
            items[number] = Numeral(int(fraction[1]) / int(fraction[2]))
    ids = [str(number) for number in range(1, len(items) + 1)]
    return Draft(ids, [f"Item {id_}" for id_ in ids], {"mean": items}, None, means="mean")


def _unwrapped(text: str) -> tuple[str, bool]:
    text = text.strip()
    if lead := _LEAD.match(text):
        text = text[lead.end() :]
    opening = _OPENING.match(text)
    if opening and text.endswith(("]", ")", "}", "];")):
        closing = text[-3:].removesuffix(";")[-2:]
        length = 2 if closing in ("])", "))") and "(" in opening[0][:-1] else 1
        return text.removesuffix(";")[opening.end() : -length].strip(), True
    return text, False


def _split(text: str, decimal: str | None) -> list[str]:
    if ";" in text:
        return text.split(";", MAX_ARMS)
    if decimal == "point" or ("." in text and decimal is None and not _is_spaced(text)):
        return re.split(r" ?, ?| ", text, maxsplit=MAX_ARMS)
    if " " in text:  # so a comma between digits is a decimal mark
        return re.split(r" ?, | ", text, maxsplit=MAX_ARMS)
    items = text.split(",", 2 * MAX_ARMS)
    if decimal == "comma":
        if len(items) % 2 and len(items) > 1:
            raise InputError("With decimal commas, put spaces or semicolons between the means.")
        return [",".join(items[start : start + 2]) for start in range(0, len(items), 2)]
    in_pairs = len(items) == 2 or (len(items) % 2 == 0 and set(items[::2]) == {"0"})
    if in_pairs and all(item.lstrip("-").isdecimal() for item in items):
        raise Question(
            f"The commas in {brief(text)} may be decimal marks, or may separate the means.",
            "decimal",
            {"comma": "they are decimal marks", "point": "they separate the means"},
        )
    return items


def _is_spaced(text: str) -> bool:
    """Whether spaces part the items, as in "0.1, 0,2", where a comma must not part 0 from 2."""
    return " " in text and not re.search(r"\.\d*,[-+]?[\d.]|,[-+]?\d*\.\d+,\d", text)
