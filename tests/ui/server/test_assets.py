"""What WebKit and a path prefix need of every script and style sheet."""

import re

from bandits.player.bundle import PACKAGE


def files_with(pattern, suffix):
    return {
        path.relative_to(PACKAGE).as_posix()
        for path in PACKAGE.rglob(f"*.{suffix}")
        if re.search(pattern, path.read_text(encoding="utf-8"), re.MULTILINE)
    }


def test_user_select_has_its_prefix():
    """Safari knows only -webkit-user-select, which must come just before."""
    assert files_with(r"^(?!.*-webkit-user-select).*\n\s*user-select:", "css") == set()


def test_no_imported_module_has_a_top_level_await():
    found = files_with(r"^(await |(export )?(const|let) [^=]+= await )", "js")
    assert found <= {"player/assets/standalone.js"}  # an exported page's one inline script


def test_no_script_takes_the_hosts_root_for_the_apps():
    pattern = r"""(fetch\(|href: |\.(src|href) = )["`]/|location\.origin \+|\$\{location\.origin"""
    assert files_with(pattern, "js") == set()
