"""Join ES modules into one script, for a Streamlit component or a file that stands alone.

There is no build step, so the modules keep to a small subset of the syntax: named imports of
relative paths, `export` before a function, class or const, no cycles, and in a component's entry
module an `export default function`, which others may import as `{ default as name }`.
"""

import re
from functools import cache
from pathlib import Path

from bandits.charts.palette import THEMED

PACKAGE = Path(__file__).parents[1]

_IMPORT = re.compile(r'^import \{([^}]*)\} from "(\.[^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?function|class|const) (\w+)", re.MULTILINE)
_DEFAULT = re.compile(r"^export default ", re.MULTILINE)
_DOC_COMMENT = re.compile(r"^ */\*\*(?:(?!\*/).)*\*/\n", re.MULTILINE | re.DOTALL)


@cache
def script(entry: str) -> str:
    """The entry module, given as a path in the package, after all that it imports."""
    wrapped: dict[str, str] = {}

    def link(file: Path) -> str:
        def resolve(match: re.Match[str]) -> str:
            imported = (file.parent / match[2]).resolve()
            name = re.sub(r"\W", "_", imported.relative_to(PACKAGE.resolve()).as_posix())
            if name not in wrapped:
                source = link(imported)
                body, has_default = _DEFAULT.subn("const entry$ = ", _EXPORT.sub(r"\1 \2", source))
                names = [found[2] for found in _EXPORT.finditer(source)]
                exports = ", ".join(names + ["default: entry$"] * has_default)
                wrapped[name] = f"const {name} = (() => {{\n{body}return {{ {exports} }};\n}})();\n"
            return f"const {{{match[1].replace(' as ', ': ')}}} = {name};"

        return _IMPORT.sub(resolve, _DOC_COMMENT.sub("", file.read_text(encoding="utf-8")))

    main = link(PACKAGE / entry)
    return "".join(wrapped.values()) + main


@cache
def styles(*sheets: str) -> str:
    """The palette as CSS variables, the shared look, then the given sheets."""
    texts = (
        (PACKAGE / sheet).read_text(encoding="utf-8")
        for sheet in ("player/shared/base.css", *sheets)
    )
    return "\n".join((_palette(), *texts))


def _palette() -> str:
    """Colours follow the page's own theme, or the system's in a browser with no light-dark()."""

    def rule(value: str) -> str:
        colours = (f"--{name}: {value.format(*pair)};" for name, pair in THEMED.items())
        return f":host, :root {{{''.join(colours)}}}"

    return (
        f"{rule('{0}')}\n@media (prefers-color-scheme: dark) {{{rule('{1}')}}}\n"
        f"@supports (color: light-dark(#000, #fff)) {{{rule('light-dark({0}, {1})')}}}"
    )
