"""What `site` refuses, and how it treats its folder and its cache. Nothing is downloaded here."""

import hashlib
import sys

import pytest

from bandits import InputError, cli, generate
from bandits.website import bytecode, downloads
from bandits.website.writing import write_folder


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv(downloads.CACHE_VARIABLE, str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)


def download(script):
    command = [sys.executable, "-c", f"import sys, pathlib; {script}"]
    return downloads.Download("It", "it.zip", hashlib.sha256(b"it").hexdigest(), lambda: command)


def test_a_download_is_fetched_once_and_again_if_its_copy_is_damaged():
    good = download("pathlib.Path(sys.argv[1], 'it.zip').write_bytes(b'it')")
    offline = download("sys.exit('no route to the registry')")
    cached = downloads.fetched(good)
    assert downloads.fetched(offline) == cached
    cached.write_bytes(b"i")
    with pytest.raises(InputError, match=r"(?s)not in the cache.*copy it.zip into.*no route"):
        downloads.fetched(offline)
    assert downloads.fetched(good).read_bytes() == b"it"


def test_a_download_with_another_hash_is_refused_and_not_kept():
    with pytest.raises(InputError, match="not the file that was tested"):
        downloads.fetched(download("pathlib.Path(sys.argv[1], 'it.zip').write_bytes(b'other')"))
    assert list(downloads.cache_folder().iterdir()) == []


def test_with_no_node_the_command_names_the_extra_and_sources_stay(monkeypatch, capsys):
    monkeypatch.setattr(downloads, "find_spec", lambda _: None)
    monkeypatch.setenv("PATH", "")
    assert cli.main(["site", "--to", "site"]) == 2
    assert 'pip install ".[site]"' in capsys.readouterr().err
    assert bytecode.compiled({"a.py": b"x = 1"}, {}) == {"a.py": b"x = 1"}


def test_a_site_replaces_its_own_files_and_no_others(tmp_path):
    folder = tmp_path / "site"
    write_folder(folder, {"index.html": b"old", "data/old.js": b""})
    for added in ("CNAME", "data/mine.csv"):
        (folder / added).write_text("mine")
    write_folder(folder, {"index.html": b"new", "data/new.js": b""})
    assert sorted(file.name for file in folder.glob("data/*")) == ["mine.csv", "new.js"]
    assert (folder / "index.html").read_text() == "new" and (folder / "CNAME").exists()


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("--to notes", "did not write it"),
        ("--to notes/index.html", "did not write it"),
        ("large.json --to site", "up to 200 arms"),
        ("v=1&problem=nowhere --to site", "link"),
        ("v=1&problem=paper --family gaussian --to site", "takes no --family"),
        ("--to site --lessons site", "a folder with .toml files"),
        ("--to site --lessons notes", "broken.toml"),
    ],
)
def test_bad_input_is_refused_before_anything_is_fetched(arguments, said, tmp_path, capsys):
    (tmp_path / "notes").mkdir()
    for name in ("index.html", "broken.toml"):
        (tmp_path / "notes" / name).write_text("mine")
    generate("path", 201).save("large.json")
    assert cli.main(["site", *arguments.split()]) == 2
    assert said in capsys.readouterr().err and not downloads.cache_folder().exists()
    assert (tmp_path / "notes/index.html").read_text() == "mine"
