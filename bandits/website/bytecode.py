"""Compile the site's Python beforehand, which takes a third off every visitor's wait.

Bytecode belongs to one version of Python, so Pyodide makes it, under the Node.js that npm runs on.
"""

import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

from bandits.website.downloads import node_command

_MOST_SECONDS = 300
_SCRIPT = """
import { loadPyodide } from "./pyodide.js";
import createPyodideModule from "./pyodide.asm.js";
const pyodide = await loadPyodide({ createPyodideModule });
pyodide.mountNodeFS("/site", "sources");
pyodide.runPython(`from compileall import compile_dir
from py_compile import PycInvalidationMode as Mode
compile_dir("/site", quiet=2, legacy=True, invalidation_mode=Mode.UNCHECKED_HASH)`);
"""


def compiled(sources: dict[str, bytes], pyodide: dict[str, bytes]) -> dict[str, bytes]:
    """The files by their paths, each .py as a .pyc. Without Node.js they stay as they are."""
    modules = {f"sources/{name}": text for name, text in sources.items() if name.endswith(".py")}
    given = {"package.json": b'{"type": "module"}', "compile.js": _SCRIPT.encode()}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        folder = Path(temporary)
        for name, content in (modules | pyodide | given).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        with suppress(OSError, subprocess.SubprocessError):
            command = [*node_command("node"), "compile.js"]
            subprocess.run(
                command, cwd=folder, capture_output=True, timeout=_MOST_SECONDS, check=True
            )
            others = {name: data for name, data in sources.items() if not name.endswith(".py")}
            names = [f"{name}c" for name in sources if name not in others]
            return others | {name: (folder / "sources" / name).read_bytes() for name in names}
    return sources
