"""XML, parsed within limits. Entities are refused, and namespaces are set aside."""

from collections.abc import Callable
from xml.parsers import expat

from bandits.errors import InputError
from bandits.files.limits import MAX_DEPTH, check_items, too_deep
from bandits.files.progress import report

Start = Callable[[str, dict[str, str]], object]
Handler = Callable[[str], object]


def count_elements(content: bytes) -> int:
    return content.count(b"<") - content.count(b"</")


def scan(document: str, start: Start, end: Handler, text: Handler) -> None:
    """Call the handlers in the document's order, with tags that have lost their prefix."""
    content = document.encode(errors="replace")
    check_items(count_elements(content), "XML elements")
    check_items(content.count(b"="), "XML attributes")
    depth = 0

    def enter(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        report(parser.CurrentByteIndex / len(content))
        if depth > MAX_DEPTH:
            raise too_deep()
        start(tag.rpartition(":")[2], attributes)

    def leave(tag: str) -> None:
        nonlocal depth
        depth -= 1
        end(tag.rpartition(":")[2])

    def declare(name: str, system: str | None, public: str | None, has_subset: bool) -> None:
        if has_subset:
            raise InputError("It declares XML entities of its own, which are not read.")

    def skip(name: str, is_parameter: bool) -> None:
        raise InputError("It uses XML entities from another file, which are not read.")

    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler, parser.SkippedEntityHandler = declare, skip
    parser.StartElementHandler, parser.EndElementHandler = enter, leave
    parser.CharacterDataHandler = text
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        where = f"line {error.lineno:,}, column {error.offset + 1:,}"
        raise InputError(f"The XML breaks at {where}: {expat.ErrorString(error.code)}.") from None
