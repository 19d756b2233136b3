"""Imports point one way."""

import ast
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
# A part may import those before it. A module of the package that is not listed is in the core.
FLOW = ["algorithms", "engine", "set_up", "options", "theory", "experiments", "files", "charts"]
FLOW += ["player", "game", "stage", "forms", "lessons", "website", "ui", "cli"]
# The public methods that reach forward, each with an import inside its body.
REACHES = {
    ("bandits/problem/model.py", "bandits.files"),
    ("bandits/engine/trace.py", "bandits.player"),
    ("bandits/experiments/comparison.py", "bandits.charts"),
    ("bandits/experiments/published.py", "bandits.charts"),
    ("bandits/experiments/sweeps.py", "bandits.charts"),
}
SOURCES = sorted(set((ROOT / "bandits").rglob("*.py")) - set((ROOT / "bandits").glob("__*.py")))


def imported(nodes):
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def rank(part):
    return FLOW.index(part) if part in FLOW else -1


def test_no_import_runs_against_the_flow():
    faults = []
    for path in SOURCES:
        file, tree = path.relative_to(ROOT), ast.parse(path.read_text(encoding="utf-8"))
        own = file.parts[1].removesuffix(".py")
        for name in imported(ast.walk(tree)):
            package, part, *_ = [*name.split("."), ""]
            is_reach = (file.as_posix(), f"{package}.{part}") in REACHES
            if is_reach and name not in imported(tree.body):
                continue
            if (package == "bandits" and rank(part) > rank(own)) or (
                package == "streamlit" and own != "ui"
            ):
                faults.append(f"{file}: {name}")
    assert faults == []


@pytest.mark.parametrize("module", ["bandits", "bandits.theory", "bandits.cli.run"])
def test_the_library_loads_neither_streamlit_nor_plotly(module):
    script = f"import sys, {module}; print({{'streamlit', 'plotly'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).strip() == b"set()"


def test_no_two_classes_share_a_name():
    names = Counter(
        node.name
        for path in SOURCES
        for node in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(node, ast.ClassDef)
    )
    for path in (ROOT / "bandits").rglob("*.js"):
        names.update(re.findall(r"^(?:export )?class (\w+)", path.read_text("utf-8"), re.MULTILINE))
    assert [name for name, count in names.items() if count > 1] == []
