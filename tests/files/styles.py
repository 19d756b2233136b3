"""Random problems, printed in each style that the reader knows. pandas prints its own."""

import textwrap
from dataclasses import dataclass

import pandas as pd

NAMES = {
    "words": ["low", "mid", "high", "top", "extra", "peak", "far", "last"],
    "phrases": ["very low", "New York", "a b c", "x", "São Paulo", "the top one", "so so", "end"],
    "numbered": [f"Ad {number}" for number in range(1, 9)],
    "doses": [f"{5 * 2**step} mg" for step in range(8)],
    "whole": [5 * 2**step for step in range(8)],
    "small": list(range(8)),
    "fractions": [0.25 * 2**step for step in range(8)],
}
KEYS = ["dose", "variant", "group", "speed", "Setting", "page layout"]
VALUES = ["mean", "response", "grip", "Click rate", "avg_score", "y"]
COUNTS = [
    ("conversions", "visitors"),
    ("Clicks", "Impressions"),
    ("events", "n"),
    ("wins", "games"),
]


@dataclass
class Sample:
    rng: object
    key: str
    value: str
    names: list
    means: list

    @classmethod
    def random(cls, rng):
        names = rng.choice(list(NAMES.values()))[: rng.randint(3, 8)]
        low, high, digits = rng.choice([(0.01, 0.99, 2), (-9, 9, 1), (1, 900, 2), (2, 90, 0)])
        means = [round(rng.uniform(low, high), digits) + 0.0 for _ in names]
        means = means if digits else list(map(int, means))
        return cls(rng, rng.choice(KEYS), rng.choice(VALUES), names, means)

    def frame(self, cells=None):
        """The names and the means, with a count before or after the means, or none."""
        columns = [(self.key, self.names), (self.value, cells or self.means)]
        if self.rng.random() < 0.5:
            sizes = [self.rng.randint(100, 3000) for _ in self.names]
            heading = self.rng.choice(["n", "visitors", "Patients", "count"])
            columns.insert(self.rng.choice([1, 2]), (heading, sizes))
        return pd.DataFrame(dict(columns))

    def series(self):
        index = pd.Index(self.names, name=self.rng.choice([self.key, None]))
        return pd.Series(self.means, index, name=self.rng.choice([self.value, None]))

    def table(self, frame):
        """The frame in any of the ways that hold every kind of cell."""
        return self.rng.choice(
            [
                lambda: frame.to_csv(index=False),
                lambda: frame.to_csv(),
                lambda: frame.to_csv(sep="\t", index=False),
                lambda: frame.to_csv(sep=";", index=False),
                lambda: frame.to_string(),
                lambda: frame.to_string(index=False),
                lambda: markdown(frame, self.rng),
                lambda: r_frame(frame),
            ]
        )()

    def log(self):
        """Two observations an arm, one each side of its mean."""
        rows = [
            (n, m + side) for side in (-1, 1) for n, m in zip(self.names, self.means, strict=True)
        ]
        return pd.DataFrame(rows, columns=[self.key, self.value.replace("mean", "reward")])

    def counts(self):
        trials = [self.rng.randint(4, 40) for _ in self.names]
        successes = [self.rng.randint(0, count) for count in trials]
        self.means = [s / n for s, n in zip(successes, trials, strict=True)]
        return successes, trials


def _columns(frame):
    return [[str(heading), *map(str, frame[heading])] for heading in frame]


def markdown(frame, rng):
    header, *body = zip(*_columns(frame), strict=True)
    rule = [rng.choice(["-", ":-", "-:", ":-:", "---", ":---:"]) for _ in header]
    return "\n".join("| " + " | ".join(row) + " |" for row in (header, rule, *body))


def r_frame(frame, types=False, mark=""):
    columns = _columns(frame)
    labels = ["", *(f"{row + 1}{mark}" for row in range(len(frame)))]
    if types:
        columns, labels = [[c[0], "<dbl>", *c[1:]] for c in columns], ["", *labels]
    padded = [
        [cell.rjust(max(map(len, column))) for cell in column] for column in (labels, *columns)
    ]
    return "\n".join(map(" ".join, zip(*padded, strict=True)))


def _chunks(items, size):
    return [(start, items[start : start + size]) for start in range(0, len(items), size)]


def r_vector(sample):
    parts = _chunks([str(mean) for mean in sample.means], sample.rng.randint(2, 9))
    return "\n".join(f"[{start + 1}] " + " ".join(part) for start, part in parts)


def r_named_vector(sample):
    pairs = [(str(n), str(m)) for n, m in zip(sample.names, sample.means, strict=True)]
    width = max(len(cell) for pair in pairs for cell in pair)
    return "".join(
        "".join(cell.rjust(width) + " " for cell in line) + "\n"
        for _, part in _chunks(pairs, sample.rng.randint(2, 9))
        for line in zip(*part, strict=True)
    )


