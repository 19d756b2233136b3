"""The docs' examples run, and their links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

from bandits import cli
from bandits.lessons import load_lesson, tell

ROOT = Path(__file__).resolve().parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def blocks(page, language):
    pattern = rf"^```{language}\n(.*?)^```"
    return re.findall(pattern, PAGES[page].read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def commands(page):
    """Lines at a prompt, in `console` blocks."""
    return re.findall(r"^\$ unimodal-bandits (.*)", "".join(blocks(page, "console")), re.MULTILINE)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python") or commands(p)])
def test_a_pages_examples_run_in_order(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for block in blocks(page, "python"):
        exec(compile(block, page, "exec"), namespace)
    for command in commands(page):
        assert cli.main(shlex.split(command, comments=True)) == 0


def test_the_example_lesson_is_true(tmp_path):
    (example,) = blocks("lessons.md", "toml")
    (tmp_path / "example.toml").write_text(example, encoding="utf-8")
    cards = load_lesson(tmp_path / "example.toml").cards
    assert [tell(card).false_claims for card in cards] == [(), ()]


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", PAGES[page].read_text(encoding="utf-8"))
    assert [target for target in targets if not (PAGES[page].parent / target).exists()] == []
