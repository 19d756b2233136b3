"""The headings that a reader knows, and how it tidies and matches names."""

import re
import unicodedata
from collections.abc import Iterable

from bandits.errors import brief, showable
from bandits.problem import MAX_NAME_LENGTH, trimmed

# In each, the earlier word wins where a file has several.
MEANS = (
    *("mean", "means", "mu", "μ", "true mean", "mean reward", "expected reward", "average"),
    *("moyenne", "mittelwert", "media", "média", "gemiddelde", "均值", "平均", "среднее"),
)
LABELS = ("label", "name", "arm", "arms", "names", "arm name", "nom", "bras", "nombre", "dose")
IDS = ("id", "node", "key")
NEIGHBOURS = (
    *("neighbours", "neighbors", "neighbour", "neighbor", "adjacent", "adjacent to"),
    *("connected to", "linked to", "voisins", "nachbarn", "vecinos", "vicini"),
)
PAYOFFS = (
    *("payoff", "payoffs", "price", "prices", "unit price", "price point", "sale price", "fee"),
    *("bit rate", "bitrate", "data rate", "prix", "preis", "precio", "prezzo", "价格", "цена"),
)
ENDS = (("source", "target"), ("from", "to"), ("node1", "node2"), ("src", "dst"))
NONE = ("none", "n/a", "na", "nan", "[]", "–", "—", "-")  # in place of neighbours
KNOWN = frozenset((*MEANS, *LABELS, *IDS, *NEIGHBOURS, *(end for ends in ENDS for end in ends)))

_BREAKS = re.compile(r"[\t\n\v\f\r\x85]+")
_UNIT = re.compile(r" ?[(\[][^(\[]*[)\]]$| ?%$|:$")


def tidy(text: str) -> str:
    """Text on one line, with no stray spaces round it."""
    return text.strip() if text.isprintable() else trimmed(_BREAKS.sub(" ", text))


def loose(text: str) -> str:
    """What is left of a name when letter case, spacing and the coding of accents are set aside."""
    return " ".join(unicodedata.normalize("NFKC", text[:400]).casefold().split())


def as_heading(text: str) -> str:
    """A column's name, fit for a menu or a message."""
    return showable(text[:MAX_NAME_LENGTH])


def word(heading: str) -> str:
    """A heading as the lists above spell it: "Mean_Reward (%)" is "mean reward"."""
    return _UNIT.sub("", loose(heading).replace("_", " ").lstrip("# "))


def unit_in(heading: str) -> str:
    """The € of "Price (€)"."""
    unit = _UNIT.search(heading)
    return unit[0].strip(" ()[]:") if unit else ""


def tokens(heading: str) -> list[str]:
    """The words in a heading: "totalVisitors_2024" has "total" and "visitors"."""
    return re.findall(r"[^\W\d_]+", loose(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading[:400])))


def find(headings: Iterable[str], wanted: Iterable[str]) -> list[str]:
    """The headings that spell the first of the wanted words that any does."""
    spelt: dict[str, list[str]] = {}
    for heading in headings:
        spelt.setdefault(word(heading), []).append(heading)
    return next((spelt[one] for one in wanted if one in spelt), [])


def listing(names: Iterable[str], most: int = 6) -> str:
    names = list(names)
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(brief(name) for name in names[:most]) + rest