def matlab(sample):
    power = sample.rng.choice([-4, -3, 3, 5])
    blocks = _chunks([f"{mean:10.4f}" for mean in sample.means], sample.rng.choice([3, 9]))
    sample.means = [mean * 10.0**power for mean in sample.means]
    lines = [
        f"  Columns {start + 1} through {start + len(part)}\n\n" * (len(blocks) > 1) + "".join(part)
        for start, part in blocks
    ]
    return "\n\n".join(["mu =", f"   1.0e{power:+03} *", *lines])


def decorated(sample):
    form = sample.rng.choice(
        ["${}", "{} €", "EUR {}", "{} Mbps", "{}ms", "{} ± 1.2", "{} (1.2)", "{}+/-0.5 kg"]
    )
    return sample.table(sample.frame([form.format(mean) for mean in sample.means]))


def shares(sample):
    form = sample.rng.choice(["{0}/{1}", "{0} ({2:.0%})", "{0}/{1} ({2:.1%})"])
    successes, trials = sample.counts()
    cells = [form.format(s, n, s / n) for s, n in zip(successes, trials, strict=True)]
    return sample.table(pd.DataFrame({sample.key: sample.names, "N": trials, "Cured": cells}))


def counts(sample):
    columns = list(zip(sample.rng.choice(COUNTS), sample.counts(), strict=True))
    sample.rng.shuffle(columns)
    return sample.table(pd.DataFrame({sample.key: sample.names, **dict(columns)}))


def _outcomes(sample):
    no, yes = sample.rng.choice([(0, 1), (False, True), ("no", "yes"), ("FALSE", "TRUE")])
    successes, trials = sample.counts()
    return [[yes] * s + [no] * (n - s) for s, n in zip(successes, trials, strict=True)]


def binary_log(sample):
    arms = zip(sample.names, _outcomes(sample), strict=True)
    rows = [(name, outcome) for name, outcomes in arms for outcome in outcomes]
    frame = pd.DataFrame(rows, columns=[sample.key, sample.rng.choice(["converted", "liked"])])
    if sample.rng.random() < 0.5:
        frame.insert(0, "user_id", sample.rng.sample(range(10**6), len(frame)))
    if sample.rng.random() < 0.5:
        frame.insert(0, "when", pd.date_range("2026-03-01", periods=len(frame), freq="7min"))
    return sample.table(frame)


def wide_log(sample):
    arms = dict(zip(NAMES["numbered"], _outcomes(sample), strict=False))
    frame = pd.DataFrame({name: pd.Series(cells, dtype=object) for name, cells in arms.items()})
    return frame.to_csv(index=sample.rng.random() < 0.5)


def pivot(sample):
    log = sample.log()
    margin = sample.rng.choice(["All", "Overall", "Total"])
    table = log.pivot_table(
        log.columns[1], sample.key, margins=True, margins_name=margin, sort=False
    )
    return sample.rng.choice([table.to_csv, table.to_string])()


def grouped(sample):
    log = sample.log()
    groups = log.groupby(sample.key, sort=False)
    column = groups[log.columns[1]]
    table = sample.rng.choice(
        [groups.mean, column.mean, column.describe, lambda: groups.agg(["count", "mean", "std"])]
    )()
    with pd.option_context(
        "display.max_columns", 20, "display.width", sample.rng.choice([60, 200])
    ):
        return sample.rng.choice([repr(table), table.to_csv()])


STYLES = {
    "a table": lambda s: s.table(s.frame()),
    "an indexed frame": lambda s: repr(s.frame().set_index(s.key)),
    "an indented frame": lambda s: textwrap.indent(repr(s.frame()), "    "),
    "a Series": lambda s: repr(s.series()),
    "a Series as CSV": lambda s: s.series().rename_axis(s.rng.choice([None, "dose"])).to_csv(),
    "a grouped frame": grouped,
    "a tibble": lambda s: "# A tibble: 3 × 2\n" + r_frame(s.frame(), types=True),
    "a data.table": lambda s: r_frame(s.frame(), types=s.rng.random() < 0.5, mark=":"),
    "write.table": lambda s: (
        s.frame().rename(lambda row: str(row + 1)).to_csv(sep=" ", index_label=False, quoting=2)
    ),
    "an R vector": r_vector,
    "a named vector": r_named_vector,
    "MATLAB": matlab,
    "decorated numbers": decorated,
    "shares": shares,
    "counts": counts,
    "a margin": pivot,
    "a log of outcomes": binary_log,
    "a log of measurements": lambda s: s.table(s.log()),
    "a column an arm": wide_log,
}
