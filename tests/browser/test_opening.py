"""The Open panel on Draw."""

import re

import pytest
from playwright.sync_api import expect

from bandits import Problem, preset
from bandits.files.links import read_link
from tests.browser.drawing import Drawing
from tests.files.samples import DATA, DOSES, TOWN, bare_workbook, workbook

pytestmark = pytest.mark.charts(False)


class Opening(Drawing):
    def __init__(self, page, server):
        super().__init__(page, server)
        self.preview = page.locator(".opening").get_by_role("region", name="What was read")
        self.fault = page.locator(".opening .fault")
        self.button = page.get_by_role("button", name="Use this problem")
        self.table = page.locator(".opening").get_by_role("region", name="Your table")
        self.tab("Open and save")

    def paste(self, text):
        self.page.get_by_label("Paste or type").fill(text)

    def upload(self, name, content=None):
        file = {"name": name, "mimeType": "", "buffer": content or (DATA / name).read_bytes()}
        self.page.locator("input[type=file]").set_input_files(file)

    def answer(self, question, choice):
        self.page.get_by_role("combobox", name=question).click()
        self.page.get_by_role("option", name=choice).click()

    def pick(self, question, choice):
        self.page.get_by_role("radiogroup", name=question).get_by_text(choice).click()

    def menu(self, label):
        return self.page.locator(".opening").get_by_label(label, exact=True)

    def click(self, name):
        self.page.get_by_role("button", name=name).click()

    def use(self, arms):
        self.button.click()
        expect(self.root).to_have_attribute("data-arms", str(arms))
        self.settle()
        expect(self.page).to_have_url(re.compile("graph=(?!.*tab=)"))
        return read_link(self.page.url).problem


@pytest.fixture
def opening(page, server):
    return Opening(page, server)


def test_pasted_text_is_put_right_previewed_used_and_undone(opening):
    opening.paste("arm,mean,neighbours\na,0.2,b\nb,0.5,<i>c</i>")
    expect(opening.fault).to_have_text("Row 3 names “<i>c</i>”, which is no arm.")
    expect(opening.table).to_contain_text("<i>c</i>")
    expect(opening.button).to_be_disabled()
    opening.page.get_by_label("Paste or type").press_sequentially("\n<i>c</i>,0.3,")
    expect(opening.preview).to_contain_text("3 arms, 2 edges")

    opening.paste((DATA / "doses-pasted.txt").read_text())
    expect(opening.preview).to_contain_text("6 arms, 5 edges, Bernoulli rewards")
    expect(opening.preview).to_contain_text("peak at 80 mg. c(ν) = 9.799")
    expect(opening.preview).to_contain_text("Every mean is from 0 to 1, so it is Bernoulli")
    expect(opening.button).to_be_in_viewport(ratio=1)
    assert read_link(opening.page.url).problem == preset("paper")
    assert opening.use(6) == DOSES
    opening.press("Undo")
    assert opening.means() == preset("paper").means.tolist()

    opening.tab("Open and save")
    opening.paste("page,conversions,visitors\na,30,1000\nb,2,70\nc,50,1000\nd,40,1000")
    expect(opening.preview.locator("td.observations")).to_have_text(["1,000", "70", *["1,000"] * 2])
    opening.click("Repair and use it")
    expect(opening.verdict).to_contain_text("The repair made 1 change")
    expect(opening.verdict).to_contain_text("Unimodal, and arm c is best")
    opening.press("Undo")
    assert opening.column("mean") == ["0.03", "0.02857", "0.05", "0.04"]


