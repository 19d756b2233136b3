"""Work the stage as a viewer would, on Live, on Learn or in an exported file."""

import math

import pytest
from playwright.sync_api import expect

from bandits.files.links import write_link
from bandits.set_up import SetUp

COMPILING = 180_000  # milliseconds, for a server that has compiled nothing yet

_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--", "€$,") | str.maketrans(
    {"∞": "inf", "–": "nan", "k": "e3", "M": "e6"}
)


def visit(page, server, name="", controls=None, **fields):
    page.goto(f"{server}/{name}?{write_link(SetUp(**fields, controls=controls or {})).query}")
    return Stage(page)


def _read(text):
    """A number as a page writes it, and what its last digit is worth."""
    plain = text.translate(_PLAIN).replace("×10", "e")
    digits, _, exponent = plain.partition("e")
    return float(plain), 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2]))


def number(text):
    return _read(text)[0]


def rounds_to(text, value):
    shown, unit = _read(text)
    if not math.isfinite(value):
        return shown == pytest.approx(value, nan_ok=True)
    return abs(shown - value) <= 0.5001 * unit + 1e-12 * abs(value)


class Stage:
    def __init__(self, page, frame=None):
        self.page = page
        self.root = (frame or page).locator(".stage[data-step]:not([data-slide])")
        self.sentence = self.root.locator(".sentence")
        expect(self.root).to_be_visible(timeout=COMPILING)

    @property
    def step(self):
        return int(self.root.get_attribute("data-step"))

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def panel(self, name):
        return self.root.locator(f"[data-panel={name}]")

    def node(self, arm):
        return self.panel("arms").locator(f"g[data-arm='{arm}']")

    def node_box(self, arm):
        # Found and measured in one call, since a redraw replaces the node.
        return self.panel("arms").evaluate(
            "(panel, node) => panel.querySelector(node).getBoundingClientRect().toJSON()",
            f"g[data-arm='{arm}']",
        )

    def expect_step(self, step):
        expect(self.root).to_have_attribute("data-step", str(step), timeout=COMPILING)

    def expect_to_pass(self, step):
        self.page.wait_for_function(
            "([stage, step]) => stage.dataset.step > step", arg=[self.root.element_handle(), step]
        )

    def seek(self, step):
        field = self.root.get_by_label("Step", exact=True)
        field.fill(str(step))
        field.press("Enter")
        expect(self.root).to_have_attribute("data-step", str(step))

    def export(self, kind, **fields):
        self.button("Export").click()
        dialog = self.page.get_by_role("dialog", name="Export")
        for label, value in fields.items():
            field = dialog.get_by_label(label, exact=True)
            field.set_checked(value) if isinstance(value, bool) else field.fill(str(value))
        with self.page.expect_download(timeout=120_000) as download:
            dialog.get_by_role("button", name=kind).click()
        dialog.get_by_role("button", name="Close").click()
        return download.value.path().read_bytes()

    def values(self, kind):
        """The numbers of one kind that are on show, by arm."""
        found = self.root.locator(f"text[data-value={kind}][data-arm]").evaluate_all(
            "texts => texts.map(text => [text.dataset.arm, text.textContent])"
        )
        return {int(arm): text for arm, text in found if text}

    def expect_mean(self, arm, text):
        expect(self.root.locator(f"text[data-value=mean][data-arm='{arm}']")).to_have_text(text)

    def check_against(self, run):
        """Every estimate, index and count on screen is the trace's, as are regret and the marks."""
        step = self.step
        state = run.at(step)
        columns = {"estimate": state.means, "score": state.indices, "pulls": state.pulls}
        for kind, values in columns.items():
            shown = self.values(kind)
            is_small = len(values) <= 9 and (kind != "score" or state.leader is not None)
            assert len(shown) == len(values) or not is_small, kind
            for arm, text in shown.items():
                assert rounds_to(text, values[arm]), (kind, arm, text, step)
        for kind, values in (
            ("remembered", state.remembered),
            ("mean", run.means_at([step])[0]),
        ):
            for arm, text in self.values(kind).items():
                assert rounds_to(text, values[arm]), (kind, arm, text, step)
        if state.leader is not None:
            assert state.leader in self.values("score")
            expect(self.sentence.locator(".leader").first).to_contain_text(
                run.problem.names[state.leader]
            )
        regret = self.root.locator("[data-value=own-regret]").text_content().rpartition(" ")[2]
        assert rounds_to(regret, run.regret[step - 1] if step else 0.0)
