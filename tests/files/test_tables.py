"""Lists, tables and workbooks, as people save them."""

import datetime
import unicodedata

import pytest

from bandits import InputError, Problem, files
from tests.files.samples import DATA, DOSES, TOWN, read, workbook

TOWN_CSV = (DATA / "town.csv").read_text("utf-8")
NODES, EDGES = ((DATA / f"town-{half}.csv").read_text("utf-8") for half in ("nodes", "edges"))
TOWN_ROWS = [
    ("arm", "mean", "neighbours"),
    ("quay", 0.2, "market, bridge"),
    ("market", 0.45, "tower, bridge"),
    ("bridge", 0.3, None),
    ("tower", 0.7, "café"),
    ("café", 0.55, None),
]


def town(delimiter=",", mean=str, head=TOWN_ROWS[0]):
    rows = [head] if head else []
    rows += [(arm, mean(value), f'"{others or ""}"') for arm, value, others in TOWN_ROWS[1:]]
    return "".join(delimiter.join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        "0.1, 0.5, 0.25",
        "0.1,0.5,0.25",
        " 0.1 0.5\t0.25 \n",
        ".1; .5; .25;",
        "0,1; 0,5; 0,25",
        "0,1 0,5 0,25",
        "0,1, 0,5, 0,25",
        "10% 50 % 25%",
        "1/10, 1/2, 1/4",
        "0.1\r\n\r\n0.5\r\n0.25",
        "0,1\n0,5\n0,25",
        "0.1, 0.5,\n0.25",
        "[0.1, 0.5,\n 0.25]",
        "np.array([1e-1, 5E-1, 0.25])",
        "[np.float64(0.1), np.float64(0.5), np.float64(0.25)]",
        "mu <- c(0.1, 0.5, 0.25)",
        "```python\nmeans = [0.1, 0.5, 0.25]\n```",
        "My means\n0.1, 0.5, 0.25",
        "０．１，０．５，０．２５",
    ],
)
def test_a_list_makes_a_path(text):
    assert read(text).problem == Problem([0.1, 0.5, 0.25])


SAVED = {
    "a byte-order mark": TOWN_CSV.encode("utf-8-sig"),
    "UTF-16": TOWN_CSV.encode("utf-16"),
    "UTF-16 with no mark": TOWN_CSV.encode("utf-16-be"),
    "a Windows code page": TOWN_CSV.encode("cp1252"),
    "accents apart": unicodedata.normalize("NFD", TOWN_CSV),
    "Windows line ends": TOWN_CSV.replace("\n", "\r\n"),
    "old Mac line ends": TOWN_CSV.replace("\n", "\r"),
    "tabs": town("\t"),
    "decimal commas": town(";", lambda mean: str(mean).replace(".", ",")),
    "a stated separator": "sep=;\n" + town(";"),
    "percentages": town(mean=lambda mean: f"{mean:.0%}"),
    "per cent in the header": town(",", lambda m: f"{100 * m:g}", ("Arm", "Mean (%)", "Adjacent")),
    "capitals": town(head=("ARM", "Mean", "NEIGHBORS")).replace('"market', '"MARKET'),
    "stray spaces": TOWN_CSV.replace(",", " , ").replace("\n", "\xa0\n").replace('"\xa0', '"'),
    "empty rows": "\n,,\n" + TOWN_CSV.replace("\n", "\n,,\n\n"),
    "a title": "Survey of 2024,,\n\n" + TOWN_CSV,
    "comments": "# made by hand\n" + TOWN_CSV,
    "no header": town(head=None),
    "a row of units": TOWN_CSV.replace("\n", "\n(name),(share),(names)\n", 1),
    "a total": TOWN_CSV + "Total,2.2,\n",
    "a remark below": TOWN_CSV.replace("\n", ",note\n") + ",,,checked\n",
    "pandas' index": "".join(
        f"{row - 1 if row else ''},{line}\n" for row, line in enumerate(TOWN_CSV.splitlines())
    ),
    "both tables in one": NODES + "\n" + EDGES,
}


@pytest.mark.parametrize("way", SAVED)
def test_a_table_as_people_save_it_is_the_clean_one(way):
    assert read(SAVED[way], "town.csv").problem == TOWN


def test_a_table_may_run_across_the_page():
    text = "\t".join(DOSES.names) + "\n0.3\t0.4\t0.5\t0.6\t0.5\t0.4"
    assert read(text).problem == DOSES


@pytest.mark.parametrize(
    "nodes",
    [NODES, NODES + "Total,,2.2\n", NODES.replace(",q", ".0,q").replace(",m", ".0,m", 2)],
    ids=["clean", "a total", "ids as floats"],
)
def test_a_pair_is_read_in_either_order(nodes):
    pair = files.Source(nodes.replace("Label.0", "Label"), "a.csv"), files.Source(EDGES, "b.csv")
    assert files.is_pair(*pair)
    assert files.read(*pair).problem == files.read(*pair[::-1]).problem == TOWN


def test_two_tables_of_arms_are_no_pair():
    pair = files.Source(NODES), files.Source(TOWN_CSV)
    assert not files.is_pair(*pair)
    with pytest.raises(InputError, match="one table of nodes, and one of edges"):
        files.read(*pair)


def test_a_workbook_is_read_like_its_csv():
    assert read(workbook(Arms=[("A survey",), (), *TOWN_ROWS])).problem == TOWN
    nodes = [("Id", "Mean"), *(row[:2] for row in TOWN_ROWS[1:])]
    edges = [("Source", "Target"), *((TOWN.names[a], TOWN.names[b]) for a, b in TOWN.edges)]
    assert read(workbook(About=[("A survey",)], Edges=edges, Nodes=nodes)).problem == TOWN


