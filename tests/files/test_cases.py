"""What people paste and export, kind by kind.

A case in data/cases is "== its title", its text, and one or two lines of what must be read:

    => a|b = .2 1/3 n 10 30 variance 2     names, means, and perhaps observations and a variance
    => graph a-b b-c                       edges, and no means
    => ask OPTION ANSWER                   a question; the next line holds once it is answered
    => doubt OPTION ANSWER                 the same, for a warning
    => error WORDS
"""

import re
from fractions import Fraction

import pytest

from bandits import InputError, files
from tests.files.samples import DATA, read

CASES = {
    f"{path.stem}: {title}": (text, expected.strip().removeprefix("=> ").split("\n=> "))
    for path in sorted((DATA / "cases").iterdir())
    for title, text, expected in re.findall(
        r"^== (.*)\n((?:.*\n)*?)((?:=> .*\n)+)", path.read_text("utf-8"), re.MULTILINE
    )
}
DOSES, LEVELS = "10|20|40|80 = .21 .48 .62 .35", "low|mid|high|top = .21 .48 .62 .35"
FILES = {
    **dict.fromkeys(["pandas-print.txt", "pandas-series.txt", "tibble.txt"], DOSES),
    **dict.fromkeys(["r-write-table.txt", "r-print.txt"], DOSES),
    **dict.fromkeys(["pandas-series.csv", "markdown.md", "pivot.csv"], LEVELS),
    "r-vector.txt": "1|2|3|4|5|6|7|8|9|10|11|12 = .05 .1 .15 .2 .25 .3 .35 .4 .35 .3 .25 .2",
    "matlab.txt": "1|2|3|4 = .00021 .00048 .00062 .00035",
    "currency.csv": "Basic|Plus|Pro = .84 1.2 1.05",
    "plus-minus.csv": "low|mid|high = 4.1 5.6 4.9",
    "units.csv": "slow|medium|fast = 5 11.5 8",
    "count-percent.csv": "10 mg|20 mg|40 mg = .1 .4 .25 n 20 25 24",
    "counts.csv": "A|B|C = .03 .055 .045 n 1000 1200 800",
    "events.csv": "0|10|20|40 = .1 .3 .5 1/3 n 40 40 42 39",
    "log.csv": "A|B|C = .25 .75 .5 n 4 4 4",
    "patients.csv": "0|0.5|1 = .2 .9 .5 n 2 2 2 variance .02",
    "clicks.csv": "Ad 1|Ad 2|Ad 3 = .2 .8 .4 n 5 5 5",
    "numbered.adjlist": "graph 0-1 0-2 1-3 2-3 2-4",
    "matrix.csv": "graph a-b b-c b-d",
}


def check(content, expected, **options):
    first, *rest = expected
    word, _, detail = first.partition(" ")
    if word == "error":
        with pytest.raises(InputError, match=re.escape(detail)):
            read(content, **options)
    elif word == "ask":
        option, answer = detail.split(" ", 1)
        with pytest.raises(files.Question) as raised:
            read(content, **options)
        assert (raised.value.option, answer in raised.value.choices) == (option, True)
        check(content, rest, **options, **{option: answer})
    elif word == "doubt":
        option, answer = detail.split(" ", 1)
        assert any(f"{option}={answer!r}" in guess for guess in read(content, **options).guesses)
        check(content, rest, **options, **{option: answer})
    elif word == "graph":
        with pytest.raises(files.NoMeans) as raised:
            read(content, **options)
        problem = read(content, **options, peak=raised.value.arms[0]).problem
        edges = {frozenset(problem.names[arm] for arm in edge) for edge in problem.edges}
        assert edges == set(map(frozenset, re.findall(r"(\w+(?: York)?)-(\w+)", detail)))
    else:
        parts = re.fullmatch(r"(.*) = (.*?)(?: n (.*?))?(?: variance (.*))?", first)
        names, means, counts, variance = parts.groups()
        reading = read(content, **options)
        problem = reading.problem
        assert problem.means.tolist() == pytest.approx([*map(Fraction, means.split())], rel=1e-12)
        assert "|".join(problem.names) == names
        assert reading.observations == (counts and tuple(map(int, counts.split())))
        if counts:
            assert problem.variance == (variance and pytest.approx(float(Fraction(variance))))


@pytest.mark.parametrize("title", CASES)
def test_a_case(title):
    text, expected = CASES[title]
    check(text, expected)
    check(text.replace("\n", "\r\n").encode("utf-16"), expected)
    check(text.strip(), expected)


@pytest.mark.parametrize("name", FILES)
def test_a_file(name):
    check((DATA / "printed" / name).read_bytes(), [FILES[name]])
