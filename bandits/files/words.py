"""The headings that a reader knows, and how it tidies and matches names."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from unicodedata import east_asian_width

from bandits.errors import brief, showable
from bandits.problem import MAX_NAME_LENGTH, trimmed


def _listed(text: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in text.split(","))


# Whole headings. In each list, the earlier word wins where a file has several.
MEANS = _listed("""mean, means, mu, μ, true mean, mean reward, expected reward, average,
    moyenne, mittelwert, media, média, gemiddelde, 均值, 平均, среднее""")
LABELS = _listed("label, name, arm, arms, names, arm name, nom, bras, nombre, dose")
IDS = _listed("id, node, key")
NEIGHBOURS = _listed("""neighbours, neighbors, neighbour, neighbor, adjacent, adjacent to,
    connected to, linked to, voisins, nachbarn, vecinos, vicini""")
ENDS = (("source", "target"), ("from", "to"), ("node1", "node2"), ("src", "dst"))
PAYOFFS = _listed("""payoff, payoffs, price, prices, unit price, price point, sale price,
    fee, bit rate, bitrate, data rate, prix, preis, precio, prezzo, 价格, цена""")
# What a log's rows are grouped by, and what an experiment may vary from arm to arm.
GROUPS = _listed("""group, variant, variation, treatment, condition, action, option, version,
    bucket, cohort, ad, offer, test group, treatment group, ab group, experiment group, trt,
    chosen arm, choice, groupe, gruppe, grupo, variante, traitement, behandlung, tratamiento,
    group id, variant id, arm id, ad id, variant name, group name, dose mg, dosage, dosis""")
NAMING = (*LABELS, *IDS, *GROUPS)
PLACES = _listed("position, slot, store, shop, site, page, room, floor, channel, zone, machine")
SETTINGS = _listed("""level, setting, size, hour, day, week, month, year, age, temperature, temp,
    discount, concentration, conc, bid, threshold""")
SETTINGS += PAYOFFS + PLACES
ROUNDS = _listed("""round, t, step, trial, run, rep, replicate, iteration, obs, observation, row,
    index""")
STEPS = _listed("time, day, week, hour, block, period")  # which may count a log's rounds too
ARMS, SERIAL = (*LABELS, *GROUPS), (*ROUNDS, *STEPS)
VARIED = (*ARMS, *SETTINGS)
DATES = _listed("date, timestamp, datetime, created at, datum, fecha, 日期, 日付")
CALENDAR = _listed("date, day, when, updated, created, modified, start, end, launched")
CONTROLS = _listed("control, placebo, baseline, ctrl")
MARGINS = _listed("""all, overall, total, totals, grand total, subtotal, sum, average, avg,
    mean, combined, pooled, overall mean, overall average, weighted average, somme, moyenne,
    ensemble, total général, summe, gesamt, insgesamt, gesamtergebnis, totale, totaal,
    total general, promedio, итого, всего, 合计, 总计, 合計, 総計, 全体, 합계""")

# Words anywhere in a heading.
SUBJECTS = _listed("""user, userid, uid, uuid, patient, usubjid, subjid, subject, participant,
    visitor, customer, session, student, player, person, respondent, animal, mouse, plot, sample,
    event, impression""")
TRIALS = _listed("""n, count, total, all, visitors, visits, users, impressions, impr, views,
    pageviews, sessions, trials, attempts, tries, patients, subjects, participants, people,
    customers, samples, observations, nobs, pulls, plays, sent, recipients, exposures, exposed,
    shown, offered, treated, tested, enrolled, packets, games, shots, traffic, visiteurs, besucher,
    visitantes, effectif, anzahl""")
SUCCESSES = _listed("""conversions, conversion, converted, clicks, clicked, click, events,
    successes, success, responders, responses, responded, sales, sold, purchases, purchased,
    bought, buyers, orders, signups, wins, won, hits, opens, opened, cured, recovered,
    survived, survivors, deaths, cases, positives, positive, correct, delivered, received,
    acked, accepted, passed, toxicities, dlt, dlts, transactions, dead, died, killed,
    installs, subscriptions, bookings, ventes, achats, clics, klicks, käufe, ventas""")
FAILURES = _listed("failures, failure, failed, losses, lost, misses, non, not, nonresponders")
RESPONSES = MEANS + _listed("""response, resp, reward, outcome, result, score, value, y, yield,
    rate, ratio, probability, prob, chance, revenue, profit, throughput, accuracy, ctr, cvr, avg,
    rating, effect""")
QUALIFIERS = _listed("click, conversion, response, success, win, mean, average, avg, expected")
TAKINGS = _listed("revenue, revenues, sales, turnover, gmv, umsatz, ingresos")
MONEY = _listed("revenue, revenues, turnover, gmv, profit, income, spend, cost, earnings, umsatz")
CURRENCIES = _listed("usd, eur, gbp, chf, jpy, cny, inr, cad, aud, sek, dollars, euros, cents")
AVERAGES = (*MEANS, *_listed("per, rate, ratio, avg, pct, percent, share"))
_RATES = (*AVERAGES, *_listed("value, revenue, cost, time, reward, score, profit, spend"))
_SPREADS = _listed("sd, std, stdev, stddev, se, sem, stderr, ci, iqr, deviation, lcl, ucl")
_TESTS = _listed("var, variance, p value, p-value, pvalue, standard error, conf.low, conf.high")

# Cells.
NONE = ("none", "n/a", "na", "nan", "[]", "–", "—", "-")  # in place of neighbours
NULLS = ("", "null", "<null>", "nan", "<na>")  # in place of a total's name
MISSING = frozenset(("", "n/a", "na", "nan", "<na>", "#n/a", "null", "–", "—", "-", ".", "?"))
_YES = _listed("true, yes, oui, vrai, ja, wahr, sí, verdadero")
_NO = _listed("false, no, non, faux, nein, falsch, falso")
ANSWERS = frozenset((*_YES, *_NO))  # which are seldom headings or names, unlike the others
OUTCOMES = {
    **dict.fromkeys((*_YES, *_listed("1, 1.0, t, y, si, success, win, won, pass, hit")), 1),
    **dict.fromkeys((*_NO, *_listed("0, 0.0, f, n, failure, fail, loss, lose, lost, miss")), 0),
}

KNOWN = frozenset((*MEANS, *LABELS, *IDS, *NEIGHBOURS, *(end for ends in ENDS for end in ends)))
_FAMILIAR = frozenset((*GROUPS, *SETTINGS, *SERIAL, *DATES, *RESPONSES, *SUCCESSES, *TRIALS))
_LONG_MARGIN = re.compile(
    r"(all|total) (arms|groups|variants|doses|patients|users|visitors)( \(.*)?|\(blank\)"
    r"|(all|totals?|overall|average|mean) ?(\(n ?=|[/&]|(of|over|across) all\b).*"
    r"|(grand )?totals? ?[:–—-] .*"
)
_BREAKS = re.compile(r"[\t\n\v\f\r\x85]+")
_UNIT = re.compile(r" ?[(\[][^(\[]*[)\]]$| ?%$|:$| ?± ?\w+$")


def tidy(text: str) -> str:
    """Text on one line, with no stray spaces round it."""
    return text.strip() if text.isprintable() else trimmed(_BREAKS.sub(" ", text))


def loose(text: str) -> str:
    """What is left of a name when letter case, spacing and the coding of accents are set aside."""
    return " ".join(unicodedata.normalize("NFKC", text[:400]).casefold().split())


def folded(text: str) -> str:
    """The text in one coding of its accents and one width of its letters. 10² stays itself."""
    if text.isascii():
        return text
    narrow = (unicodedata.normalize("NFKC", c) if east_asian_width(c) in "FH" else c for c in text)
    return unicodedata.normalize("NFC", "".join(narrow))


def as_heading(text: str) -> str:
    """A column's name, fit for a menu or a message."""
    return showable(text[:MAX_NAME_LENGTH])


