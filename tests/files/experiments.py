"""Random experiments as tables, with their columns shuffled, renamed and joined by decoys."""

from dataclasses import dataclass, field
from statistics import fmean

ARMS = [
    ("variant", ["A", "B", "C", "D"]),
    ("group", ["control", "new page", "old page", "short"]),
    ("dose", [5, 10, 20, 40]),
    ("speed", [30, 50, 70, 90]),
    ("layout", ["grid", "list", "cards", "plain"]),
    ("item_id", [17, 23, 42, 58]),
]
PRICES = ["price", "Ticket price", "price_usd", "Price (€)", "Monthly fee", "unitPrice"]
UNKNOWN = ["zorp", "hinta", "kävijät", "wibble", "qty_x", "ostot", "blen", "Frob level", "määrä"]
DECOYS = {
    "date": lambda row, rng: f"2025-01-{1 + row % 2:02}",
    "timestamp": lambda row, rng: f"2025-03-01 10:{row // 60:02}:{row % 60:02}",
    "device": lambda row, rng: rng.choice(["phone", "desk"]),
    "user_id": lambda row, rng: 1000 + 7 * row,
    "position": lambda row, rng: rng.randint(1, 2),
    "cost": lambda row, rng: round(rng.uniform(1, 9), 2),
    "age": lambda row, rng: rng.randint(20, 70),
    "notes": lambda row, rng: rng.choice(["", "", "checked"]),
}


@dataclass
class Experiment:
    columns: dict  # the cells under each heading
    means: list
    roles: dict  # the heading of each role
    decoys: list = field(default_factory=list)

    @property
    def options(self):
        options = {"weights": "none", "payoffs": "none"} | self.roles
        if trials := options.pop("trials", None):
            options["means"] += f"/{trials}"
        return options

    @property
    def text(self):
        rows = [self.columns, *zip(*self.columns.values(), strict=True)]
        return "".join(",".join(map(str, row)) + "\n" for row in rows)

    def disguise(self, rng, decoys, renamed, shuffled):
        size = len(self.columns[self.roles["names"]])
        self.decoys = rng.sample(list(DECOYS), decoys)
        added = {name: [DECOYS[name](row, rng) for row in range(size)] for name in self.decoys}
        columns = list(
            (added | self.columns if rng.random() < 0.5 else self.columns | added).items()
        )
        if shuffled:
            rng.shuffle(columns)
        old = rng.sample([heading for heading, _ in columns], min(renamed, len(columns)))
        new = dict(zip(old, rng.sample(UNKNOWN, len(old)), strict=True))
        self.columns = {new.get(heading, heading): cells for heading, cells in columns}
        self.roles = {role: new.get(heading, heading) for role, heading in self.roles.items()}
        return self


def _table(headings, rows, means, /, **roles):
    return Experiment(dict(zip(headings, zip(*rows, strict=True), strict=True)), means, roles)


def _arms(rng):
    heading, names = rng.choice(ARMS)
    return heading, names[: rng.randint(3, 4)]


def stated(rng):
    key, names = _arms(rng)
    value = rng.choice(["mean", "score", "Click rate", "grip"])
    means = [round(rng.uniform(0.01, 0.99), 3) for _ in names]
    return _table((key, value), zip(names, means, strict=True), means, names=key, means=value)


def counts(rng, key=None, names=None, won=None, money=False):
    key, names = (key, names) if key else _arms(rng)
    won, tried = won or rng.choice(["conversions", "sales"]), rng.choice(["visitors", "n"])
    rows = [
        (name, rng.randint(400, 900), rng.randint(100, 300) + money * rng.choice([0.25, 0.5]))
        for _ in range(rng.choice([1, 1, 2, 3]))
        for name in names
    ]
    means = [
        sum(row[2] for row in rows if row[0] == name)
        / sum(row[1] for row in rows if row[0] == name)
        for name in names
    ]
    return _table((key, tried, won), rows, means, names=key, means=won, trials=tried)


def takings(rng):
    return counts(rng, won=rng.choice(["revenue", "Sales ($)", "profit"]), money=True)


def prices(rng):
    heading, amounts = rng.choice(PRICES), [4.99, 9.99, 19.99] if rng.random() < 0.5 else [5, 9, 19]
    key, names = rng.choice([(heading, amounts), ("plan", ["basic", "plus", "pro"])])
    experiment = counts(rng, key, names)
    experiment.columns[heading] = [amounts[names.index(name)] for name in experiment.columns[key]]
    experiment.means = [mean * price for mean, price in zip(experiment.means, amounts, strict=True)]
    experiment.roles["payoffs"] = heading
    return experiment


def log(rng):
    key, names = _arms(rng)
    value, draw = rng.choice(
        [
            ("converted", lambda: rng.randint(0, 1)),
            ("score", lambda: rng.randint(1, 5)),
            ("delay", lambda: round(rng.uniform(1, 9), 2)),
        ]
    )
    rows = [(name, draw()) for _ in range(rng.randint(4, 9)) for name in names]
    means = [fmean(row[1] for row in rows if row[0] == name) for name in names]
    return _table((key, value), rows, means, names=key, means=value)


def tally(rng):
    key, names = _arms(rng)
    value, outcomes = rng.choice([("converted", [0, 1]), ("rating", [1, 2, 3, 4, 5])])
    count = rng.choice(["count", "users", "n", "weight"])
    sizes = {name: [rng.randint(10, 400) for _ in outcomes] for name in names}
    rows = [(name, *pair) for name in names for pair in zip(outcomes, sizes[name], strict=True)]
    means = [fmean(outcomes, sizes[name]) for name in names]
    return _table((key, value, count), rows, means, names=key, means=value, weights=count)


KINDS = {kind.__name__: kind for kind in (stated, counts, takings, prices, log, tally)}
