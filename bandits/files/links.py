"""A set-up as the query of a link, which needs nothing stored on any server.

    v=1&check=1c9e04&problem=paper&means=5:0.3&s.osub.c=1.0&c.runs=500&step=120&seed=0

`check` comes early, so that a cut link still has it and fails it. A link is of a later version
only if an earlier reader would drop a part of it, and so show another picture without a word.
"""

import json
import zlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from urllib.parse import parse_qsl, urlencode

from bandits.errors import InputError
from bandits.files import packing
from bandits.problem import Problem
from bandits.set_up import ALGORITHM_CONTROLS, FORMULA_KEYS, FormulaSpec, SetUp, algorithm_key

LINK_VERSION = 3
# Of the query. Common proxies refuse a request line of over 8,192 characters.
MAX_LINK_LENGTH = 7_800

# What a link means when it leaves a field out, whatever the dashboard's defaults come to be.
_DEFAULTS = {"algorithm": "imed-ub", "horizon": "10000", "run": "0", "step": "0", "seed": "0"}
_SETTING, _CONTROL, _CHANGE, _WINDOW = _PREFIXES = "s.", "c.", "change.", "window."
_LARGE = "large"  # stands for a problem that does not fit, by the start of its digest
# A formula's text is under its key, and the rest of it as in `f1.pick`.
_FORMULA_DEFAULTS = {"pick": "lowest", "among": "neighbours", "name": ""}
_KNOWN = {"v", "check", "copies", "hills", _LARGE, *packing.FIELDS, *_DEFAULTS, *FORMULA_KEYS}
_KNOWN |= {f"{key}.{part}" for key in FORMULA_KEYS for part in _FORMULA_DEFAULTS}
_DAMAGED = "The link is cut short or damaged."

# All that version 1 knows: its algorithms, the controls that take any value, and those with a list.
_V1_ALGORITHMS = {"imed-ub", "osub", "uts", "ossb", "imed", "kl-ucb", "ts", "dmed"}
_V1_FREE_CONTROLS = {
    *("truth", "band", "bounds", "speed", "logtime", "predict", "size", "peak", "steepness"),
    *("runs", "compare-log", "vary-arm", "sweep-runs", "epsilon", "neighbour", "far-arm"),
    *("leap-runs", "own", "lesson", "card", "picks", "hide"),
}
_V1_CHOICES = {
    **dict.fromkeys(ALGORITHM_CONTROLS, _V1_ALGORITHMS | {"none"}),
    "tab": {"canvas", "gallery", "generate", "open"},
    "shape": {"path", "ring", "grid", "tree", "star", "complete"},
    "average": {"mean", "median"},
    "experiment": {"own", "paper"},
    "vary": {"arms", "gap", "variance", "mean", "edges"},
    "section": {"constant", "limit", "proof"},
}


@dataclass(frozen=True)
class PackedProblem:
    """Packing is the slow part of making a link, so it is done once for each problem."""

    digest: str
    fields: Mapping[str, str]

    @classmethod
    def of(cls, problem: Problem) -> "PackedProblem":
        return cls(short_digest(problem), packing.pack(problem))


@dataclass(frozen=True)
class Link:
    query: str
    whole: bool  # False if the problem is too large, and the query holds only the rest


def short_digest(problem: Problem) -> str:
    return problem.digest[:12]


def large_digest(set_up: SetUp) -> str:
    """What stands for the problem and its changes in a link that is too short for them."""
    changes = [f"{step}{later.digest}" for step, later in set_up.changed_problems.items()]
    return short_digest(set_up.problem) + f"{zlib.crc32(str(changes).encode()):x}" * bool(changes)


def write_link(set_up: SetUp, packed: PackedProblem | None = None) -> Link:
    packed = packed or PackedProblem.of(set_up.problem)
    if len(query := whole_query(set_up, packed)) <= MAX_LINK_LENGTH:
        return Link(query, whole=True)
    rest = {_LARGE: large_digest(set_up), **_fields_beside_problem(set_up)}
    return Link(_query(_version(set_up), rest), whole=False)


def whole_query(set_up: SetUp, packed: PackedProblem | None = None) -> str:
    """The query with the problem and its changes in it, however long that makes it."""
    fields = dict(packed.fields) if packed else packing.pack(set_up.problem)
    for step, values in sorted(set_up.changes.items()):
        fields[f"{_CHANGE}{step}"] = ",".join(str(float(value)) for value in values)
    return _query(_version(set_up), fields | _fields_beside_problem(set_up))


def link_fields(query: str | Mapping[str, str]) -> dict[str, str]:
    """Our fields of a link or its query, without what a mail program or a tracker has added."""
    if isinstance(query, str):
        query = dict(parse_qsl(query.partition("#")[0].rpartition("?")[2], keep_blank_values=True))
    return {
        name: value for name, value in query.items() if name in _KNOWN or name.startswith(_PREFIXES)
    }


def missing_problem(fields: Mapping[str, str]) -> str | None:
    """The short digest of the problem that was too large for this link, if one was."""
    return fields.get(_LARGE)


