"""Install the product as a user would, in an environment of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from packaging.requirements import Requirement

from tests.browser.harness import ROOT

SCRIPTS = "Scripts" if sys.platform == "win32" else "bin"


def output(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


def find_python(version):
    """An interpreter of this version that can make an environment, on the PATH or under pyenv."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    found = [sys.executable, shutil.which(f"python{version}")]
    found += pyenv.glob(f"versions/{version}.*/bin/python")
    ask = "import ensurepip, ssl, sys; print('%d.%d' % sys.version_info[:2])"
    for python in filter(None, found):
        if subprocess.run([python, "-c", ask], capture_output=True).stdout.split() == [
            version.encode()
        ]:
            return python
    return None


def commit_a_copy(folder):
    """A repository of the checkout as it stands, with its uncommitted changes."""
    left_out = shutil.ignore_patterns(".git", ".venv", "node_modules", "build", "__pycache__")
    shutil.copytree(ROOT, folder, ignore=left_out, dirs_exist_ok=True)
    author = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for words in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Copy"]):
        output("git", *words, cwd=folder)
    return folder


def build_wheel(source, folder):
    output(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, source)
    (wheel,) = folder.glob("*.whl")
    return wheel


def lowest_versions():
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    requirements = [Requirement(line) for line in lines if not line.startswith("#")]
    return [
        f"{requirement.name}=={limit.version}"
        for requirement in requirements
        for limit in requirement.specifier
        if limit.operator == ">=" and (not requirement.marker or requirement.marker.evaluate())
    ]


def resolve(platform, python, *flags):
    """The version of each package that an install there would get, from wheels alone."""
    command = [sys.executable, "-m", "uv", "pip", "compile", ROOT / "requirements.txt"]
    command += [f"--python-platform={platform}", f"--python-version={python}"]
    command += ["--only-binary=:all:", "--prerelease=disallow", "--no-annotate", "--no-header"]
    return dict(line.split("==") for line in output(*command, *flags).split())


class Install:
    """An environment, and beside it an empty home from which its command is run."""

    def __init__(self, folder, python, *pip_words):
        self.environment, self.home = folder / "environment", folder / "home"
        self.home.mkdir()
        self._guard = []
        output(python, "-m", "venv", self.environment)
        self.python = self.environment / SCRIPTS / "python"
        output(self.python, "-m", "pip", "install", *pip_words, cwd=self.home)
        ask = "import sysconfig; print(sysconfig.get_path('purelib'))"
        self.site_packages = Path(output(self.python, "-c", ask).strip())

    @property
    def command(self):
        return [*self._guard, self.environment / SCRIPTS / "unimodal-bandits"]

    @property
    def options(self):
        """For `subprocess`: nothing of the checkout, or of this machine's user, is within reach."""
        ours = ("PYTHON", "NUMBA_", "STREAMLIT_", "XDG_", "UNIMODAL_BANDITS_")
        kept = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        homes = dict.fromkeys(["HOME", "USERPROFILE"], str(self.home))
        # A file opened with no encoding works here, and would not on Windows.
        strict = {"PYTHONIOENCODING": "utf-8", "PYTHONWARNDEFAULTENCODING": "1"}
        return {"cwd": self.home, "env": kept | homes | strict}

    def run(self, *words):
        return output(*self.command, *words, **self.options)

    def make_read_only(self):
        """Whether it worked. Root ignores modes, unless it gives up the right to."""
        for path in [*self.environment.rglob("*"), self.environment]:
            if not path.is_symlink():
                path.chmod(path.stat().st_mode & ~0o222)
        if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("setpriv"):
            self._guard = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
        ask = f"import os; print(os.access({str(self.site_packages)!r}, os.W_OK))"
        probe = subprocess.run([*self._guard, self.python, "-c", ask], capture_output=True)
        if probe.stdout.split() != [b"False"]:
            self._guard = []
        return probe.stdout.split() == [b"False"]

    def remove(self):
        for folder, _, _ in os.walk(self.environment):
            os.chmod(folder, 0o700)
        shutil.rmtree(self.environment, ignore_errors=True)