def test_roles_are_shown_doubted_and_set_also_on_a_phone(opening):
    page = opening.page
    opening.upload("odd.csv", b"arm,score,visitors\na,about 4,10\nb,**5** or 6,20\nc,3 to 4,30")
    expect(opening.table).to_contain_text("**5** or 6")
    expect(opening.button).to_be_disabled()
    expect(page.get_by_test_id("stFileUploader")).not_to_contain_text("odd.csv")
    opening.click("Close the file")
    expect(page.get_by_text("A list of means")).to_be_visible()

    opening.upload("doses.csv", b"dose,mean\n20,0.5\n10,0.3\n80,0.2\n40,0.4")
    expect(page.get_by_test_id("stBaseButton-primary").filter(has_text="Sort")).to_be_visible()
    opening.click("Sort by name")
    expect(opening.preview).to_contain_text("Unimodal, with its peak at 20")

    opening.upload("log.csv", (DATA / "columns" / "price-log.csv").read_bytes())
    marks, doubted = opening.table.locator("th small"), page.locator(".doubtful select")
    expect(marks).to_have_text(["Not used", "Names", "Not used", "Measured"])
    expect(doubted).to_have_count(2)
    expect(opening.preview.locator(".verdict")).to_be_in_viewport(ratio=1)
    page.set_viewport_size({"width": 390, "height": 844})
    opening.menu("Names of the arms").select_option("device")
    expect(opening.preview.locator("td.arm")).to_have_text(["desktop", "mobile"])
    opening.menu("Names of the arms").select_option("price")
    opening.click("Take “price” as the payoff")
    expect(marks).to_have_text(["Not used", "Names, Payoff", "Not used", "Measured"])
    expect(doubted).to_have_count(0)
    assert page.locator(".opening").evaluate("box => box.scrollWidth <= box.clientWidth")
    assert opening.use(3).means.tolist() == [3.75, 5, 0]


@pytest.mark.extended
def test_it_asks_what_is_ambiguous(opening):
    opening.upload("rates.csv", "arm;rate;cost\nМосква;1,234;5\nТула;2,345;7".encode("cp1251"))
    expect(opening.button).to_be_disabled()
    opening.answer("Which of these reads right?", "Cyrillic")
    opening.pick("Which is it?", "It is 1.234")
    expect(opening.page.locator(".doubtful select")).to_have_value("rate")
    expect(opening.preview).to_contain_text("so it is Gaussian")
    assert opening.use(2) == Problem([1.234, 2.345], family="gaussian", names=["Москва", "Тула"])


@pytest.mark.extended
def test_a_pair_may_come_one_file_after_the_other(opening):
    opening.upload("town-nodes.csv")
    expect(opening.preview).to_contain_text("5 arms, 4 edges")
    opening.upload("town-edges.csv")
    expect(opening.preview).to_contain_text("tables of nodes and edges: 5 arms, 5 edges")
    assert opening.use(5) == TOWN


@pytest.mark.extended
def test_a_graph_with_no_means_takes_a_peak_or_an_attribute(opening):
    opening.upload("town.gexf", (DATA / "town.gexf").read_bytes().replace(b'"mean"', b'"trade"'))
    opening.answer("Peak", "bridge")
    expect(opening.preview).to_contain_text("Unimodal, with its peak at bridge")
    opening.answer("Means", "The attribute trade")
    expect(opening.preview).to_contain_text("Unimodal, with its peak at tower")
    assert opening.use(5) == TOWN


@pytest.mark.extended
def test_a_workbook_may_be_read_another_way(opening):
    opening.upload("counts.xlsx", workbook(Counts=[("arm", "mean"), ("a", 2), ("b", 5)]))
    expect(opening.preview).to_contain_text("Gaussian rewards")
    opening.page.get_by_role("button", name="Read it another way").click()
    opening.answer("Reward family", "Poisson")
    expect(opening.preview).to_contain_text("Poisson rewards")
    assert opening.use(2) == Problem([2, 5], family="poisson", names="ab")


@pytest.mark.extended
def test_a_slow_reading_shows_its_name_and_can_be_stopped(opening):
    row = "<row><c><v>{}</v></c><c><v>{}</v></c><c><v>0.5</v></c></row>"
    opening.upload("long.xlsx", bare_workbook(row.format(n % 3, n) for n in range(300_000)))
    expect(opening.page.get_by_text("Reading long.xlsx")).to_be_visible()
    opening.click("Stop")
    expect(opening.page.get_by_text("You stopped the reading of long.xlsx.")).to_be_visible()
    opening.click("Close the file")
    expect(opening.page.get_by_text("A list of means")).to_be_visible()
