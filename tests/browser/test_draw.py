"""The Draw page, by mouse, finger and keyboard."""

import math

import pytest
from playwright.sync_api import expect

from bandits import Problem, preset
from bandits.files.links import read_link
from bandits.presets import GALLERY
from tests.browser.drawing import Drawing, dense_hill

pytestmark = pytest.mark.charts(False)

PAPER = preset("paper").means.tolist()


@pytest.fixture
def drawing(page, server):
    return Drawing(page, server)


def constant(best, *neighbours):
    """c(ν) for Bernoulli means, by the textbook formula."""

    def kl(p, q):
        return p * math.log(p / q) + (1 - p) * math.log((1 - p) / (1 - q))

    return f"c(ν) = {sum((best - mean) / kl(mean, best) for mean in neighbours):.4g}"


def test_the_mouse_adds_moves_renames_joins_unjoins_and_deletes(page, drawing):
    drawing.press("Clear")
    expect(drawing.verdict).to_contain_text("Nothing drawn yet")
    page.mouse.click(*drawing.spot(0.2, 0.3))
    page.mouse.click(*drawing.spot(0.5, 0.6))
    assert drawing.marked("cut off") == ["2"]
    drawing.join("1", "2")
    drawing.drag(drawing.handle("2", "join"), drawing.spot(0.8, 0.3))
    assert drawing.column("neighbours") == ["2", "1, 3", "2"]
    expect(drawing.verdict).to_contain_text(constant(0.5, 0.45))

    x, y = drawing.handle("2", "mean")
    drawing.drag((x, y), (x, y - 60))
    assert drawing.means() == [0.5, 0.7, 0.4]
    expect(drawing.verdict).to_contain_text(constant(0.7, 0.5, 0.4))

    drawing.drag(drawing.arm("3"), drawing.spot(0.8, 0.75))
    drawing.settle()
    assert drawing.arm("3") == pytest.approx(drawing.spot(0.8, 0.75), abs=1)
    page.mouse.dblclick(*drawing.arm("3"))
    page.keyboard.type("far\n")
    assert drawing.column("neighbours") == ["2", "1, far", "2"]

    page.mouse.click(
        *((a + b) / 2 for a, b in zip(drawing.arm("1"), drawing.arm("2"), strict=True))
    )
    assert drawing.marked("cut off") == ["1"]
    page.mouse.click(*drawing.arm("1"))
    drawing.press("Delete")
    assert drawing.column("name") == ["2", "far"]

    for _ in range(4):
        drawing.press("Undo")
    assert (drawing.column("name"), drawing.means()) == (["1", "2", "3"], [0.5, 0.7, 0.4])
    drawing.press("Undo")
    assert drawing.means() == [0.5, 0.45, 0.4]
    drawing.press("Redo")
    assert drawing.means() == [0.5, 0.7, 0.4]


@pytest.fixture
def phone(new_page, server):
    size = {"width": 390, "height": 844}
    return Drawing(new_page(viewport=size, has_touch=True, is_mobile=True), server)


@pytest.mark.extended
def test_a_finger_draws_joins_and_pinches(phone):
    page = phone.page
    phone.press("Clear")
    page.touchscreen.tap(*phone.spot(0.3, 0.4))
    page.touchscreen.tap(*phone.spot(0.7, 0.6))
    phone.settle()
    page.touchscreen.tap(*phone.arm("1"))
    phone.swipe([phone.centre(page.locator('[data-handle="join"] circle'))], [phone.arm("2")])
    assert phone.column("neighbours") == ["2", "1"]
    apart = math.dist(phone.arm("1"), phone.arm("2"))
    phone.swipe(*([phone.spot(0.5 - d, 0.9), phone.spot(0.5 + d, 0.9)] for d in (0.2, 0.1)))
    assert phone.column("name") == ["1", "2"]
    assert math.dist(phone.arm("1"), phone.arm("2")) == pytest.approx(apart / 2, rel=0.05)


