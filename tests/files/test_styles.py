"""Random problems in every style are read right or asked about, and never misread."""

import random
import warnings

import pandas as pd
import pytest

from bandits import InputError, Problem, files, preset
from bandits.files.writing import WRITERS
from bandits.presets import PRESETS
from tests.files.samples import DATA, read
from tests.files.styles import STYLES, Sample

ROUNDS = 40


def outcomes(text, depth=0, **options):
    """The reading, or all the readings that answers to its questions give."""
    try:
        return [read(text, **options)]
    except files.Question as question:
        answers = [options | {question.option: choice} for choice in question.choices]
        return [r for answer in answers if depth < 3 for r in outcomes(text, depth + 1, **answer)]
    except InputError:
        if not depth:
            raise
        return []


@pytest.mark.parametrize("style", STYLES)
def test_the_means_are_right_or_an_answer_makes_them_so(style):
    asked = 0
    for seed in range(ROUNDS):
        sample = Sample.random(random.Random(seed))
        text = STYLES[style](sample)
        text = text.strip() if seed % 3 == 0 else text  # as a paste may come
        readings = outcomes(text)
        found = [reading.problem.means.tolist() for reading in readings]
        assert pytest.approx(sample.means, rel=1e-6, abs=1e-9) in found, text
        asked += len(readings) > 1
    assert asked <= ROUNDS / 5


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("currency.csv", "The means are the column “Revenue per visitor”"),
        ("plus-minus.csv", "“4.1 ± 1.2” were read as 4.1"),
        ("pivot.csv", "Skipped row 6, “All”"),
        ("counts.csv", "“conversions” out of “visitors”"),
        ("log.csv", "the average “converted” of one “group”"),
        ("clicks.csv", "Each column is an arm"),
        ("r-print.txt", "The means are the column “grip”"),
    ],
)
def test_a_guess_is_a_warning_at_the_callers_line(name, words):
    with pytest.warns(files.InputWarning, match=words) as caught:
        Problem.load(DATA / "printed" / name)
    assert [warning.filename for warning in caught] == [__file__]


def test_a_first_row_of_mean_0_may_be_a_header_and_says_so():
    reading = read("speed,0\nlow,0.2\nhigh,0.5")
    assert reading.problem.means.tolist() == [0, 0.2, 0.5]
    assert reading.guesses == ("“speed” was taken for an arm of mean 0, not a heading.",)


@pytest.mark.parametrize("ending", WRITERS)
def test_files_that_we_wrote_never_warn(tmp_path, ending):
    awkward = Problem([0, 0.4, 0.2], [], names=["None", "5 Mbps", "Total"])
    for problem in [*map(preset, PRESETS), awkward]:
        problem.save(path := tmp_path / f"saved.{ending}")
        with warnings.catch_warnings(action="error"):
            assert Problem.load(path) == problem


def test_clean_files_do_not_warn():
    for path in [*DATA.glob("*.*"), DATA / "printed" / "markdown.md"]:
        assert files.read_file(path).guesses == (), path.name


LOG = pd.DataFrame({"dose": [20, 10, 20, 10], "resp": [0.5, 0.1, 0.7, 0.3]})


@pytest.mark.filterwarnings("ignore::bandits.errors.InputWarning")
@pytest.mark.parametrize(
    "frame",
    [
        LOG,
        LOG.sample(frac=1, random_state=0),
        LOG.set_index("dose"),
        LOG.groupby("dose").mean(),
        LOG.groupby("dose", as_index=False).mean(),
        LOG.groupby("dose").agg(["mean", "count", "std"]),
        LOG.groupby("dose").describe(),
        LOG.groupby("dose").resp.agg(["sum", "count"]),
        LOG.groupby("dose").mean().T,
        LOG.pivot_table("resp", "dose", margins=True),
        pd.DataFrame({10: [0.1, 0.3], 20: [0.5, 0.7]}),
    ],
    ids=range(11),
)
def test_a_frame_is_read_as_its_file(frame):
    problem = files.load_frame(frame)
    assert (problem.names, problem.means.tolist()) == (("10", "20"), pytest.approx([0.2, 0.6]))


def test_a_frame_takes_options_and_is_checked():
    frame = pd.DataFrame({"arm": ["a", "b"], "cost": [1.5, 2.5], "gain": [3.5, 1.5]})
    with pytest.raises(files.Question, match="means='cost'"):
        files.load_frame(frame)
    assert files.load_frame(frame, means="gain").means.tolist() == [3.5, 1.5]
    with pytest.raises(InputError, match="must be a pandas DataFrame"):
        files.load_frame([1, 2])
