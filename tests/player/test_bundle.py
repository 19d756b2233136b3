import subprocess

import pytest

from bandits.player import bundle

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