@pytest.mark.extended
def test_a_swipe_scrolls_the_page_unless_it_starts_on_the_selected_arm(phone):
    page = phone.page
    main = page.get_by_test_id("stMain")

    def swipe_up_the_bar():
        x, y = phone.arm("5")
        phone.swipe(*([(x, y - 50 - step)] for step in range(0, 61, 20)))

    page.touchscreen.tap(*phone.arm("5"))
    swipe_up_the_bar()
    raised = phone.means()
    assert raised[4] > PAPER[4] and main.evaluate("main => main.scrollTop") == 0
    page.touchscreen.tap(*phone.arm("1"))
    swipe_up_the_bar()
    page.wait_for_function("main => main.scrollTop > 0", arg=main.element_handle())
    assert phone.means() == raised


@pytest.mark.parametrize(
    ("width", "height"), [(390, 844), pytest.param(844, 390, marks=pytest.mark.extended)]
)
def test_a_phone_shows_the_labels_and_has_room_for_a_finger(new_page, server, width, height):
    size = {"width": width, "height": height}
    phone = Drawing(new_page(viewport=size, has_touch=True, is_mobile=True), server)
    phone.page.touchscreen.tap(*phone.arm("5"))
    expect(phone.root.locator(".arm .name")).to_have_text(list("123456789"))
    slider = phone.root.get_by_label("Slide the mean")
    expect(slider).to_be_visible()
    assert slider.bounding_box()["width"] > 120
    boxes = phone.root.locator("button:visible, input:visible:not([type=checkbox])").evaluate_all(
        "parts => parts.map(part => part.getBoundingClientRect().toJSON())"
    )
    frame = phone.root.bounding_box()
    assert min(min(box["width"], box["height"]) for box in boxes) >= 44
    assert max(box["right"] for box in boxes) <= frame["x"] + frame["width"] <= width
    assert phone.root.locator(".board").bounding_box()["height"] <= height - 46  # the header


def test_webkit_draws_joins_and_types(server, webkit_tab):
    tab = webkit_tab
    tab.goto(f"{server}/draw")
    tab.click("button", "Clear")
    tab.wait("$('.verdict[data-state=empty]')")
    x, y = tab.centre(".surface")
    tab.drag((x - 100, y))
    tab.click('.arm[data-arm="1"] circle')
    tab.drag(tab.centre('[data-handle="join"] circle'), (x, y + 30), (x + 100, y + 60))
    tab.wait("$('.constant').textContent.startsWith('c(ν)') && $$('.arm').length === 2")
    tab.click("td input", "Mean of arm 2")
    tab.press(*"0.2", "Enter")
    tab.wait(f"$('.constant').textContent === '{constant(0.5, 0.2)}'")
    assert tab.evaluate("getComputedStyle($('.surface')).webkitUserSelect") == "none"
    assert tab.errors() == []


def test_the_keyboard_does_the_same_in_the_table(page, drawing):
    drawing.press("Clear")
    drawing.root.get_by_role("button", name="Add an arm").focus()
    for mean in ("0.2", "60%", "0,3"):
        page.keyboard.type(f"\n{mean}\n")
    assert drawing.means() == [0.2, 0.6, 0.3]
    drawing.cell("Name", "3").focus()
    page.keyboard.type("a, b")
    for keys in ("Tab", "Tab", "End"):
        page.keyboard.press(keys)
    page.keyboard.type(", 1\n")
    assert drawing.column("neighbours") == ['2, "a, b"', '1, "a, b"', "1, 2"]
    drawing.type("Neighbours", "1", '"a, b"')
    assert drawing.column("neighbours") == ['"a, b"', '"a, b"', "1, 2"]

    before = drawing.arm("2")
    for keys in ("Escape", "ArrowUp", "+"):
        page.keyboard.press(keys)
    assert drawing.means()[1] > 0.6
    assert drawing.arm("2")[1] < before[1]
    page.keyboard.press("Delete")
    assert drawing.column("name") == ["1", "a, b"]
    page.keyboard.press("Control+z")
    assert drawing.column("name") == ["1", "2", "a, b"]


