"""The website, written by its command and served as plain files under a path."""

import json
import shutil
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from bandits import Problem, cli, preset, trace
from bandits.algorithms import ALGORITHMS
from bandits.files.links import read_link, whole_query, write_link
from bandits.set_up import FormulaSpec, SetUp
from tests.browser.harness import ROOT, serve_folder
from tests.browser.test_talks import DECK
from tests.browser.watching import Stage
from tests.released.surface import IN_EACH_FAMILY

OPENING = SetUp(Problem([0.2, 0.4, 0.6, 0.3], names=["a", "<b>", "c", "d"]), horizon=2000, step=50)
LESSON = 'title = "Mine </script>"\n[[card]]\nstep = 30\ntext = "Arm {leader} leads."\n'
LOADING = 120_000  # milliseconds

# Python's own answer, from the site's files, in a worker of the test's.
PULLS = """new Promise((resolve) => {
  const { folder, archives } = JSON.parse(document.getElementById("content").textContent).python;
  const work = async ({ data: [base, folder, archives, queries] }) => {
    const { loadPyodide } = await import(`${base}${folder}/pyodide.js`);
    const { default: createPyodideModule } = await import(`${base}${folder}/pyodide.asm.js`);
    const pyodide = await loadPyodide({ indexURL: base + folder, createPyodideModule });
    for (const file of archives)
      pyodide.unpackArchive(await (await fetch(base + file)).arrayBuffer(), "zip");
    const pulls = pyodide.runPython(`import bandits.files.links as links, bandits
def pulls(query):
    set_up = links.read_link(query)
    return bandits.trace(**set_up.arguments(set_up.algorithm)).arms.tolist()
pulls`);
    postMessage(queries.map((query) => pulls(query).toJs()));
  };
  const script = new Blob([`onmessage = ${work}`], { type: "text/javascript" });
  const worker = new Worker(URL.createObjectURL(script), { type: "module" });
  worker.onmessage = ({ data }) => resolve((window.pulls = data));
  worker.postMessage([new URL(".", location).href, folder, archives, QUERIES]);
})"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("www")
    (root / "mine.toml").write_text(LESSON)
    arguments = [write_link(OPENING).query, "--to", str(root / "course"), "--lessons", str(root)]
    assert cli.main(["site", *arguments]) == 0
    for name in ("reveal.js", "reveal.css"):
        shutil.copy(ROOT / "node_modules/reveal.js/dist" / name, root)
    (root / "deck.html").write_text(DECK.replace("run.html", "course/"))
    return root


@pytest.fixture(scope="module")
def site(folder):
    with serve_folder(folder) as address:
        yield f"{address}/course/"


def expect_python(page, state="ready"):
    expect(page.locator("body")).to_have_attribute("data-python", state, timeout=LOADING)


def linked_run(page):
    set_up = read_link(page.url)
    return trace(**set_up.arguments(set_up.algorithm))


def drag_up(page, stage, arm):
    box = stage.node(arm).bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x, y - 25, steps=4)
    page.mouse.up()


def test_it_plays_at_once_and_what_is_touched_meanwhile_takes_effect(page, site):
    held = []
    page.context.route("**/pyodide.asm.wasm", lambda route: held.append(route))
    page.goto(site)
    stage = Stage(page)
    stage.check_against(trace(OPENING.problem, horizon=2000))
    stage.button("Play").click()
    stage.expect_to_pass(50)
    stage.seek(400)
    page.get_by_role("slider", name="Mean of arm <b>").fill("0.5")
    page.get_by_label("Algorithm").select_option("imed")
    expect(page.locator("#status")).to_contain_text("Loading Python")
    while not held:
        page.wait_for_timeout(100)
    held[0].continue_()
    expect_python(page)
    stage.expect_mean(1, "0.500")
    assert (stage.step, read_link(page.url).algorithm) == (400, "imed")
    stage.check_against(linked_run(page))

    stage.button("Move the peak").click()
    page.wait_for_url("**change.400=**")
    page.get_by_label("Horizon").fill("100000")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_label("Horizon")).to_have_value("2000")
    page.get_by_role("button", name="Edit the index").click()
    expect(page.locator("#formulas math")).to_be_visible()
    page.wait_for_url("**algorithm=f1**")
    expect(stage.panel("code")).to_contain_text("My IMED")
    stage.seek(1500)
    stage.check_against(linked_run(page))

    page.get_by_role("button", name="Learn").click()
    page.get_by_label("Lessons").select_option("mine")
    expect(stage.root).to_contain_text(f"Arm {trace(preset('paper')).at(30).leader + 1} leads.")


def test_from_disk_it_plays_every_lesson_and_says_what_is_missing(page, folder):
    page.goto((folder / "course/index.html").as_uri())
    stage = Stage(page)
    expect(stage.root.locator(".notice")).to_contain_text("opened from disk")
    stage.seek(2000)
    stage.check_against(trace(OPENING.problem, horizon=2000))
    page.get_by_role("button", name="Learn").click()
    page.get_by_label("Lessons").select_option("the-index")
    expect(stage.root).to_contain_text("1 of")
    stage.button("Next").click()
    expect(stage.root).to_contain_text("2 of")
    notices = (folder / "course/licences.txt").read_text(encoding="utf-8")
    assert all(name in notices for name in ("Mozilla Public", "NumPy Developers", "cloudpickle"))


@pytest.mark.extended
@pytest.mark.parametrize("broken", ["pyodide.asm.wasm", "python_stdlib.zip", "pyodide.js"])
def test_where_python_fails_it_plays_what_was_recorded(browser, site, broken):
    with browser.new_context() as context:
        context.route(f"**/{broken}", lambda route: route.fulfill(status=404, body="gone"))
        page = context.new_page()
        page.goto(f"{site}?{write_link(SetUp(seed=9)).query}")
        expect_python(page, "failed")
        stage = Stage(page)
        expect(stage.root.locator(".notice")).to_contain_text("stands in for the one in the link")
        stage.check_against(trace(OPENING.problem, horizon=2000))


@pytest.mark.extended
def test_in_a_slide_the_speaker_drags_a_mean_and_hands_the_keys_back(page, site):
    page.goto(f"{site}../deck.html#/1")
    frame = page.frame_locator("iframe")
    stage = Stage(page, frame)
    expect_python(frame)
    drag_up(page, stage, 0)
    expect(frame.locator("text[data-value=mean][data-arm='0']")).not_to_have_text("0.200")
    page.keyboard.press("Escape")
    page.keyboard.press("ArrowRight")
    page.wait_for_function("Reveal.getIndices().h === 2")


@pytest.mark.extended
def test_one_query_gives_one_picture_on_a_phone_and_in_the_dashboard(new_page, site, server):
    moved = SetUp(preset("prices"), "ts", horizon=900, seed=3, step=700, controls={"rival": "osub"})
    query = write_link(moved.edited({"change": 300, "peak": True}).with_window("ts", 200)).query
    pictures = []
    for address in (site, f"{server}/"):
        page = new_page(viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
        page.goto(f"{address}?{query}")
        stage = Stage(page)
        stage.expect_step(700)
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        pictures.append([stage.sentence.text_content(), *map(stage.values, ("estimate", "pulls"))])
    assert pictures[0] == pictures[1]


def assert_same_pulls(run_script):
    formulas = {"f1": FormulaSpec("estimate + sqrt(2 * log(t) / N) + draw / 100", "highest", "all")}
    set_ups = [
        SetUp(problem, key, horizon=600, seed=7, formulas=formulas)
        for key in (*ALGORITHMS, "f1")
        for problem in IN_EACH_FAMILY.values()
    ]
    for one in set_ups[: len(IN_EACH_FAMILY)]:
        set_ups.append(one.edited({"change": 200, "peak": True}).with_window(one.algorithm, 150))
    set_ups.append(replace(set_ups[0], hills=True))
    got = run_script(PULLS.replace("QUERIES", json.dumps([whole_query(one) for one in set_ups])))
    for one, pulls in zip(set_ups, got, strict=True):
        expected = trace(**one.arguments(one.algorithm)).arms.tolist()
        assert pulls == expected, (one.algorithm, one.problem)


@pytest.mark.extended
def test_chromium_makes_cpythons_pulls(page, site):
    page.goto(site)
    assert_same_pulls(page.evaluate)


def test_other_engines_run_the_site_and_make_cpythons_pulls(other_tab, site):
    tab = other_tab
    tab.goto(site)
    tab.wait("document.body.dataset.python === 'ready'", seconds=LOADING / 1000)
    x, y = tab.centre("g[data-arm='0'] circle")
    tab.drag((x, y), (x, y - 10), (x, y - 25))
    tab.wait(f"!location.search.includes('{write_link(OPENING).query[:16]}')")
    assert read_link(tab.evaluate("location.search")).problem.means[0] > 0.2
    tab.click("button", "Play")
    tab.wait("$('.stage').dataset.step > 52")
    tab.click("button", "Pause")
    assert tab.errors() == []

    def run_script(script):
        tab.evaluate(f"void {script}")
        return tab.wait("window.pulls", seconds=400)

    assert_same_pulls(run_script)
