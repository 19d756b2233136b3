"""Each way to install gives the whole product. It needs a package index, so only `.ci/installs`
runs it.

What the machine cannot provide, such as a version of Python, is reported as skipped. The rest of
that install is still checked.
"""

import csv
import io
import json
import re
import signal
import subprocess
import sys

import pypdf
import pytest
from playwright.sync_api import expect

from bandits import preset, simulate, trace
from bandits.algorithms import ALGORITHMS
from tests.browser.harness import free_port, wait_until_serving
from tests.browser.watching import COMPILING, Stage
from tests.installing import (
    Install,
    build_wheel,
    commit_a_copy,
    find_python,
    lowest_versions,
    output,
    resolve,
)

PYTHONS = {"lowest": "3.11", "git": "3.12", "read-only": "3.13"}
PAPER = preset("paper")


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return commit_a_copy(tmp_path_factory.mktemp("source"))


@pytest.fixture(
    scope="module",
    params=[pytest.param(way, marks=pytest.mark.xdist_group(way)) for way in PYTHONS],
)
def way(request):
    """Each runs on a worker of its own."""
    return request.param


@pytest.fixture(scope="module")
def install(way, source, tmp_path_factory):
    if way == "git":
        words = [f"git+{source.as_uri()}"]
    else:
        words = [build_wheel(source, tmp_path_factory.mktemp("wheel"))]
    if way == "lowest":
        words += lowest_versions()
    if way != "read-only":  # Python then compiles only the modules that are used
        words.append("--no-compile")
    python = find_python(PYTHONS[way]) or sys.executable
    install = Install(tmp_path_factory.mktemp("é and "), python, *words)
    install.is_read_only = way == "read-only" and install.make_read_only()
    yield install
    install.remove()


@pytest.fixture(scope="class")
def server(install):
    """The installed command on its first start. It must stop when asked, having logged no fault."""
    port, log = free_port(), install.home / "log.txt"
    command = [*install.command, "--no-browser", f"--port={port}"]
    with (
        log.open("w") as file,
        subprocess.Popen(command, stdout=file, stderr=file, **install.options) as process,
    ):
        try:
            wait_until_serving(address := f"http://localhost:{port}", process, log)
            yield address
            process.send_signal(signal.SIGTERM)
            assert process.wait(60) == 0 or sys.platform == "win32"
        finally:
            process.kill()
    text = log.read_text(encoding="utf-8")
    assert not re.search(r"Traceback|bandits\S*: \w+Warning", text), text


@pytest.mark.xdist_group("git")
@pytest.mark.parametrize(
    ("platform", "pythons"),
    [
        ("aarch64-apple-darwin", "3.11 3.13"),
        ("x86_64-apple-darwin", "3.11 3.13"),
        ("x86_64-pc-windows-msvc", "3.11 3.13"),
        ("aarch64-pc-windows-msvc", "3.12 3.13"),
    ],
)
def test_the_requirements_have_wheels_on_other_systems(platform, pythons, tmp_path):
    is_windows_on_arm, flags = platform == "aarch64-pc-windows-msvc", []
    if is_windows_on_arm:  # Streamlit's pyarrow has no wheel there, as docs/serving.md says
        (tmp_path / "override.txt").write_text('pyarrow; sys_platform != "win32"')
        flags = [f"--override={tmp_path / 'override.txt'}"]
    for python in pythons.split():
        versions = resolve(platform, python, *flags)
        assert versions["numba"].startswith("0.62.") == (platform == "x86_64-apple-darwin")
        assert ("vl-convert-python" in versions) != is_windows_on_arm


def test_the_conditions_are_those_meant(install, way):
    version = output(install.python, "--version").split()[1]
    if not version.startswith(f"{PYTHONS[way]}."):
        pytest.skip(f"NOT CHECKED: this machine has no Python {PYTHONS[way]}; {version} stood in")
    if way == "read-only" and not install.is_read_only:
        pytest.skip("NOT CHECKED: this machine cannot make a folder read-only")
    output(install.python, "-m", "pip", "check")


def test_all_of_bandits_and_nothing_else_lands_in_site_packages(install, source):
    (details,) = install.site_packages.glob("unimodal_bandits-*.dist-info")
    with (details / "RECORD").open(encoding="utf-8", newline="") as record:
        files = {row[0] for row in csv.reader(record)}
    assert {name.split("/")[0] for name in files} == {"bandits", details.name, ".."}
    assert all("unimodal-bandits" in name for name in files if name.startswith(".."))

    def tracked(*paths):
        return output("git", "ls-files", *paths, cwd=source).splitlines()

    site = [f"bandits/site/{name}" for name in tracked("pages", "dashboard.py", ".streamlit")]
    assert {*tracked("bandits"), *site} <= files


class TestTheDashboard:
    """One server, which then stops, so as not to compile what the other commands do."""

    def test_a_run_plays_in_our_theme(self, page, server):
        page.goto(server)
        stage = Stage(page)
        stage.button("Play").click()
        stage.expect_to_pass(2)
        stage.button("Pause").click()
        stage.seek(5000)
        stage.check_against(trace(PAPER, horizon=10_000))
        expect(page.locator("[data-figure][data-drawn]").first).to_be_attached()
        expect(page.get_by_test_id("stApp")).to_have_css("color", "rgb(27, 34, 48)")

    @pytest.mark.parametrize(
        ("name", "sign"),
        [
            ("draw", ".editor[data-arms='9']"),
            ("sweep", "[data-figure][data-drawn]"),
            ("theory", "[data-figure][data-drawn]"),
            ("learn", ".stage .lesson p"),
        ],
    )
    def test_a_page_opens(self, page, server, name, sign):
        page.goto(f"{server}/{name}")
        expect(page.locator(sign).first).to_be_visible(timeout=COMPILING)
        expect(page.get_by_test_id("stAlertContentError")).to_have_count(0)

    def test_a_comparison_exports_as_pdf(self, page, server):
        page.goto(f"{server}/compare")
        expect(page.locator("[data-work=done]")).to_be_visible(timeout=COMPILING)
        figure = page.locator("figure[data-key=regret]")
        figure.get_by_role("button", name="Export").click()
        with page.expect_download() as download:
            figure.get_by_role("button", name="PDF").click()
        pdf = pypdf.PdfReader(io.BytesIO(download.value.path().read_bytes()))
        assert "IMED-UB" in pdf.pages[0].extract_text()


def test_the_other_commands_give_the_checkouts_numbers(install):
    PAPER.save(install.home / "paper.graphml")
    facts = json.loads(install.run("check", "paper.graphml", "--json"))
    assert facts["lower_bound_constant"] == pytest.approx(14.281416299)

    flags = [f"--algorithm={name}" for name in ALGORITHMS]
    for result in json.loads(install.run("run", "paper", "--runs=5", "--json", *flags))["results"]:
        ours = simulate(PAPER, result["algorithm"], runs=5)
        assert result["final_regrets"] == ours.regret[:, -1].tolist(), result["algorithm"]
    assert "leaping" in install.run("run", "paper", "--leap", "--horizon=1e12", "--runs=2")

    install.run("export", "paper", "--to", "run.html")
    assert "Step forward" in (install.home / "run.html").read_text(encoding="utf-8")
