"""What pandas, R, MATLAB and the like print, made into a plain list or table.

Lines that hold no data are blanked and not removed, so that rows keep their numbers.
"""

import re
from decimal import Decimal
from itertools import pairwise

from bandits.errors import InputError, brief
from bandits.files import words
from bandits.files.numerals import SIMPLE, is_fractional, is_number, is_whole
from bandits.files.options import Guess
from bandits.files.tables.cells import is_value

_LONGEST = 2_000_000  # characters; no console prints more
_MOST_BLOCKS = 20
_OUTPUT_MARK = re.compile(r"(?:##|#>)(?: |$)")  # of knitr and reprex
_PROMPT = re.compile(
    r"(?:>{1,3}|In \[\d+\]:|octave:\d+>|julia>|\+|\.\.\.:?)"
    r"(?: *| +[A-Za-z_(].*(?<![\d%])| +[\w.$]+| +\w+ ?(?:=|<-) .*)|Out ?\[\d+\]:"
    r"|(?:\w+(?:=[#>]|-#)|(?:sqlite|mysql|SQL|duckdb)>|D (?i:select|from))(?: .*)?"
)
_LAST_PROMPT = re.compile(r">+|(?:octave:\d+|sqlite|mysql|SQL)>|In \[\d+\]:|\w+=[#>]")
_BANNER = re.compile(
    r"# A (?:tibble|data frame):.*|# Groups:.*|(?:Key|Index|Indices): <.*>|shape: \([\d_, ]+\)"
    r"|\[\d+ rows x \d+ columns\]|\d+×\d+ (?:\w+ )*(?:table|vector|matrix)"
    r"|\d+-element (?:Vector|Array)\{.*:|# [ℹi] Use `.*|[┌└╞├╭╰╒╘+][-─═┬┴╪┼╤╧=+╌]{3,}[┐┘╡┤╮╯╕╛+]"
    r"|\(?\d+ rows?(?: affected| in set.*| selected.*|\))\)?|│ \d+ rows? +(?:\d+ columns? )?│"
)
_MORE_ROWS = re.compile(r"# ([ℹi]|…|\.\.\.) (with )?[\d,]+ more rows?|\[ reached ['g]|│.*shown\)")
_RULE = re.compile(r"(?=.*[-─]{3})(?=.*[+|┬┼┴])[-─═=:+|┌┐└┘├┤┬┴┼╞╡╪╭╮╰╯ ]++")
_ELLIPSIS = re.compile(r"[\s│┆|]*+(?:(?:\.{2,3}|[…⋮])(?:[\s│┆|]++|$))++")
_MORE_COLUMNS = re.compile(r"# (?:[ℹi]|…|\.\.\.) .*more variables?|\S  \.\.\.  .*\S|┆ … +┆")
_LEFT_OUT = re.compile(r"(?<=  )\.\.\.(?=  |$)")  # pandas' column in place of those left out
_SERIES_END = re.compile(r"(?:(?:Freq|Name|Length): .*, )?dtype: \S+")
_R_LINE = re.compile(r"\s*\[(\d{1,9})\]\s(.*)")
_R_ROW = re.compile(r"^ *\[(\d+),\]")
_NESTED = re.compile(r"(?:[\w.]{1,20}\()?\[\s*\[([^A-DF-Za-df-z]*)\]\s*\](?:, dtype=\w+)?\)?")
_SCALE = re.compile(r"(\d[\d.]{0,9}(?:e[-+]\d{1,3})?) *\*|Common scale factor is ([\d.e+-]{1,12})")
_COLUMNS = re.compile(r"Columns? \d+(?: (?:through|and) \d+)?:?")


def plain_text(text: str, notes: list[str]) -> tuple[str, str | None]:
    """The text without a console's trappings, and its format if they showed that."""
    if len(text) > _LONGEST:
        return text, None
    original = re.split(r"\r\n?|\n", text)
    lines = _ruled_tables(_without_prompts(original), notes)
    is_printed = any(_BANNER.fullmatch(line.strip()) for line in lines)
    lines = ["" if _BANNER.fullmatch(line.strip()) else line for line in lines]
    _refuse_if_cut(lines, notes)
    lines = [_LEFT_OUT.sub("   ", line) for line in lines]
    lines = [re.sub("[│┆]", "|", line) if line.startswith("│") else line for line in lines]
    filled = [line for line in lines if line.strip()]
    vectors = (_series, _r_vector, _named_vector, _matlab)
    for convert in (_nested_array, _r_matrix, *vectors, _wrapped_frame):
        if filled and (converted := convert(filled)):
            return converted
    if scale := next((line for line in filled if _SCALE.fullmatch(line.strip())), None):
        raise InputError(f"Only numbers may follow the factor {brief(scale.strip())}.")
    if lines == original:
        return text, None
    return "\n".join(lines), "table" if is_printed and len(filled) > 1 else None