def read_link(query: str | Mapping[str, str], stand_in: Problem | None = None) -> SetUp:
    """The set-up in a link. `stand_in` takes the place of a problem that was too large for it."""
    fields = link_fields(query)
    _verify(fields)
    if _LARGE in fields and stand_in is None:
        raise InputError("The link's problem was too large for it. Ask for its file.")
    given = _DEFAULTS | {"copies": "", "hills": "0"} | fields
    try:
        settings: dict[str, dict[str, float]] = {}
        for name, value in _under(_SETTING, fields).items():
            algorithm, setting = name.split(".", 1)
            number = int(value) if value.isdecimal() else float(value)
            settings.setdefault(algorithm_key(algorithm), {})[setting] = number
        return SetUp(
            problem=stand_in if stand_in and _LARGE in fields else packing.unpack(fields),
            algorithm=algorithm_key(given["algorithm"]),
            settings=settings,
            horizon=int(given["horizon"]),
            seed=int(given["seed"]),
            run=int(given["run"]),
            step=int(given["step"]),
            controls=_under(_CONTROL, fields),
            formulas={
                key: FormulaSpec(fields[key], **_FORMULA_DEFAULTS | _under(f"{key}.", fields))
                for key in FORMULA_KEYS
                if key in fields
            },
            changes={
                int(step): tuple(map(float, values.split(",")))
                for step, values in _under(_CHANGE, fields).items()
            },
            windows={algorithm_key(key): int(n) for key, n in _under(_WINDOW, fields).items()},
            copies=tuple(sorted(map(algorithm_key, filter(None, given["copies"].split(","))))),
            hills={"0": False, "1": True}[given["hills"]],
        )
    except InputError as error:
        raise InputError(f"The link cannot be used. {error}") from None
    except (ValueError, TypeError, LookupError):
        raise InputError(_DAMAGED) from None


def _verify(fields: Mapping[str, str]) -> None:
    version = fields.get("v", "")
    if version not in ("1", "2", "3"):
        if version.isdecimal() and len(version) < 5 and int(version) > LINK_VERSION:
            raise InputError(
                f"The link is of version {version}, from a later release. This one reads up to "
                f"version {LINK_VERSION}: update unimodal-bandits to open it."
            )
        raise InputError(_DAMAGED)
    # A link written by hand has no check.
    if "check" in fields and fields["check"] != _check(fields):
        raise InputError(_DAMAGED)


def _version(set_up: SetUp) -> int:
    controls = set_up.controls
    is_third = (
        any((set_up.changes, set_up.windows, set_up.copies, set_up.hills))
        or "baseline" in controls
        or controls.get("vary") == "window"
        or any(text.startswith("v=3&") for text in controls.values())  # a link inside a lesson's
    )
    return 3 if is_third else 1 if _fits_version_1(set_up) else 2


def _fits_version_1(set_up: SetUp) -> bool:
    return (
        set_up.problem.payoffs is None
        and not set_up.formulas
        and {set_up.algorithm, *set_up.settings} <= _V1_ALGORITHMS
        and not set_up.controls.get("own", "").startswith("v=2&")  # a link inside a lesson's
        and all(
            name in _V1_CHOICES and set(filter(None, text.split(","))) <= _V1_CHOICES[name]
            for name, text in set_up.controls.items()
            if name not in _V1_FREE_CONTROLS
        )
    )


def _fields_beside_problem(set_up: SetUp) -> dict[str, str]:
    fields = {}
    for key, spec in sorted(set_up.formulas.items()):
        parts = asdict(spec)
        fields[key] = parts.pop("text")
        fields |= {f"{key}.{p}": text for p, text in parts.items() if text != _FORMULA_DEFAULTS[p]}
    if set_up.copies:
        fields["copies"] = ",".join(sorted(set_up.copies))
    if set_up.hills:
        fields["hills"] = "1"
    fields |= {_WINDOW + key: str(int(size)) for key, size in sorted(set_up.windows.items())}
    fields |= {
        f"{_SETTING}{algorithm}.{name}": str(value)
        for algorithm, settings in sorted(set_up.settings.items())
        for name, value in sorted(settings.items())
    }
    fields |= {_CONTROL + name: value for name, value in sorted(set_up.controls.items())}
    for name, default in _DEFAULTS.items():
        value = getattr(set_up, name)
        text = value if isinstance(value, str) else str(int(value))
        # The seed always ends a link: chat programs drop a last character that is punctuation.
        if text != default or name == "seed":
            fields[name] = text
    return fields


def _under(prefix: str, fields: Mapping[str, str]) -> dict[str, str]:
    return {name[len(prefix) :]: text for name, text in fields.items() if name.startswith(prefix)}


def _check(fields: Mapping[str, str]) -> str:
    content = sorted(item for item in fields.items() if item[0] not in ("v", "check"))
    return f"{zlib.crc32(json.dumps(content).encode()) & 0xFFFFFF:06x}"


def _query(version: int, fields: Mapping[str, str]) -> str:
    return urlencode({"v": version, "check": _check(fields), **fields}, safe=",:")
