"""What a workbook's number formats say of its cells."""

import io
import zipfile

import openpyxl
import pytest

from bandits import InputError
from tests.files.samples import bare_workbook, read, workbook, zipped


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
