"""The stage's exports say all that made the run."""

import json

import pytest

from bandits import Problem, trace, windowed
from bandits.set_up import SetUp
from bandits.stage import exports
from bandits.stage.runs import RunSpec

SET_UP = SetUp(
    Problem([0.2, 0.8, 0.5]), horizon=300, changes={100: (0.8, 0.2, 0.1)}, windows={"imed-ub": 40}
)


def test_the_record_makes_a_run_with_changes_and_a_window_again():
    spec = RunSpec(SET_UP, rival="imed")
    record = json.loads(exports.run_record(spec, {}))
    again = trace(
        Problem([node["mean"] for node in record["problem"]["nodes"]]),
        windowed(record["algorithm"], record["window"]),
        record["horizon"],
        record["seed"],
        changes={int(step): means for step, means in record["changes"].items()},
    )
    assert again.regret.tolist() == spec.build().run.regret.tolist()
    assert record["rival"] == {"algorithm": "imed", "settings": {}}


@pytest.mark.parametrize("picture", [None, [], [1], ["<svg/>"] * 101])
def test_a_pdf_takes_one_to_a_hundred_pictures(picture):
    with pytest.raises(ValueError, match="a list of 1 to 100"):
        exports.pdf_file(RunSpec(SET_UP), {"picture": picture})
