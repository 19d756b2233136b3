"""What a workbook's number formats say of its cells."""

import contextvars
import io
import itertools
import re
import zipfile

import openpyxl
import pytest

from bandits import InputError, files
from bandits.files import progress
from tests.files.samples import WRITERS, banded, bare_workbook, read, workbook, zipped


def formatted(heading, values, number_format):
    book = openpyxl.Workbook()
    book.active.append(["arm", heading])
    for row, value in enumerate(values, start=2):
        book.active.append([f"arm {row}", value])
        book.active.cell(row, 2).number_format = number_format
    book.save(content := io.BytesIO())
    return content.getvalue()


def with_built_in_format(content, number):
    """The workbook, with its percent format swapped for another that Excel has built in."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = {name: archive.read(name).decode() for name in archive.namelist()}
    swapped = parts["xl/styles.xml"].replace('numFmtId="9"', f'numFmtId="{number}"')
    return zipped({name: [part] for name, part in (parts | {"xl/styles.xml": swapped}).items()})


@pytest.mark.parametrize(
    "date_format", [14, 27, 31, 36, 50, 55, 58, 'yyyy"年"m"月"d"日"', '[$-411]ggge"年"']
)
def test_a_date_is_no_mean(date_format):
    if isinstance(date_format, int):
        content = with_built_in_format(formatted("mean", [45720], "0%"), date_format)
    else:
        content = formatted("mean", [45720], date_format)
    with pytest.raises(InputError, match="has the mean “2025-03-04”"):
        read(content)


@pytest.mark.parametrize(
    ("heading", "values", "number_format", "means"),
    [
        ("Mean (%)", [0.3, 1.5], "0.0%", [0.3, 1.5]),
        ("Mean (%)", [0.3, 0.5], "0%", [0.3, 0.5]),
        ("Mean (%)", [30, 150], '0"%"', [0.3, 1.5]),
        ("Mean (%)", [30, 150], "General", [0.3, 1.5]),
        ("Mean", [0.3, 1.5], "0%", [0.3, 1.5]),
        ("Mean", [30, 150], "0.0E+00", [30, 150]),
        ("Mean", [30, 150], '#,##0.00 "EUR";[Red]-0', [30, 150]),
    ],
)
def test_a_percentage_is_divided_once(heading, values, number_format, means):
    assert read(formatted(heading, values, number_format)).problem.means.tolist() == means


def test_rows_beyond_the_stated_size_are_read():
    rows = [f"<row><c><v>{mean}</v></c></row>" for mean in (0.1, 0.5, 0.2)]
    assert read(bare_workbook(rows)).problem.means.tolist() == [0.1, 0.5, 0.2]


def test_a_log_in_a_workbook():
    rows = [("group", "converted"), ("a", True), ("b", False), ("a", False), ("b", False)]
    reading = read(workbook(Log=rows))
    assert (reading.problem.means.tolist(), reading.observations) == ([0.5, 0], (2, 2))


def with_stored(content, value, is_stale=True):
    """The workbook, with a value stored for each formula."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = {name: archive.read(name).decode() for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = re.sub("</f><v ?(/>|></v>)", lambda _: f"</f><v>{next(value)}</v>", parts[sheet])
    if not is_stale:
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace('fullCalcOnLoad="1"', "")
    return zipped({name: [part] for name, part in parts.items()})


@pytest.mark.parametrize(
    "rows",
    [
        [("arm", "mean"), ("a", 0.2), ("b", "=B2*2")],
        [("arm", "cost", "profit"), ("a", 2, "=B2*2"), ("b", 3, "=B3*2")],
        [("arm", "visitors", "sales"), ("a", "=10*2", 2), ("b", "=10*3", 3)],
        [("price", "visitors", "sales"), ("=2*2", 20, 2), ("=2*3", 30, 3)],
        [("group", "score"), ("a", 1), ("a", "=1+1"), ("b", 2), ("b", 3)],
        [("arm", "mean"), ('="a"', 0.2), ("b", 0.4)],
        [("Source", "Target"), ("a", "b"), ("b", '="c"')],
    ],
)
def test_a_formula_that_was_never_calculated_is_no_value(rows):
    blank = workbook(Arms=rows)
    for content in (blank, with_stored(blank, itertools.repeat(0))):
        with pytest.raises(InputError, match=r"never calculated\. Open the workbook"):
            read(content)


def test_a_calculated_zero_is_a_value():
    content = workbook(Arms=[("arm", "mean"), ("a", "=1-1"), ("b", "=1/2")])
    assert read(with_stored(content, iter([0, 0.5]))).problem.means.tolist() == [0, 0.5]
    assert read(with_stored(content, iter([0, 0]), False)).problem.means.tolist() == [0, 0]


@pytest.mark.parametrize(
    "rows",
    [
        [("arm", "visitors", "sales", "rate"), ("a", 10, 2, "=C2/B2"), ("b", 10, 5, "=C3/B3")],
        [("arm", "score", "twice"), ("a", 0.2, "=B2*2"), ("b", 0.5, "=B3*2")],
        [("arm", "mean"), ("a", 0.2), ("b", 0.5), ("Total", "=SUM(B2:B3)")],
    ],
)
def test_a_formula_that_is_not_needed_may_be_uncalculated(rows):
    assert read(workbook(Arms=rows)).problem.means.tolist() == [0.2, 0.5]


class Stop(BaseException):
    """As Streamlit's is, when a visitor presses Stop or leaves."""


@pytest.mark.parametrize("ending", ["xlsx", "csv", "graphml", "gml"])
def test_a_reading_reports_its_progress_and_can_be_stopped(ending):
    content, shares = WRITERS[ending](banded(3000, 3000)), []

    def stop_halfway(share):
        shares.append(share)
        if share > 0.4:
            raise Stop

    context = contextvars.copy_context()
    context.run(progress.listener.set, stop_halfway)
    with pytest.raises(Stop):
        context.run(files.read, files.Source(content))
    assert shares == sorted(shares) and shares[0] < 0.4 < shares[-1] < 0.9
