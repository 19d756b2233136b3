"""Bytes to text, in whichever encoding they were saved."""

import codecs
import re
from contextlib import suppress

from bandits.errors import InputError, brief
from bandits.files.options import Question

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file. Save it as xlsx or CSV",
    b"\x1f\x8b": "compressed. Unpack it first",
    b"%PDF": "a PDF. Copy its table and paste that",
}
CODE_PAGES = {
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "gb18030": "Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "mac_roman": "Mac",
    "cp850": "DOS",
    "cp950": "Traditional Chinese",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,99}?encoding=[\"']([\w.-]+)")
# What other code pages look like when they are read as Western.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7fÀ-ÿŒœšµ°ºª€£§²³±·–—‘’“”…«»½¿¡\xa0\ufffd]|\ufffd|[À-ÿ]{3}|\b[À-ÿ]{2}\b"
    r"|[a-z][À-ÖØ-Þ]|[£³±½¿][a-zà-ÿ]|[A-Za-z][£¿]"
)
_SAMPLE = 200_000


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    for start, what in _NOT_TEXT.items():
        if content.startswith(start):
            raise InputError(f"It is {what}.")
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if known := encoding or marked or _unmarked_utf16(content):
        text = _decoded(content, known)
    else:
        try:
            text = content.decode()
        except UnicodeDecodeError:
            text = _from_code_page(content, notes)
    if (nul := text.rstrip("\0").find("\0")) >= 0:
        line = text.count("\n", 0, nul) + 1
        raise InputError(f"It is not text, nor an xlsx workbook: line {line:,} has a NUL byte.")
    return text.lstrip("\ufeff").rstrip("\0\x1a")


def _unmarked_utf16(content: bytes) -> str | None:
    even, odd = content[0:400:2].count(0), content[1:400:2].count(0)
    if len(content) % 2 == 0 and abs(odd - even) > min(len(content), 400) / 6:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decoded(content: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in ("punycode", "idna") or "escape" in encoding.lower():
            raise LookupError  # codecs of Python's, in which no file is saved
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line:,} is not valid {encoding} text.") from None
    except (LookupError, ValueError):
        raise InputError(f"Unknown encoding {brief(encoding)}.") from None


def _from_code_page(content: bytes, notes: list[str]) -> str:
    if b"\0" in content:
        raise InputError("It is not text, nor an xlsx workbook.")
    declared = _DECLARED.match(content[:200])
    if declared and not declared[1].lower().startswith(b"utf"):
        return _decoded(content, declared[1].decode())
    first = re.search(rb"[\x80-\xff]", content)
    assert first
    start = max(first.start() - 12, content.rfind(b"\n", 0, first.start()) + 1)
    sample = content[start : start + _SAMPLE]

    def excerpt(encoding: str) -> str:
        line = sample[:60].decode(encoding, "replace").splitlines()[0]
        return brief(line.strip().replace("\t", " "), 26)

    if not _NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        notes.append(f"It is not UTF-8, and was read as Windows-1252: {excerpt('cp1252')}.")
        return _decoded(content, "cp1252")
    choices = {}
    for encoding, script in CODE_PAGES.items():
        with suppress(UnicodeDecodeError):
            codecs.getincrementaldecoder(encoding)().decode(sample)
            choices[encoding] = f"{script}: {excerpt(encoding)}"
    line = content.count(b"\n", 0, start) + 1
    raise Question(f"Line {line:,} is not UTF-8, and its encoding is unclear.", "encoding", choices)