def test_bad_typing_is_explained_and_kept_and_names_stay_text(page, drawing):
    for column, text, message in (
        ("Name", "3", "There is already an arm “3”."),
        ("Mean", "high", "must be a number such as 0.25, not “high”"),
        ("Neighbours", "1, 77", "There is no arm “77”."),
    ):
        drawing.type(column, "2", text)
        expect(drawing.root.get_by_role("alert")).to_contain_text(message)
        expect(drawing.cell(column, "2")).to_have_value(text)
        page.keyboard.press("Escape")
    assert drawing.means() == PAPER
    drawing.type("Name", "5", "<b>x</b>")
    expect(drawing.verdict).to_contain_text("arm <b>x</b> is best")
    expect(drawing.root.locator('.arm[data-mark="best"] .name')).to_have_text("<b>x</b>")


@pytest.fixture
def link(page):
    """While it is not open, what the browser sends is held back."""
    held = []
    link = {"open": True, "held": held}

    def connect(client):
        link["server"] = client.connect_to_server()
        client.on_message(
            lambda data: link["server"].send(data) if link["open"] else held.append(data)
        )

    page.route_web_socket("**/_stcore/stream", connect)
    return link


@pytest.mark.extended
def test_edits_outlive_a_slow_link_that_drops_messages(page, server, link):
    drawing, held = Drawing(page, server), link["held"]
    link["open"] = False
    for arm in "1234":
        drawing.type("Mean", arm, f"0.0{arm}")
    link["server"].send(held[0])  # the answer knows of the first edit alone
    expect(drawing.root.get_by_role("button", name="Undo")).to_have_attribute(
        "title", "Undo: set the mean of arm 1"
    )
    expect(drawing.root.locator('.arm[data-arm="4"] .mean')).to_have_text("0.04")
    link["open"] = True
    assert drawing.means() == [0.01, 0.02, 0.03, 0.04, *PAPER[4:]]
    for _ in range(4):
        page.keyboard.press("Control+z")
    assert drawing.means() == PAPER


@pytest.mark.extended
def test_an_edit_sent_before_the_side_bar_caught_up_keeps_the_drawing(page, server, link):
    drawing = Drawing(page, server)
    for names in ("12", "34"):  # from the preset, and then from one's own problem
        link["open"] = False
        sent = []
        for name in names:
            drawing.root.get_by_role("button", name=f"Delete arm {name}").click()
            drawing.painted()
            sent.append(link["held"][-1])  # with the side bar's values from before them all
        for name, message in zip(names, sent, strict=True):
            link["server"].send(message)
            expect(drawing.root.get_by_role("button", name="Undo")).to_have_attribute(
                "title", f"Undo: delete arm {name}"
            )
        link["open"] = True
    assert drawing.column("name") == list("56789")


