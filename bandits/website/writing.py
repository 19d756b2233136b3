"""The site's files, and the folder that holds them."""

import hashlib
import json
import pickle
from html import escape
from pathlib import Path
from string import Template

from bandits import glossary
from bandits.engine.results import Progress
from bandits.errors import InputError
from bandits.player import bundle
from bandits.player.standalone import SHEETS
from bandits.version import __version__
from bandits.website import limits, runtime
from bandits.website.recording import record
from bandits.website.visit import Visit
from bandits.website.worker import VISIT_FILE

LISTING = "unimodal-bandits-site.txt"  # of the files that we wrote, and so may replace

# The style sheets of each part that has a shadow tree of its own.
_PARTS = {
    "stage": SHEETS,
    "sliders": ("ui/shell/assets/sliders.css",),
    "formulas": ("ui/shell/assets/formulas.css",),
    "share": ("ui/shell/assets/address.css",),
    "notices": ("website/assets/notices.css",),
}


def site_files(visit: Visit, pyodide: Path, numpy: Path, progress: Progress) -> dict[str, bytes]:
    """By their paths in the site."""
    files = {}

    def add(content: bytes, suffix: str) -> str:
        """Named by its content, so that no browser's cache mixes two versions of a site."""
        files[name := f"data/{hashlib.sha256(content).hexdigest()[:16]}{suffix}"] = content
        return name

    def save(data: object) -> str:
        """As a script, since a page that is opened from disk cannot fetch."""
        return add(f"document.currentScript.data = {json.dumps(data)};\n".encode(), ".js")

    opening, cards, live = record(visit, save, progress)
    python, archives = runtime.python_files(pyodide, numpy, {VISIT_FILE: pickle.dumps(visit)})
    files |= {f"{runtime.FOLDER}/{name}": content for name, content in python.items()}
    content = {
        "opening": opening,
        "screens": save({"live": live, "cards": cards}),
        "lessons": list(visit.course.titles.items()),
        "terms": glossary.for_browser(),
        "styles": {part: bundle.styles(*sheets) for part, sheets in _PARTS.items()},
        "worker": add(bundle.script("website/assets/worker.js").encode(), ".js"),
        "python": {
            "folder": runtime.FOLDER,
            "archives": [add(archive, ".zip") for archive in archives],
        },
    }
    terms = (f"<dt>{escape(term.name)}<dd>{escape(term.meaning)}" for term in glossary.TERMS)
    page = Template((bundle.PACKAGE / "website/assets/page.html").read_text(encoding="utf-8"))
    text = page.substitute(
        version=__version__,
        horizon=f"{limits.MAX_SITE_HORIZON:,}",
        arms=limits.MAX_SITE_ARMS,
        glossary="\n".join(terms),
        style=bundle.styles("website/assets/site.css"),
        content=json.dumps(content).replace("<", "\\u003c"),
        script=bundle.script("website/assets/site.js"),
    )
    return files | {"licences.txt": runtime.licences(numpy), "index.html": text.encode()}


def check_folder(folder: Path) -> None:
    is_free = not folder.exists() or (folder.is_dir() and not any(folder.iterdir()))
    if not is_free and not (folder / LISTING).is_file():
        raise InputError(
            f"{folder} exists, and this command did not write it. Choose a new or empty folder."
        )


def write_folder(folder: Path, files: dict[str, bytes]) -> None:
    """Replace an earlier site. What its author has added there, such as .git, stays."""
    check_folder(folder)
    folder.mkdir(parents=True, exist_ok=True)
    listing = folder / LISTING
    earlier = set(listing.read_text("utf-8", "replace").splitlines()) if listing.exists() else set()
    # Listed first, so that the next try can clear up after one that was stopped.
    listing.write_text("\n".join(sorted(earlier | files.keys())), encoding="utf-8")
    for name, content in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
    for file in list(folder.glob("*/*")):
        if file.relative_to(folder).as_posix() in earlier - files.keys():
            file.unlink()
    listing.write_text("\n".join(sorted(files)), encoding="utf-8")
