"""Users' text stays text in LaTeX."""

import re
import unicodedata

from bandits.charts.text import one_line

_GREEK = "αβγδεζηθικμνξπρστυφχψωΓΔΘΞΠΣΦΨΩ"
_COMMANDS = str.maketrans(
    {sign: rf"\{sign}" for sign in "&%$#_{}"}
    # After \\ these would be read as its arguments.
    | {sign: f"{{{sign}}}" for sign in "[*"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
    | {"`": r"\textasciigrave{}", '"': r"\texttt{\char34}"}
    | {"−": "$-$", "±": r"$\pm$", "×": r"$\times$", "∞": r"$\infty$", "√": r"$\surd$"}
    | {"≤": r"$\le$", "≥": r"$\ge$", "ℓ": r"$\ell$", "λ": r"$\lambda$", "Λ": r"$\Lambda$"}
    | {
        letter: rf"$\{name.lower() if letter.islower() else name.title()}$"
        for letter in _GREEK
        if (name := unicodedata.name(letter).split()[-1])
    }
    | {"ε": r"$\varepsilon$"}
)
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "−0123456789")


def escaped(text: str) -> str:
    parts = re.split("([⁻⁰¹²³⁴-⁹]+)", one_line(text))
    return "".join(
        rf"\textsuperscript{{{escaped(part.translate(_LOWERED))}}}"
        if place % 2
        else re.sub("-(?=-)", "-{}", part.translate(_COMMANDS))  # two hyphens would be a dash
        for place, part in enumerate(parts)
    )


def needs_unicode_engine(source: str) -> bool:
    """Whether it has letters beyond the Latin ones and the signs that pdfLaTeX reads."""
    return bool(re.search("[^\x00-\u017f€–—‘’“”…]", source))