def test_a_workbook_asks_which_sheet():
    book = workbook(Old=[("mean",), (0.1,)], New=TOWN_ROWS)
    with pytest.raises(files.Question, match="sheet='Old' or sheet='New'"):
        read(book)
    assert read(book, sheet="new").problem == TOWN


def test_a_mean_that_a_spreadsheet_made_a_date_is_reported():
    book = workbook(Arms=[("arm", "mean"), ("a", 1.5), ("b", datetime.date(2025, 4, 3))])
    with pytest.raises(InputError, match=r"Row 3 .*2025-04-03"):
        read(book)


@pytest.mark.parametrize(
    ("content", "option", "answer", "means"),
    [
        ("arm;mean\na;1,234\nb;2,345", "decimal", "comma", [1.234, 2.345]),
        ("arm;mean\na;1.234\nb;2.345", "decimal", "comma", [1234, 2345]),
        ("1,5\n2,5", "decimal", "comma", [1.5, 2.5]),
        ("0,5", "decimal", "point", [0, 5]),
        ("name,score,cost\na,0.1,3\nb,0.2,4", "means", "cost", [3, 4]),
        ("1 2\n2 3\n3 4", "format", "table", [2, 3, 4]),
        ("0.1, 0.2, 0.3\n0.4, 0.3", "format", "list", [0.1, 0.2, 0.3, 0.4, 0.3]),
        ("a,\nb,0.2\nc,0.3", "header", 1, [0.2, 0.3]),
        ("arm,mean\nМосква,0.2".encode("cp1251"), "encoding", "cp1251", [0.2]),
        ("id,label,mean\n1,a,0.1\n2,a,0.2", "names", "id", [0.1, 0.2]),
    ],
)
def test_what_is_ambiguous_is_asked(content, option, answer, means):
    with pytest.raises(files.Question) as raised:
        read(content)
    assert raised.value.option == option
    assert f"{option}={answer!r}" in str(raised.value)
    assert read(content, **{option: answer}).problem.means.tolist() == means


def test_other_numbers_in_the_column_settle_the_decimal_mark():
    assert read("arm;mean\na;1,234\nb;0,5").problem.means.tolist() == [1.234, 0.5]
    assert read("arm;mean\na;1,234\nb;0.5").problem.means.tolist() == [1234, 0.5]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TOWN_CSV.replace("0.55,tower", "0.55,towr"), "Row 6 names “towr”, which is no arm"),
        ("Title\n\narm,mean\na,0.1\n\na,0.2", "Row 6 repeats the name “a” of row 4"),
        ("arm,mean\na,0.1\nb\nc,0.3", "Row 3 (“b”) has no mean"),
        ("arm,mean\na,0.1\n,0.3", "Row 3 has no name"),
        ("arm,mean\na,0.1\nb,NaN", "Row 3 (“b”) has the mean “NaN”"),
        ("a,inf\nb,0.1", "Row 1 (“a”) has the mean “inf”"),
        ("arm,mean\na,1e400", "Row 2 (“a”) has the mean “1e400”"),
        ("arm,mean\na,0.1\nb,#DIV/0!", "Row 3 (“b”) has the mean “#DIV/0!”"),
        ("arm,mean\na,30\nb,40%", "Row 2 (“a”) has the mean “30” with no %"),
        ("arm,mean\na,0,3\nb,0,4", "Row 2 has 3 cells, but the header has 2"),
        ('arm,mean\n"a,0.1\nb,0.2\nc,0.3', "Row 2 opens a quotation mark"),
        ("arm,mean,family\na,1.5,bernoulli", "Row 2 (“a”) has the mean 1.5, but Bernoulli"),
        (b"arm,mean\na\0,0.1\nb,0.2", "line 2 has a NUL"),
        ("0.1,0.2,,0.3", "Item 3 has no mean"),
        ("0.1, abc, 0.3", "Item 2 has the mean “abc”"),
        ("arm,mean\n", "no arms"),
        (" \n", "empty"),
        (b"PK\x03\x04 cut", "damaged"),
        (b"\xd0\xcf\x11\xe0", "Save it as xlsx or CSV"),
    ],
)
def test_a_fault_is_reported_with_its_place(content, message):
    with pytest.raises(InputError) as raised:
        read(content)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("text", "family"), [("0, 0.5, 1", "Bernoulli"), ("0.5, 1.5", "Gaussian"), ("-.1", "Gaussian")]
)
def test_a_family_is_chosen_and_named(text, family):
    reading = read(text)
    assert reading.problem.law.label == family
    assert any(note.endswith(f"so it is {family}.") for note in reading.notes)


def test_a_family_may_be_given():
    assert read("1, 2", family="Poisson").problem == Problem([1, 2], family="poisson")
    assert read("0.1, 0.2", variance=0.25).problem == Problem([0.1, 0.2], None, "gaussian", 0.25)


@pytest.mark.parametrize(
    ("content", "empty", "left", "means"),
    [
        (
            "dose,patients,responses\n10,40,\n20,42,\n30,41,\n",
            "responses",
            "patients",
            [40, 42, 41],
        ),
        ("price,conversion\n5,\n10,\n15,\n", "conversion", "price", [5, 10, 15]),
        ("arm,visitors,sales\na,90,\nb,120,\nc,80,\n", "sales", "visitors", [90, 120, 80]),
    ],
)
def test_an_empty_column_of_outcomes_is_not_passed_over(content, empty, left, means):
    with pytest.raises(files.Question, match=f"“{empty}” is empty"):
        read(content)
    assert read(content, means=left).problem.means.tolist() == means


def test_an_empty_column_beside_measurements_is_passed_over():
    assert read("arm,height,result\na,0.2,\nb,0.5,\n").problem.means.tolist() == [0.2, 0.5]