@pytest.mark.extended
def test_a_burst_of_clicks_never_jumps_back(page, drawing):
    drawing.press("Clear")
    drawing.root.evaluate("""root => {
        window.counts = [];
        const note = () => counts.push(+root.dataset.arms);
        new MutationObserver(note).observe(root, {attributes: true});
    }""")
    for number in range(24):
        page.mouse.click(*drawing.spot(0.1 + number % 6 * 0.16, 0.2 + number // 6 * 0.2))
    assert drawing.column("name") == [str(arm) for arm in range(1, 25)]
    counts = page.evaluate("counts")
    assert counts == sorted(counts)


def test_the_trap_is_explained_repaired_and_all_of_it_undone(page, drawing):
    drawing.tab("Gallery")
    expect(page.locator("button.card .picture")).to_have_count(len(GALLERY))
    drawing.choose("Two-peaked trap", 9)
    expect(drawing.verdict).to_contain_text("Arm 3 is a false peak")
    assert drawing.marked("false peak") == ["3"]
    drawing.press("Repair")
    means = drawing.means()
    assert means[:8] == sorted(set(means[:8]))
    expect(drawing.verdict).to_contain_text(constant(0.7, means[6], means[8]))
    expect(drawing.verdict).to_contain_text(f"Arm 3: 0.6 → {means[2]}")
    expect(drawing.surface).to_contain_text("was 0.60")
    drawing.press("Undo these changes")
    assert drawing.means() == preset("trap").means.tolist()
    drawing.press("Undo")
    assert drawing.means() == PAPER


@pytest.mark.extended
def test_the_generator_starts_in_the_middle_and_a_click_moves_the_peak(page, drawing):
    drawing.tab("Generate")
    peak = page.get_by_role("slider", name="Peak, the best arm")
    expect(peak).to_have_value("25")
    page.locator(".preview .picture").click(position={"x": 5, "y": 5})
    expect(peak).to_have_value("1")
    page.get_by_role("button", name="Use this problem").click()
    expect(drawing.verdict).to_contain_text("arm 1 is best")
    assert drawing.means()[::48] == [0.9, 0.1]


def test_the_canvas_follows_a_side_bar_slider_while_it_is_held(page, drawing):
    slider = page.get_by_test_id("stSidebar").get_by_role("slider").first
    slider.hover()
    page.mouse.down()
    held = float(slider.input_value())
    expect(drawing.root.locator('.arm[data-arm="1"] .mean')).to_have_text(f"{held:.2f}")
    page.mouse.up()
    expect(drawing.verdict).to_contain_text("Arm 5 is a false peak")
    drawing.press("Undo")
    assert drawing.means() == PAPER


def test_arrows_point_uphill_and_a_large_screen_has_large_letters_and_clear_tags(page, drawing):
    heads = drawing.root.locator(".arrows").evaluate_all("""paths => paths
        .flatMap(path => path.getAttribute("d").split("M").slice(1))
        .map(head => head.split("L").map(parseFloat)).sort((a, b) => a[0] - b[0])""")
    assert [tip > wing for tip, wing, *_ in heads] == [True] * 4 + [False] * 4

    name = drawing.root.locator(".arm .name").first
    small = name.bounding_box()["height"]
    page.set_viewport_size({"width": 1920, "height": 1080})
    drawing.choose("Grid, 5 × 5", 25)
    assert name.bounding_box()["height"] > 1.15 * small
    [best] = drawing.marked("best")
    page.mouse.click(*drawing.arm(best))
    drawing.painted()
    ring, tag = (drawing.root.locator(part).bounding_box() for part in (".ring.selected", ".tag"))
    assert tag["y"] + tag["height"] <= ring["y"]


@pytest.mark.extended
def test_five_thousand_arms_can_be_found_edited_and_repaired(page, drawing):
    drawing.generate("Grid", 5000)
    drawing.root.get_by_label("Find an arm").fill("4321")
    drawing.type("Mean", "4321", "0.89")
    expect(drawing.verdict).to_contain_text("Arm 4321 is a false peak")
    drawing.press("Repair")
    expect(drawing.verdict).to_contain_text("The repair made 1 change")
    assert drawing.root.locator("*").count() < 1500


@pytest.mark.extended
def test_fifty_thousand_edges_can_be_opened_edited_and_saved(page, drawing, tmp_path):
    dense_hill().save(tmp_path / "dense.json")
    drawing.open(tmp_path / "dense.json")
    expect(drawing.verdict).to_contain_text("arm 1001 is best")
    drawing.root.get_by_label("Find an arm").fill("1500")
    drawing.type("Neighbours", "1500", "1, 2")
    expect(drawing.verdict).to_contain_text("Arm 1500 is a false peak")
    drawing.tab("Open and save")
    with page.expect_download() as saving:
        page.get_by_role("button", name="Save as JSON").click()
    saving.value.save_as(tmp_path / "saved.json")
    saved = Problem.load(tmp_path / "saved.json")
    assert (len(saved.edges), list(saved.neighbours[1499])) == (50_000 - 50 + 2, [0, 1])


@pytest.mark.extended
def test_a_dense_graph_has_arrows_for_the_best_arm_and_the_one_pointed_at(page, drawing):
    def heads(kind):
        return drawing.root.locator(f".arrows.{kind}").get_attribute("d").count("M")

    drawing.generate("Complete", 12)
    page.mouse.move(*drawing.arm("2"))
    drawing.painted()
    # Arm 2 is level with arm 12, so that edge has no arrow.
    assert (heads("sloped"), heads("counted"), heads("pointed")) == (0, 11, 10)


@pytest.mark.extended
def test_each_download_comes_back_as_the_problem_drawn(page, drawing, tmp_path):
    names = ["<b>x</b>", "**x**", "$x$", "=1+1", "北京"]
    for arm, name in enumerate(names, 1):
        drawing.type("Name", arm, name)
    assert drawing.column("name")[:5] == names
    assert drawing.root.locator(".arm .name").all_text_contents()[:5] == names
    drawing.type("Mean", "北京", "7")
    expect(drawing.verdict).to_contain_text("Arm 北京 has mean 7")
    drawing.tab("Open and save")
    expect(page.get_by_text("these hold the last problem that could")).to_be_visible()
    for kind in ("JSON", "GraphML", "CSV"):
        with page.expect_download() as saving:
            page.get_by_role("button", name=f"Save as {kind}").click()
        path = tmp_path / saving.value.suggested_filename
        saving.value.save_as(path)
        back = Problem.load(path)
        assert (list(back.names[:5]), back.means.tolist()) == (names, PAPER)
        assert back.edges == preset("paper").edges


def test_a_shop_is_edited_repaired_saved_and_made_plain(page, drawing, tmp_path):
    drawing.choose("Setting a price", 7)
    expect(drawing.verdict).to_contain_text("c(ν) = €85.03")
    drawing.type("Chance", "€4", "120%")
    expect(drawing.root.get_by_role("alert")).to_contain_text("chance of arm “€4” must be from 0")
    page.keyboard.press("Escape")
    drawing.cell("Payoff", "€14").fill("€15")
    page.keyboard.press("Tab")
    page.keyboard.type("14%\n")
    expect(drawing.verdict).to_contain_text("Arm €15 is a false peak")
    drawing.press("Repair")
    expect(drawing.verdict).to_contain_text("chance")
    x, y = drawing.handle("€2", "mean")
    drawing.drag((x, y), (x, y - 200))
    assert drawing.column("chance")[0] == "1"
    drawing.root.get_by_label("Unit").fill("$")
    page.keyboard.press("Enter")
    expect(drawing.verdict).to_contain_text("arm $6 is best")

    drawing.tab("Open and save")
    with page.expect_download() as saving:
        page.get_by_role("button", name="Save as CSV").click()
    saving.value.save_as(tmp_path / "shop.csv")
    saved = Problem.load(tmp_path / "shop.csv")
    assert (saved.payoffs[-1], saved.chances[0], saved.unit, saved.is_unimodal) == (
        15,
        1,
        "$",
        True,
    )
    drawing.tab("Canvas")
    drawing.root.get_by_label("Arms have payoffs").uncheck()
    assert drawing.column("mean")[:3] == ["0.1333", "0.2", "0.24"]
    drawing.press("Undo")
    expect(drawing.root.get_by_label("Arms have payoffs")).to_be_checked()


def test_an_unfinished_drawing_survives_a_reload(page, drawing):
    page.mouse.click(*drawing.spot(0.9, 0.2))
    drawing.type("Mean", "5", "7")
    drawing.type("Name", "1", "first")
    expect(drawing.verdict).to_contain_text("Arm 5 has mean 7")
    before = drawing.column("name"), drawing.means()
    page.wait_for_url(lambda url: len(read_link(url).problem.names) == 10)
    for _ in range(2):
        page.reload()
        expect(drawing.verdict).to_contain_text("Arm 5 has mean 7")
        assert (drawing.column("name"), drawing.means()) == before
    drawing.press("Undo")
    assert drawing.means()[:9] == PAPER


@pytest.mark.extended
def test_an_empty_drawing_breaks_no_page_and_is_still_there(page, drawing):
    drawing.press("Clear")
    page.get_by_role("link", name="Live").click()
    expect(page.locator("[data-step]")).to_be_visible()
    page.get_by_role("link", name="Draw").click()
    expect(drawing.verdict).to_contain_text("Nothing drawn yet")
    drawing.press("Undo")
    assert drawing.means() == PAPER
