"""A list of means, typed or pasted from a program: 0.1, 0.2 or [0.1 0.2] or c(10%, 20%)."""

import re

from bandits.errors import InputError, brief
from bandits.files import words
from bandits.files.amounts import amount_in, value_in
from bandits.files.draft import ProblemDraft
from bandits.files.limits import check_listed
from bandits.files.numerals import is_number
from bandits.files.options import Options, Question
from bandits.problem import MAX_ARMS

_LEAD = re.compile(r"[^\W\d][\w. ]{0,30}(?:=|:|<-)\s*")
_OPENING = re.compile(r"(?:[A-Za-z][\w.]{0,20}\()?[\[({]\s*|c\(")
_KEYWORDS = re.compile(r"(?<=\]),\s*(?:dtype|device|grad_fn)=[^()]{1,80}(?=\)$)")
_NUMPY_SCALAR = re.compile(r"np\.\w{1,9}\(([^()]{1,40})\)")
_NAMED = re.compile(
    r"""\s*+["']?([^,;:=\n]{1,200}?)["']? ?[:=] ?([-+]?[\d.][\d.eE%+-]*+) ?(?:[,;]|$)"""
)
_WORD = re.compile(r"[^\s,;]{1,400}")


def is_list(text: str) -> bool:
    """Whether the text is in brackets or one long line, and starts like a number."""
    if _named(text) or _amounts(text):
        return True
    inner, bracketed = _unwrapped(text)
    # A comma that ends a line carries a typed list on. A spreadsheet puts no space after one.
    lines = inner[:100_000].splitlines() or [""]
    carried_on = ", " in lines[0] and all(line.rstrip().endswith(",") for line in lines[:-1])
    on_one_line = len(lines) == 1 or (carried_on and not text.rstrip().endswith(","))
    starts = re.match(r"(?i)[\"']?[-+−]?([.,]?\d|nan\b|inf\b|np\.)", inner)
    return (bracketed or on_one_line) and bool(starts)


def may_be_wrapped(text: str) -> bool:
    """Whether the text is lines of bare decimals, as a long list is when it runs over."""
    lines = [_WORD.findall(line) for line in text[:20_000].strip().splitlines()[:20]]
    if len(lines) < 2 or len(lines[0]) < 3 or "." not in lines[0][0]:
        return False
    listed = [word for line in lines for word in line]
    # Nothing but 0 and 1 is a matrix or a log.
    return all(map(is_number, listed)) and not all(value_in(word) in (0, 1) for word in listed)


def read_list(text: str, options: Options) -> ProblemDraft:
    if named := _named(text):
        names, means = map(list, zip(*named, strict=True))
        return _draft([words.tidy(name) for name in names], means)
    if items := _amounts(text):
        return _draft([str(number) for number in range(1, len(items) + 1)], items)
    inner = _unwrapped(text)[0]
    for count, _ in enumerate(_WORD.finditer(inner)):
        check_listed(count // 3)  # "0,5 %" is three words
    if "\t" in inner and "\n" not in inner and not re.search(r"[,;][ \t]|\d +\d*[.,]\d", inner):
        inner = inner.replace("\t", ";")  # a row of cells, where an empty one is a missing mean
    inner = _NUMPY_SCALAR.sub(r"\1", inner.replace("，", ", "))
    inner = " ".join(inner.split()).replace(" %", "%").rstrip(",;. ")
    items = [item.strip("\"' ") for item in _split(inner, options.decimal)]
    check_listed(len(items))
    return _draft([str(number) for number in range(1, len(items) + 1)], items)


def _draft(names: list[str], means: list[str]) -> ProblemDraft:
    places = [f"Item {number}" for number in range(1, len(names) + 1)]
    return ProblemDraft(names, places, {"mean": means}, None, means="mean", kind="a list of means")


def _named(text: str) -> list[tuple[str, str]]:
    """The pairs in "a: 0.1, b: 0.2", which may be in braces. None unless that is all there is."""
    text = text.strip().removeprefix("{").removesuffix("}").strip()
    pairs: list[tuple[str, str]] = []
    end = 0
    while len(pairs) <= MAX_ARMS and (pair := _NAMED.match(text, end)):
        pairs.append((pair[1], pair[2]))
        end = pair.end()
    return pairs if len(pairs) > MAX_ARMS or (len(pairs) > 1 and end == len(text)) else []


def _amounts(text: str) -> list[str]:
    """The items of a line such as "$0.84, $1.20" or "4.1 ± 1.2; 5.6 ± 1.1"."""
    line = _unwrapped(text)[0] if len(text) < 200_000 else "\n"
    for separator in ("[;\t]", ", ", ",", r" (?=[$€£])") if "\n" not in line else ():
        items = [item.strip("\"' ") for item in re.split(separator, line)]
        if len(items) > 1 and all(map(amount_in, items)):
            is_named = len(items) == 2 and is_number(items[1])  # one row, as in "10 mg, 0.3"
            return [] if is_named or all(map(is_number, items)) else items
    return []


def _unwrapped(text: str) -> tuple[str, bool]:
    text = text.strip()
    text = text[:-200] + _KEYWORDS.sub("", text[-200:])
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
        cause = f"The commas in {brief(text)} may be decimal marks, or may separate the means."
        choices = {"comma": "they are decimal marks", "point": "they separate the means"}
        raise Question(cause, "decimal", choices)
    return items


def _is_spaced(text: str) -> bool:
    """Whether spaces part the items, as in "0.1, 0,2", where a comma must not part 0 from 2."""
    return " " in text and not re.search(r"\.\d*,[-+]?[\d.]|,[-+]?\d*\.\d+,\d", text)
