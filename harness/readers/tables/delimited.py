"""Split delimited text, such as CSV, into cells, detecting its delimiter."""

import csv
import io
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import islice

import pandas as pd
import pyarrow as pa
from pyarrow import csv as arrow_csv

from harness.readers.tables.content import check_columns
from models import InputError

TOP_ROWS = 200  # searched for the delimiter and the header: far more than any block of titles

_TOP_BYTES = 1_000_000  # enough to hold those rows, without decoding a large file whole
_QUOTING_SAMPLE_BYTES = 100_000  # a program that puts a space before quotes does so throughout
_SPARE_COLUMNS = 8  # in a log whose rows differ in length, a rare event may have more fields
_COMMA_WEIGHT = 0.9  # a comma may be a decimal mark, so it loses close contests
# Shares of the rows that a delimiter splits into the same number of cells:
_CLEAR_AGREEMENT = 0.5  # with a majority, spaces need not be tried
_LEAST_AGREEMENT = 0.2  # titles may outnumber a short table's rows, but less than this is chance

Rows = Sequence[Sequence[str]]
FindHeader = Callable[[Rows], int | None]  # the header's index, or None if there is none


def read_text(content: bytes, find_header: FindHeader) -> tuple[Rows, pd.DataFrame, str]:
    """Return the rows down to and including the header, the cells below it, and the delimiter."""
    top = content[:_TOP_BYTES].decode(errors="replace")
    if not top.strip():
        raise InputError("It is empty.")
    try:
        delimiter = _detect_delimiter(top)
        rows, line_ends = zip(*_top_rows(top, delimiter), strict=True)
        check_columns(max(map(len, rows)))
        header = find_header(rows)
        body = io.BytesIO(content)
        for _ in range(0 if header is None else line_ends[header]):
            body.readline()
        widths = [len(row) for row in rows]
        if header is None and len({*widths} - {0}) > 2:
            widths.append(max(widths) + _SPARE_COLUMNS)
        cells = _parse(body, delimiter, widths)
    except (csv.Error, pd.errors.ParserError, pd.errors.EmptyDataError) as error:
        raise InputError(f"It is not a table: {str(error).strip()}") from error
    return () if header is None else rows[: header + 1], cells, delimiter


def _parse(body: io.BytesIO, delimiter: str, widths: list[int]) -> pd.DataFrame:
    """Parse the rows below the header as text.

    Arrow is about ten times as fast as pandas, but needs rows of equal length, so pandas reads
    whatever Arrow cannot.
    """
    rest = pa.py_buffer(body.getvalue())[body.tell() :]
    names = [str(position) for position in range(Counter(widths).most_common(1)[0][0])]
    has_space_before_quotes = f'{delimiter} "'.encode() in rest[:_QUOTING_SAMPLE_BYTES].to_pybytes()
    if names and delimiter != " " and not has_space_before_quotes:
        with suppress(pa.ArrowInvalid):
            table = arrow_csv.read_csv(
                rest,
                arrow_csv.ReadOptions(column_names=names),
                arrow_csv.ParseOptions(
                    delimiter=delimiter,
                    newlines_in_values=b'"' in body.getvalue(),
                    ignore_empty_lines=False,
                ),
                arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
            )
            return table.to_pandas().rename(columns=int)
    return pd.read_csv(
        body,
        sep=r"\s+" if delimiter == " " else delimiter,
        names=range(max(widths) + 1),  # one extra, in case lines end with a delimiter
        index_col=False,
        dtype=str,
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
    )


def _top_rows(text: str, delimiter: str) -> list[tuple[list[str], int]]:
    """Return the top rows, each with the line that it ends on, as a quoted cell may span lines."""
    lines = (line.strip() if delimiter == " " else line for line in io.StringIO(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    return [(row, reader.line_num) for row in islice(reader, TOP_ROWS)]


def _detect_delimiter(text: str) -> str:
    """Return the delimiter that splits the most rows into the same number of cells.

    A file with one column gets a tab, which leaves its lines whole.
    """

    def agreement(delimiter: str, text: str = text) -> float:
        with suppress(csv.Error):  # a wrong delimiter can leave a quote open
            widths = Counter(len(row) for row, _ in _top_rows(text, delimiter) if any(row))
            alike = max((count for width, count in widths.items() if width > 1), default=0)
            return alike / max(widths.total(), 1)
        return 0

    shares = {mark: agreement(mark) for mark in "\t;|,"}
    if shares[","] < 1:  # a comma that also splits the header is no decimal mark
        shares[","] *= _COMMA_WEIGHT
    best = max(shares, key=shares.__getitem__)
    if agreement(best) > _CLEAR_AGREEMENT:
        return best
    # Spaces separate columns only if they split the header as they do the rest.
    filled = [line for line in text.split("\n", TOP_ROWS)[:TOP_ROWS] if line.strip()]
    header = [line for line in filled if not any(map(str.isdigit, line))][-1:]
    numbers = [field for field in filled[-1].split() if any(map(str.isdigit, field))]
    splits_alike = header and agreement(" ", f"{header[0]}\n{filled[-1]}") == 1
    if splits_alike and len(numbers) > 1 and best not in header[0]:
        return " "
    return best if agreement(best) > _LEAST_AGREEMENT else "\t"
