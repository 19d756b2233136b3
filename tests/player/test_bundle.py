import re
import subprocess

import pytest

from bandits.charts.palette import THEMED
from bandits.player import bundle
from bandits.player.standalone import SHEETS

ENTRIES = [
    path.relative_to(bundle.PACKAGE).as_posix()
    for path in sorted(bundle.PACKAGE.rglob("*.js"))
    if "export default" in path.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("entry", ENTRIES)
def test_a_joined_script_is_valid_javascript(entry):
    command = ["node", "--check", "--input-type=module"]
    check = subprocess.run(command, input=bundle.script(entry).encode(), capture_output=True)
    assert check.returncode == 0, check.stderr


def test_a_type_cast_at_the_start_of_a_line_keeps_the_code_after_it(tmp_path, monkeypatch):
    code = "f(\n  /** @type {any} */ (window),\n);\n"
    (tmp_path / "cast.js").write_text(f"/**\n * One.\n */\n{code}/** Two. */\ng();\n")
    monkeypatch.setattr(bundle, "PACKAGE", tmp_path)
    assert bundle.script("cast.js") == f"{code}g();\n"


def test_a_module_can_import_a_components_entry(tmp_path, monkeypatch):
    (tmp_path / "part.js").write_text(
        "export const a = 2;\nexport default function () { return a; }\n"
    )
    (tmp_path / "page.js").write_text(
        'import { default as part } from "./part.js";\nconsole.log(part());\n'
    )
    monkeypatch.setattr(bundle, "PACKAGE", tmp_path)
    assert subprocess.check_output(["node"], input=bundle.script("page.js").encode()) == b"2\n"


def test_every_colour_has_a_value_in_a_browser_without_light_dark():
    css = re.sub(r"@supports \(color: light-dark.*", "", bundle.styles(*SHEETS))
    assert "light-dark" not in css
    light, dark = css.split("@media (prefers-color-scheme: dark)")
    for name, (by_day, by_night) in THEMED.items():
        assert f"--{name}: {by_day};" in light and f"--{name}: {by_night};" in dark
