"""The Python that the site runs: Pyodide, NumPy, this package, and their licences."""

import io
import tarfile
import zipfile
from importlib import import_module, metadata
from pathlib import Path, PurePosixPath

from bandits.player.bundle import PACKAGE
from bandits.website.bytecode import compiled
from bandits.website.downloads import NUMPY_VERSION, PYODIDE_VERSION

FOLDER = f"pyodide-{PYODIDE_VERSION}"

# Older web servers do not send .mjs as JavaScript, and a browser then refuses it.
_PYODIDE_FILES = {
    "pyodide.mjs": "pyodide.js",
    "pyodide.asm.mjs": "pyodide.asm.js",
    **{name: name for name in ("pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json")},
}
_UNUSED_IN_NUMPY = {"tests", "testing", "f2py", "_pyinstaller", "_examples", "fft", "polynomial"}
_UNUSED_IN_PACKAGE = {"ui", "cli", "site", "game"}
_LIBRARIES = ("cachetools", "cloudpickle")


def python_files(
    pyodide: Path, numpy: Path, data: dict[str, bytes]
) -> tuple[dict[str, bytes], list[bytes]]:
    """Pyodide's files by their names, and what it unpacks: NumPy, and this package with `data`."""
    files = {}
    with tarfile.open(pyodide) as archive:
        for member in archive:
            name = _PYODIDE_FILES.get(member.name.removeprefix("package/"))
            if name and (content := archive.extractfile(member)):
                files[name] = content.read()
    with zipfile.ZipFile(numpy) as wheel:
        sources = {
            name: wheel.read(name) for name in wheel.namelist() if _runs(PurePosixPath(name))
        }
    modules = compiled(sources | _package_files(), files)
    # Apart, so that a browser keeps NumPy when the site is written again.
    numpys = {name: modules.pop(name) for name in sorted(modules) if name.startswith("numpy")}
    return files, [_zipped(numpys), _zipped(dict(sorted(modules.items())) | data)]


def _runs(path: PurePosixPath) -> bool:
    return path.suffix in (".py", ".so") and _UNUSED_IN_NUMPY.isdisjoint(path.parts)


def _package_files() -> dict[str, bytes]:
    """This package, less its pages and commands, and the pure Python that it imports."""
    folders = [PACKAGE, *(Path(import_module(name).__path__[0]) for name in _LIBRARIES)]
    return {
        file.relative_to(folder.parent).as_posix(): file.read_bytes()
        for folder in folders
        for file in sorted(folder.rglob("*.py"))
        if file.relative_to(folder).parts[0] not in _UNUSED_IN_PACKAGE
    }


def _zipped(files: dict[str, bytes]) -> bytes:
    """With no dates, so that the same files give the same bytes."""
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def licences(numpy: Path) -> bytes:
    texts = [(PACKAGE / "website/assets/licences.txt").read_text(encoding="utf-8")]

    def add(title: str, text: str) -> None:
        texts.append(f"{'=' * 79}\n{title}\n{'=' * 79}\n\n{text}")

    with zipfile.ZipFile(numpy) as wheel:
        for name in wheel.namelist():
            if (part := name.partition(".dist-info/licenses/")[2]) and not part.endswith("/"):
                add(f"NumPy {NUMPY_VERSION}: {part}", wheel.read(name).decode())
    for library in _LIBRARIES:
        for file in metadata.files(library) or ():
            if file.name.startswith("LICENSE"):
                add(f"{library} {metadata.version(library)}", file.read_text(encoding="utf-8"))
    return "\n\n".join(texts).encode()
