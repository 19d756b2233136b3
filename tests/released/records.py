"""One JSON record a release, made by that release's own code. It omits what an earlier one has."""

import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent
RECORDS = {path.stem: json.loads(path.read_text("utf-8")) for path in sorted(FOLDER.glob("*.json"))}


def cases(section):
    """Run a test on each `case` of this section in every record, with its `released` value."""
    found = [
        pytest.param(case, value, id=f"{release} {case[:60]}")
        for release, record in RECORDS.items()
        for case, value in record.get(section, {}).items()
    ]
    assert found
    return pytest.mark.parametrize(("case", "released"), found)
