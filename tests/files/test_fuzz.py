"""Any input gives a problem or a clear error. FUZZ_ROUNDS=50000 makes a long run of it."""

import io
import json
import os
import random
import re
import zipfile

import pytest

from bandits import Problem, files
from bandits.files.tables.columns import CHOICES
from bandits.ui.draw.opening_questions import Questions
from bandits.ui.draw.opening_view import doubt_view, table_view
from tests.files.samples import DATA, TOWN, WRITERS, workbook, zipped
from tests.files.test_cases import CASES

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1500"))
PLACED = TOWN.replace(family="gaussian", positions=[(arm, -arm) for arm in range(5)])
SEEDS = [path.read_text("utf-8") for path in sorted(DATA.glob("*.*"))]
SEEDS += [write(PLACED).decode() for ending, write in WRITERS.items() if ending != "xlsx"]
SEEDS += ["0.1, 0.5, 1/4", "np.array([0.1, 0.2])", "a: 0,1; b: 0,2", "a b c\n0.1 0.2 0.3"]
SEEDS += [text for text, _ in CASES.values()]
PIECES = [*",;\t|\n\r \"'%#-+.:=/\\[]{}()<>&\0\x1b\x85\xa0\u2028\ufeff\ud800é²٣１北"]
WORDS = """0 1 0,5 1.234 1e999 1e-999 nan 1/0 null true [] {} &amp; &#0; &#99999999; '' mean id
label x y arm neighbours source target family variance format Total problem sep=; node edge graph
nodes pos data default key name ``` <node/>"""
PIECES += WORDS.split()
PIECES += ["9" * 400, "9" * 5000, "", "\n\n", r"\ud800", "&#55296;", "_xD800_"]
OPTIONS = [{}] * 12 + [{"peak": "quay"}, {"means": "x"}, {"names": "id"}, {"neighbours": "arm"}]
OPTIONS += [{"header": row} for row in range(3)] + [{"delimiter": "space"}, {"decimal": "comma"}]
OPTIONS += [{"format": name} for name in ("list", "table", "edges", "json", "gml", "gexf")]
OPTIONS += [{"format": "matrix"}, {"format": "adjacency"}, {"family": "payoffs"}]
OPTIONS += [{"means": "every column"}, {"means": "n/n"}, {"totals": "drop"}]
OPTIONS += [{"totals": "last"}, {"case": "join"}, {"order": "names"}, {"names": "none"}]


def mutated(text, rng):
    tokens = re.findall(r"\w+|\W", text) or [""]
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        start = rng.randrange(len(tokens) + 1)
        copied = rng.randrange(len(tokens) + 1)
        new = rng.choice([[], [rng.choice(PIECES)], [rng.choice(PIECES)], tokens[copied:][:9]])
        tokens[start : start + rng.choice([0, 1, 1, 1, 4, 30, len(tokens)])] = new
    return "".join(tokens)


def check(rng, *contents):
    """Read, and answer each question at random as a visitor might."""
    questions = Questions([files.Source(content) for content in contents])
    questions.overrides = dict(rng.choice(OPTIONS))
    try:
        outcome = questions.outcome()
        if outcome.table and rng.random() < 0.5:
            questions.choose(rng.choice(CHOICES), rng.choice([None, *outcome.table.columns]))
            outcome = questions.outcome()
        while not outcome.reading and not outcome.fault:
            asked = outcome.questions[-1]
            questions.answers[asked.option] = rng.choice(list(asked.choices))
            outcome = questions.outcome()
        json.dumps([table_view(outcome), *(doubt_view(d, outcome) for d in outcome.doubts)])
        shown = [str(asked) for asked in outcome.questions]
        shown += [text for asked in outcome.questions for text in asked.choices.values()]
        if outcome.reading:
            assert isinstance(outcome.reading.problem, Problem)
            shown += [*outcome.reading.notes, *outcome.reading.columns]
        else:
            assert 10 < len(outcome.fault) < 1000
            assert outcome.fault.endswith(".")
        assert not re.search("[\0-\x1f\ud800-\udfff]", " ".join([outcome.fault, *shown]))
    except Exception as error:
        error.add_note(f"with {questions.overrides} and {questions.answers}: {contents!a:.3000}")
        raise


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
def test_damaged_text(seed):
    rng = random.Random(seed)
    for _ in range(ROUNDS):
        check(rng, mutated(rng.choice(SEEDS), rng))


def test_text_made_of_pieces():
    rng = random.Random(0)
    for _ in range(ROUNDS):
        weights = [rng.choice([0, 0, 0, 0, 1, 9]) + 9 * (p in (",", "\n")) for p in PIECES]
        check(rng, "".join(rng.choices(PIECES, weights, k=rng.randrange(1, 30))))


def test_damaged_bytes():
    rng = random.Random(0)
    for _ in range(ROUNDS // 2):
        encoding = rng.choice(["utf-8", "utf-16", "utf-16-le", "utf-32", "cp1252"])
        content = bytearray(rng.choice(SEEDS).encode(encoding, "replace"))
        at = rng.randrange(len(content))
        content[at : at + rng.randrange(3)] = rng.randbytes(rng.randrange(4))
        check(rng, bytes(content))


def test_a_damaged_pair():
    rng = random.Random(0)
    pair = [(DATA / f"town-{half}.csv").read_text("utf-8") for half in ("nodes", "edges")]
    for _ in range(ROUNDS // 3):
        contents = [mutated(text, rng) for text in pair]
        files.is_pair(*map(files.Source, contents))
        check(rng, *contents)


def test_a_damaged_workbook():
    rng = random.Random(0)
    whole = workbook(Arms=[("arm", "mean", "ok"), ("a", 0.2, True), ("b", 0.5, "=1+1")])
    archive = zipfile.ZipFile(io.BytesIO(whole))
    parts = {n: [archive.read(n).decode()] for n in archive.namelist() if re.match("xl/[^t]", n)}
    whole = zipped(parts)
    for _ in range(ROUNDS // 3):
        name = rng.choice(list(parts))
        check(rng, zipped(parts | {name: [mutated(parts[name][0], rng).replace("\ud800", "")]}))
        at = rng.randrange(len(whole))
        check(rng, whole[:at] + rng.randbytes(2) + whole[at + 2 :])
