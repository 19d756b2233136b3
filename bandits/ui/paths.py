"""Where dashboard.py, pages/ and .streamlit/ are: beside the package, or in it once installed."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
SITE = _PACKAGE / "site" if (_PACKAGE / "site").is_dir() else _PACKAGE.parent
