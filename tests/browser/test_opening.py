"""The Open panel on Draw."""

import re

import pytest
from playwright.sync_api import expect

from bandits import Problem, preset
from bandits.files.links import read_link
from tests.browser.drawing import Drawing
from tests.files.samples import DATA, DOSES, TOWN, workbook


class Opening(Drawing):
    def __init__(self, page, server):
        super().__init__(page, server)
        self.preview = page.get_by_role("region", name="What was read")
        self.fault = page.locator(".opening .fault")
        self.button = page.get_by_role("button", name="Use this problem")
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

    def use(self, arms):
        self.button.click()
        expect(self.root).to_have_attribute("data-arms", str(arms))
        self.settle()
        expect(self.page).to_have_url(re.compile("graph=(?!.*tab=)"))
        return read_link(self.page.url).problem


@pytest.fixture
def opening(page, server):
    return Opening(page, server)


def test_pasted_cells_are_previewed_then_used_then_undone(opening):
    opening.paste((DATA / "doses-pasted.txt").read_text())
    expect(opening.preview).to_contain_text("6 arms, 5 edges, Bernoulli rewards")
    expect(opening.preview).to_contain_text("peak at 80 mg. c(ν) = 9.799")
    expect(opening.preview).to_contain_text("Every mean is from 0 to 1, so it is Bernoulli")
    expect(opening.button).to_be_in_viewport(ratio=1)
    assert read_link(opening.page.url).problem == preset("paper")
    assert opening.use(6) == DOSES
    opening.press("Undo")
    assert opening.means() == preset("paper").means.tolist()


def test_a_fault_names_its_row_and_the_text_can_be_put_right(opening):
    opening.paste("arm,mean,neighbours\na,0.2,b\nb,0.5,<i>c</i>")
    expect(opening.fault).to_have_text("Row 3 names “<i>c</i>”, which is no arm.")
    expect(opening.button).to_be_disabled()
    opening.page.get_by_label("Paste or type").press_sequentially("\n<i>c</i>,0.3,")
    expect(opening.preview).to_contain_text("3 arms, 2 edges")


def test_it_asks_what_is_ambiguous(opening):
    opening.upload("rates.csv", "arm;rate;cost\nМосква;1,234;5\nТула;2,345;7".encode("cp1251"))
    expect(opening.button).to_be_disabled()
    opening.answer("Which of these reads right?", "Cyrillic")
    opening.pick("Which holds the means?", "rate")
    opening.pick("Which is it?", "It is 1.234")
    expect(opening.preview).to_contain_text("so it is Gaussian")
    assert opening.use(2) == Problem([1.234, 2.345], family="gaussian", names=["Москва", "Тула"])


def test_a_pair_may_come_one_file_after_the_other(opening):
    opening.upload("town-nodes.csv")
    expect(opening.preview).to_contain_text("5 arms, 4 edges")
    opening.upload("town-edges.csv")
    expect(opening.preview).to_contain_text("tables of nodes and edges: 5 arms, 5 edges")
    assert opening.use(5) == TOWN


def test_a_graph_with_no_means_takes_a_peak_or_an_attribute(opening):
    opening.upload("town.gexf", (DATA / "town.gexf").read_bytes().replace(b'"mean"', b'"trade"'))
    opening.answer("Peak", "bridge")
    expect(opening.preview).to_contain_text("Unimodal, with its peak at bridge")
    opening.answer("Means", "The attribute trade")
    expect(opening.preview).to_contain_text("Unimodal, with its peak at tower")
    assert opening.use(5) == TOWN


def test_a_workbook_may_be_read_another_way(opening):
    opening.upload("counts.xlsx", workbook(Counts=[("arm", "mean"), ("a", 2), ("b", 5)]))
    expect(opening.preview).to_contain_text("Gaussian rewards")
    opening.page.get_by_role("button", name="Read it another way").click()
    opening.answer("Reward family", "Poisson")
    expect(opening.preview).to_contain_text("Poisson rewards")
    assert opening.use(2) == Problem([2, 5], family="poisson", names="ab")


def test_a_doubtful_column_is_shown_and_the_file_can_be_closed(opening):
    opening.upload("odd.csv", b"arm,score,visitors\na,about 4,10\nb,**5** or 6,20\nc,3 to 4,30")
    expect(opening.page.get_by_text("**5** or 6").first).to_be_visible()
    expect(opening.button).to_be_disabled()
    expect(opening.page.get_by_test_id("stFileUploader")).not_to_contain_text("odd.csv")
    opening.page.get_by_role("button", name="Close the file").click()
    expect(opening.page.get_by_text("A list of means")).to_be_visible()


def test_counts_show_their_observations_and_can_be_repaired_at_once(opening):
    opening.paste("page,conversions,visitors\na,30,1000\nb,2,70\nc,50,1000\nd,40,1000")
    expect(opening.preview.locator("td.observations")).to_have_text(["1,000", "70", *["1,000"] * 2])
    opening.page.get_by_role("button", name="Repair and use it").click()
    expect(opening.verdict).to_contain_text("The repair made 1 change")
    expect(opening.verdict).to_contain_text("Unimodal, and arm c is best")
    opening.press("Undo")
    assert opening.column("mean") == ["0.03", "0.02857", "0.05", "0.04"]
