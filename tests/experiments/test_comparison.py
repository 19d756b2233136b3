"""`compare`, and the labels that tell two settings of one algorithm apart."""

import numpy as np
import pandas as pd
import pytest

from bandits import InputError, compare, formula, preset, random_hill, simulate, windowed
from bandits.experiments import (
    PUBLISHED,
    Reproduction,
    best_arm_curves,
    final_regrets,
    mean_pulls,
    regret_curves,
    reward_curves,
    sweep,
)
from bandits.experiments.tables import labels

PAPER = preset("paper")
SMALL = {"horizon": 200, "runs": 4}
MIRRORED = {100: np.roll(PAPER.means, 4)}
LABELS = ["IMED-UB", "OSUB (c = 0)", "OSUB (c = 3)", "IMED-UB (window 50)", "Always", "Always 2"]


class Always:
    def __init__(self, arm):
        self.arm = arm

    def select_arm(self):
        return self.arm

    def update(self, arm, reward):
        pass


@pytest.fixture(scope="module")
def race():
    ours = ["imed-ub", "osub", "osub:c=3", windowed("imed-ub", 50)]
    return compare(PAPER, [*ours, Always(4), Always(0)], seed=2, **SMALL)


def test_its_batches_are_simulates_and_its_table_is_theirs(race):
    cautious = simulate(PAPER, "osub", seed=2, settings={"c": 3}, **SMALL)
    assert np.array_equal(race.batches[2].regret, cautious.regret)
    table = pd.DataFrame(race.table("Always"))
    assert table.columns[0] == "label" and table["label"].tolist() == LABELS
    assert table["mean_regret"][4:].tolist() == pytest.approx([0, 200 * 0.2])
    assert table["difference"].tolist() == table["mean_regret"].tolist()


@pytest.mark.parametrize(
    "table", [regret_curves, best_arm_curves, reward_curves, final_regrets, mean_pulls]
)
def test_every_table_tells_them_apart_and_keeps_its_old_column(race, table):
    frame = pd.DataFrame(table(iter(race.batches)))
    assert frame.groupby("label", sort=False).size().to_dict() == dict.fromkeys(
        LABELS, len(frame) / 6
    )
    assert frame["algorithm"].unique().tolist() == ["imed-ub", "osub", "py:Always"]


def test_a_brief_label_has_only_what_differs(race):
    assert labels(race.batches[:2], brief=True) == ["IMED-UB", "OSUB"]
    assert labels(race.batches, brief=True) == LABELS


@pytest.mark.parametrize("chart", ["regret", "best-arm", "reward", "final-regret", "pulls"])
def test_each_chart_names_every_algorithm(race, chart):
    assert set(LABELS) <= {(line.name or "").strip() for line in race.figure(chart).data}


def test_the_figure_holds_the_curves_and_a_notebook_shows_it_with_the_table(race):
    line = next(line for line in race.figure(average="median").data if line.name == LABELS[2])
    assert line.y == pytest.approx(np.median(race.batches[2].regret, axis=0))
    html = race._repr_html_()
    assert "Plotly.newPlot" in html and "Always 2" in html[html.rindex("<table") :]


@pytest.mark.parametrize(
    "world", [{"problem": PAPER, "changes": MIRRORED}, {"problem": lambda r: random_hill(PAPER, r)}]
)
def test_it_takes_what_simulate_takes(world):
    shares = []
    race = compare(algorithms=["imed", "ts"], progress=shares.append, **world, **SMALL)
    assert np.array_equal(race.batches[1].regret, simulate(algorithm="ts", **world, **SMALL).regret)
    assert shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize("settings", [{"c": 1}, {"osub": {"c": 1}}])
def test_settings_go_to_those_that_have_them_unless_the_name_gives_one(settings):
    race = compare(PAPER, ["imed", "osub", "osub:c=3"], settings=settings, **SMALL)
    assert race.labels == ["IMED", "OSUB (c = 1)", "OSUB (c = 3)"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"algorithms": []}, "no algorithms"),
        ({"algorithms": ["imed", "nonsense"]}, "Unknown algorithm"),
        ({"settings": {"epsilon": 1}}, "“epsilon”"),
        ({"settings": {"osub": {"d": 1}}}, "no setting “d”"),
    ],
)
def test_bad_input_is_refused_before_any_run(options, words):
    with pytest.raises(InputError, match=words):
        compare(PAPER, progress=pytest.fail, **options)


def test_a_sweep_varies_the_window_under_the_changes():
    result = sweep(PAPER, "window", ["osub:c=3", "etc"], values=[20, 80], changes=MIRRORED, **SMALL)
    alone = simulate(PAPER, "osub:c=3:window=80", changes=MIRRORED, **SMALL)
    table = result.table()
    assert table["window"].tolist() == [20, 80] * 2
    assert table["label"][::2].tolist() == ["OSUB (c = 3)", "Explore then commit (m = 100)"]
    assert table["mean_regret"][1] == alone.regret[:, -1].mean()
    assert table["mean_regret"][2] == table["mean_regret"][3]
    assert np.isnan(table["lower_bound"]).all()
    drawn = [line.y for line in result.figure().data if (line.name or "").startswith("OSUB")]
    assert drawn == [pytest.approx(table["mean_regret"][:2])]
    with pytest.raises(InputError, match="never commit"):
        sweep(PAPER, "window", "etc")


def test_a_slider_called_window_is_still_swept_by_that_name():
    mine = formula("N * window")
    assert sweep(PAPER, "window", mine, values=[2], **SMALL).what == "setting:window"
    (batch,) = (
        sweep(PAPER, "sliding-window", mine, values=[2], **SMALL).batches[mine.label].values()
    )
    assert (batch.definition.window, batch.settings) == (2, {"window": 1})


def test_other_sweeps_keep_a_changes_means():
    shop = preset("prices")
    result = sweep(shop, "variance", "imed", values=[2], changes={9: [0.5] * 7}, **SMALL)
    later = result.batches["imed"][2].changes[9]
    assert (later.variance, later.means.tolist()) == (2, [1, 2, 3, 4, 5, 6, 7])
    with pytest.raises(InputError, match="number of arms cannot be swept"):
        sweep(PAPER, "arms", changes=MIRRORED)


def test_two_settings_are_told_apart_in_a_sweep():
    table = sweep(PAPER, "gap", ["osub:c=0", "osub:c=3"], values=[0.1], **SMALL).table()
    assert table["label"].tolist() == ["OSUB (c = 0)", "OSUB (c = 3)"]


def test_a_reproduction_draws_the_published_figures():
    experiment = PUBLISHED["combes-2014"]
    batch = simulate(preset("line-17"), "osub:c=3", experiment.horizon, runs=2)
    drawn = Reproduction(experiment, [batch]).figure().data
    assert (5.8, 5.9, 6) in [tuple(line.y) for line in drawn]