def _without_prompts(lines: list[str]) -> list[str]:
    texts = [line for line in lines if line.strip()]
    # A reprex has its code above its output.
    start = next((index for index, line in enumerate(texts) if line.startswith("#> ")), 0)
    if all(map(_OUTPUT_MARK.match, texts[start:])):
        lines = [line[3:] if _OUTPUT_MARK.match(line) else "" for line in lines]
    lines = list(lines)
    filled = [index for index, line in enumerate(lines) if line.strip()]
    if len(filled) > 1 and _LAST_PROMPT.fullmatch(lines[filled[-1]].strip()):
        lines[filled.pop()] = ""
    for index in filled[:-1]:
        if not _PROMPT.fullmatch(lines[index].strip()[:400]):
            break
        lines[index] = ""
    return lines


def _ruled_tables(lines: list[str], notes: list[str]) -> list[str]:
    """Where bars and rules make a table, the lines round it are prompts, footers or prose."""
    ruled = [bool(_RULE.fullmatch(line[:2000].strip())) for line in lines]
    barred = [ruled[n] or "|" in line or "│" in line for n, line in enumerate(lines)]
    if not any(ruled) or sum(barred) < sum(ruled) + 2:
        return lines
    # The header is under a top border, or else just above the first rule.
    top = ruled.index(True)
    top -= top > 0 and barred[top - 1] and lines[top].strip()[0] not in "+┌╭" * (sum(ruled) > 1)
    last = max(index for index, has_bar in enumerate(barred) if has_bar)
    outside = map(str.strip, (*lines[:top], *lines[last + 1 :]))
    if skipped := [line for line in outside if line and not _BANNER.fullmatch(line)]:
        note = f"Skipped the text round the table, such as {brief(skipped[0])}."
        notes.append(Guess(note) if any(is_fractional(ln.split()[-1]) for ln in skipped) else note)
    return [ln if top <= n <= last or _MORE_ROWS.match(ln) else "" for n, ln in enumerate(lines)]


def _refuse_if_cut(lines: list[str], notes: list[str]) -> None:
    advice = "Print all of it, or save it as CSV."
    for number, (above, line) in enumerate(pairwise(["", *lines]), start=1):
        is_gap = line.strip() == "---" and re.match(r"\s*\d+:", above)  # data.table's
        if is_gap or _MORE_ROWS.match(line.strip()) or _ELLIPSIS.fullmatch(line[:400]):
            raise InputError(f"The printout leaves rows out, at line {number}. {advice}")
    if any(_MORE_COLUMNS.search(line[:400]) for line in lines):
        if set(words.MEANS).isdisjoint(words.loose(" ".join(lines[:9])).split()):
            raise InputError(f"The printout leaves columns out. {advice}")
        notes.append(Guess("The printout leaves columns out."))


def _labelled(pairs: list[tuple[str, str]], heading: str = "value") -> tuple[str, str]:
    rows = [("", heading), *pairs]
    quoted = (['"' + cell.strip().replace('"', '""') + '"' for cell in row] for row in rows)
    return "\n".join("\t".join(row) for row in quoted), "table"


def _series(lines: list[str]) -> tuple[str, str] | None:
    """A label and a value a line, above "Name: response, dtype: float64"."""
    if len(lines) < 2 or not _SERIES_END.fullmatch(lines[-1].strip()[:400]):
        return None
    pairs: list[tuple[str, str]] = []
    above = ""
    for line in lines[:-1]:
        # An index of several levels leaves out a label that the line above has.
        indent = len(line) - len(line.lstrip(" "))
        line = above = (above[:indent] if pairs else line[:indent]) + line[indent:].rstrip()
        *label, value = re.split(r"\t|  +", line.strip())
        if not label:
            *label, value = line.split()
        # The first line may hold the names of the labels.
        if pairs or (label and is_value(value)):
            pairs.append((" ".join(label), value))
        elif line != lines[0].rstrip():
            raise InputError(f"The Series has {brief(value)}, which is no number.")
    name = re.search(r"Name: ([^\W\d].*?), (?:Length|dtype)", lines[-1])
    return _labelled(pairs, name[1] if name else "value")


def _nested_array(lines: list[str]) -> tuple[str, str | None] | None:
    """Rows of numbers in brackets, as NumPy prints them or as lists in a list."""
    nested = _NESTED.fullmatch(" ".join(lines).strip())
    rows = [re.findall(r"[^\s,\[]+", row) for row in nested[1].split("]")] if nested else []
    if not rows or not all(is_number(item) for row in rows for item in row):
        return None
    return "\n".join("\t".join(item.removesuffix(".") for item in row) for row in rows), None


def _r_matrix(lines: list[str]) -> tuple[str, str | None] | None:
    """R writes [,1] over a column with no name, and [1,] before such a row."""
    headers = sum(bool(re.fullmatch(r"(?: *\[, ?\d+\])++ *", line)) for line in lines)
    if headers > 1:
        raise InputError("The matrix is printed in several blocks. Save it as CSV.")
    if not headers and not _R_ROW.match(lines[-1]):
        return None
    if headers:
        return "\n".join("\t".join(_R_ROW.sub("", line).split()) for line in lines[1:]), None
    return "\n".join(_R_ROW.sub(lambda row: row[1].ljust(len(row[0])), ln) for ln in lines), None