def word(heading: str) -> str:
    """A heading as the lists above spell it: "Mean_Reward (%)" is "mean reward"."""
    return _word(heading[:400])


@lru_cache(maxsize=4096)
def _word(heading: str) -> str:
    return _UNIT.sub("", loose(heading).replace("_", " ").lstrip("# ").strip("*`"))


def unit_in(heading: str) -> str:
    """The € of "Price (€)"."""
    unit = _UNIT.search(heading)
    return unit[0].strip(" ()[]:") if unit else ""


def tokens(heading: str) -> list[str]:
    """The words in a heading: "totalVisitors_2024" has "total" and "visitors"."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[a-z])(?=[A-Z][a-z])", " ", heading[:400])
    return re.findall(r"[^\W\d_]+", loose(spaced).replace("sign-up", "signup"))


def find(headings: Iterable[str], wanted: Iterable[str]) -> list[str]:
    """The headings that spell the first of the wanted words that any does."""
    spelt: dict[str, list[str]] = {}
    for heading in headings:
        spelt.setdefault(word(heading), []).append(heading)
    return next((spelt[one] for one in wanted if one in spelt), [])


def count_headings(cells: Iterable[str]) -> int:
    """How many cells are headings that we know. Those that could be arms' names need company."""
    spelt = [word(cell) for cell in cells]
    known = sum(one in KNOWN for one in spelt)
    familiar = [one for one in spelt if one in _FAMILIAR and one not in KNOWN]
    has_company = known or (len(familiar) > 1 and any(len(one) > 1 for one in familiar))
    return known + len(familiar) * bool(has_company)


