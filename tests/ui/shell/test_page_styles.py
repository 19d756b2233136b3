import re

import pytest

from bandits.player.bundle import PACKAGE

SHEETS = [*PACKAGE.glob("ui/*/assets/page.css"), PACKAGE / "ui/shell/assets/batch_controls.css"]


@pytest.mark.parametrize("sheet", SHEETS, ids=lambda sheet: f"{sheet.parts[-3]}/{sheet.name}")
def test_no_rule_of_a_page_reaches_down_from_has(sheet):
    """Such a rule restyles the whole page whenever Plotly measures a label."""
    assert not re.findall(r":has\([^)]*\)\s+[^\s{].*", sheet.read_text())
