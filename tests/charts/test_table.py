import math

import numpy as np
import pytest
from scipy.stats import ttest_rel

from bandits import Problem, formula, preset, simulate
from bandits.charts import table
from bandits.charts.latex import escaped
from bandits.experiments.comparison_table import comparison_table

PAPER = preset("paper")


def test_the_difference_from_any_row_is_that_of_a_paired_t_test():
    batches = [simulate(PAPER, name, 300, 20) for name in ("imed-ub", "osub:c=3", "greedy")]
    columns = comparison_table(batches, 1)
    assert columns["label"].tolist() == ["IMED-UB", "OSUB (c = 3)", "Greedy"]
    assert (columns["difference"][1], columns["verdict"][1]) == (0, "")
    for row in (0, 2):
        final = batches[row].regret[:, -1]
        low, high = ttest_rel(final, batches[1].regret[:, -1]).confidence_interval()
        found = columns["difference"][row], columns["difference_margin_95"][row]
        assert found == pytest.approx(((low + high) / 2, (high - low) / 2), rel=1e-4)
        assert final[columns["worst_run"][row]] == columns["worst_run_regret"][row] == final.max()
        assert columns["median_run_regret"][row] == np.sort(final)[9]


@pytest.mark.parametrize(
    ("text", "source"),
    [
        ("50% & $5 #1_{a}", r"50\% \& \$5 \#1\_\{a\}"),
        (r"\input{x}", r"\textbackslash{}input\{x\}"),
        ("~^<>|", r"\textasciitilde{}\textasciicircum{}\textless{}\textgreater{}\textbar{}"),
        ("[1] *a---b", "{[}1] {*}a-{}-{}-b"),
        (
            "ε-greedy, Δ σ² λ",
            r"$\varepsilon$-greedy, $\Delta$ $\sigma$\textsuperscript{2} $\lambda$",
        ),
        ("−4.2×10⁻⁷ ± 1", r"$-$4.2$\times$10\textsuperscript{$-$7} $\pm$ 1"),
        ("two\n\nlines", "two lines"),
    ],
)
def test_text_stays_text_in_latex(text, source):
    assert escaped(text) == source


def test_the_latex_and_the_html_hold_the_pages_cells_and_no_name_as_markup():
    """In nine pulls each arm has one, so every regret is the sum of the gaps."""
    mine = formula("N", name="<b>a&b_100%")
    written = table.written([{k: simulate(PAPER, a, 9, 2) for k, a in enumerate(["uts", mine])}], 1)
    assert math.isclose(PAPER.gaps.sum(), 1)
    comment, *lines = table.as_latex(written, "seed 0").splitlines()
    assert (comment, *lines[:2], lines[-1]) == (
        "% seed 0",
        r"{\small\setlength{\tabcolsep}{4pt}%",
        r"\begin{tabular}{lrrrr}",
        r"\end{tabular}}",
    )
    assert r"  UTS (period = 3) & 1.00 $\pm$ 0.00 & 1.00 & 1.00 & +0.00 $\pm$ 0.00 \\" in lines
    name = r"\textless{}b\textgreater{}a\&b\_100\%"
    assert sum(name in line for line in lines) == 2  # its row, and as the baseline
    assert "<b>" not in table.as_html(written) and "&lt;b&gt;a&amp;b" in table.as_html(written)


def test_the_latex_says_when_pdflatex_will_not_do():
    def source(unit):
        shop = Problem.from_payoffs([1, 2], [0.9, 0.6], unit=unit)
        return table.as_latex(table.written([{"": simulate(shop, "ucb", 9, 1)}], ""), "ν")

    assert "XeLaTeX" in source("元") and "XeLaTeX" not in source("€")


def test_a_users_environment_is_not_said_to_give_the_same_luck():
    class Coin:
        def __init__(self, problem, rng):
            self.rng = rng

        def pull(self, arm):
            return self.rng.integers(2)

    for environment, title in ((None, "On the same luck"), (Coin, "Run by run")):
        batch = simulate(PAPER, "ucb", 9, 1, environment=environment)
        assert table.written([{"": batch}], "").head[-1] == title