def is_familiar(heading: str) -> bool:
    """Whether it often heads a table of data. A single letter may as well be a node."""
    return len(word(heading)) > 1 and word(heading) in _FAMILIAR


def count_role(heading: str) -> str | None:
    """What a column of whole numbers under this heading counts: trials, successes or failures."""
    found, whole = set(tokens(heading)), word(heading)
    if not found.isdisjoint(_RATES) or ("%" in heading and len(found) == 1 and found != {"n"}):
        return None
    if whole in ("0", "no", "false") or not found.isdisjoint(FAILURES):
        return "failures"
    if whole in ("1", "yes", "true") or "sum" in found or not found.isdisjoint(SUCCESSES):
        return "successes"
    is_trials = whole in ("sample size", "group size", "freq") or not found.isdisjoint(TRIALS)
    return "trials" if is_trials else None


def is_id(heading: str) -> bool:
    found = tokens(heading)
    is_code = found[-1:] in (["id"], ["code"], ["sku"], ["key"])
    is_subject = bool(found) and found[0] in SUBJECTS and found[1:] in ([], ["no"], ["number"])
    return (is_code or is_subject) and word(heading) not in (*GROUPS, "event")


def is_spread(heading: str) -> bool:
    found = set(tokens(heading))
    is_spread = not found.isdisjoint(_SPREADS) and found.isdisjoint((*MEANS, "avg"))
    # "Score (SD)" and "Score ± SD" head the scores.
    return word(heading) in _TESTS or (is_spread and bool(set(tokens(word(heading))) & {*_SPREADS}))


def is_margin(name: str) -> bool:
    return word(name.strip("()_")) in MARGINS or bool(_LONG_MARGIN.fullmatch(loose(name)))


def may_be_margin(name: str) -> bool:
    """Whether a total could have this name, as a database's has none or NULL."""
    is_worded = re.search(r"\b(sub)?totals?\b|\boverall\b|^all \w+s$", loose(name))
    return bool(is_worded) or name.lower() in NULLS or is_margin(name)


def is_price(heading: str) -> bool:
    """Whether it is such as "Ticket price", "price_usd" or "Price per seat", but not "price id"."""
    spelt = re.split(" (?:per|in) ", " ".join(tokens(word(heading))))[0]
    last = [token for token in spelt.split() if token not in CURRENCIES][-1:]
    return word(heading) in PAYOFFS or ("%" not in heading and not set(last).isdisjoint(PAYOFFS))


def listing(names: Iterable[str], most: int = 6) -> str:
    names = list(names)
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(brief(name) for name in names[:most]) + rest