def _r_vector(lines: list[str]) -> tuple[str, str] | None:
    """Lines that start with the number of their first item: [1], [9]."""
    items: list[str] = []
    for line in lines:
        parts = _R_LINE.fullmatch(line)
        if not parts:
            return None
        if int(parts[1]) != len(items) + 1:
            raise InputError(f"The line {brief(line.strip())} should start at [{len(items) + 1}].")
        items += parts[2].split()
    return "[" + "; ".join(items) + ";]", "list"


def _named_vector(lines: list[str]) -> tuple[str, str] | None:
    """Lines of names over lines of values, each name flush right with its value."""
    lines = lines[len(lines) % 2 :] if len(lines[0].split()) == 1 else lines  # under its own name
    if not lines or len(lines) % 2 or any("\t" in line for line in lines):
        return None
    pairs: list[tuple[str, str]] = []
    for names, values in zip(lines[::2], lines[1::2], strict=True):
        names = names.rstrip().rjust(len(values.rstrip()))  # a paste may lose the first indent
        found = list(re.finditer(r"\S+", values))
        ends = [0, *(value.end() for value in found)]
        cells = [names[start:end] for start, end in pairwise(ends)]
        is_flush = all(cell[-1] != " " for cell in cells) and all(c[0] == " " for c in cells[1:])
        if not is_flush or len(names) != ends[-1]:
            return None
        pairs += [(cell.strip(), value[0]) for cell, value in zip(cells, found, strict=True)]
        if len(pairs) < 2 or not all(SIMPLE.fullmatch(v[0]) or v[0] == "NA" for v in found):
            return None
    labels, numbers = zip(*pairs, strict=True)
    if all(map(SIMPLE.fullmatch, labels)):
        rising = all(float(a) < float(b) for a, b in pairwise(labels))
        unlike = all(map(is_whole, labels)) and any(map(is_fractional, numbers))
        # R ends each line with a space.
        if not rising or not (lines[0].endswith(" ") or (unlike and len(lines[0].split()) > 2)):
            return None
    elif words.count_headings(labels) or (any(map(is_number, labels)) and lines[0][-1] != " "):
        return None  # the rows of a table
    return None if any(re.search(r" -?\d+\.\d+$", name) for name in labels) else _labelled(pairs)


def _matlab(lines: list[str]) -> tuple[str, str] | None:
    """Under "mu =" there may be a factor that scales every number, and blocks of columns."""
    is_named = bool(re.fullmatch(r"\w+ =", lines[0].strip()))
    scale, is_marked = Decimal(1), is_named
    blocks: list[list[list[str]]] = [[]]
    for line in map(str.strip, lines[is_named:]):
        factor = _SCALE.fullmatch(line)
        if factor and SIMPLE.fullmatch(factor[1] or factor[2]) and blocks == [[]]:
            scale, is_marked = Decimal(factor[1] or factor[2]), True
        elif _COLUMNS.fullmatch(line):
            blocks, is_marked = [*filter(None, blocks), []], True
        elif is_marked and all(SIMPLE.fullmatch(i) or i in ("NaN", "Inf") for i in line.split()):
            blocks[-1].append(line.split())
        elif is_named and scale == 1 and blocks == [[]]:
            return ("\n".join(lines[1:]), "table") if "__" in "".join(lines[:4]) else None
        else:
            return None
    if len({len(block) for block in blocks}) > 1 or not blocks[0]:
        return None
    rows = [
        [f"{float(Decimal(item) * scale)!r}".removesuffix(".0") for part in parts for item in part]
        for parts in zip(*blocks, strict=True)
    ]
    if len(rows) == 1 or all(len(row) == 1 for row in rows):
        return "[" + "; ".join(item for row in rows for item in row) + ";]", "list"
    return ("\n".join(map("\t".join, rows)), "table") if scale != 1 or len(blocks) > 1 else None


def _wrapped_frame(lines: list[str]) -> tuple[str, str] | None:
    """A wide frame is printed in blocks, each with a header and the same row labels."""
    lines = [line.rstrip().removesuffix("\\").rstrip() for line in lines]
    for count in range(min(len(lines) // 3, _MOST_BLOCKS), 1, -1):
        height = len(lines) // count
        if len(lines) % count or not lines[height].startswith("  "):
            continue
        blocks = [lines[start : start + height] for start in range(0, len(lines), height)]
        blocks[0][0] = blocks[0][0].rjust(max(map(len, blocks[0][1:])))
        rows = list(zip(*blocks, strict=True))
        indent = min(len(header) - len(header.lstrip()) for header in rows[0])
        for width in range(min(indent, 200), 0, -1):
            labels = [{part.ljust(width + 1)[: width + 1] for part in row} for row in rows]
            if all(len(same) == 1 and same.pop()[-1] == " " for same in labels):
                if not lines[-1][:width].strip():
                    break
                cut = [blocks[0], *([line[width:] for line in block] for block in blocks[1:])]
                padded = [[line.ljust(max(map(len, block))) for line in block] for block in cut]
                return "\n".join(map("  ".join, zip(*padded, strict=True))), "table"
    return None
