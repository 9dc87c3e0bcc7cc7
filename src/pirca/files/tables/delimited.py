"""CSV and its relatives, with any separator and encoding."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest

import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import Place, Problem
from pirca.files.reading import as_utf8
from pirca.files.tables.grid import HEADER_ROWS, Grid, check_size

_SEPARATORS = "\t;,|"
_HEAD_BYTES = 1 << 18
_BATCH = 50_000
_DECLARED = re.compile(rb'"?sep=([\t;,|])"?[^\w\n]*\n', re.IGNORECASE)


def read_delimited(place: Place, data: bytes) -> Grid:
    data, doubtful = as_utf8(data)
    if _is_not_a_table(data[:2000]):
        raise InputError(
            _("{file} is not a table. Save it as xlsx, xls, ods, CSV or Parquet.", file=place.file)
        )
    data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data
    data = data.replace(b"\0", b"").removesuffix(b"\x1a")
    # Excel hides a first line that declares the separator, so it does not count as a row.
    declared = _DECLARED.match(data)
    data = data[declared.end() :] if declared else data
    lines = data[:_HEAD_BYTES].decode(errors="ignore").split("\n")[: 4 * HEADER_ROWS]
    separator = declared[1].decode() if declared else _find_separator(lines)
    widths = [len(record) for record in islice(_records(lines, separator), HEADER_ROWS)]
    line_count = data.count(b"\n") + (not data.endswith(b"\n"))
    check_size(place, line_count, max(widths))
    cells = _split_quickly(data, separator, max(widths), line_count)
    if cells is None:
        cells = _split_carefully(place, data.decode().split("\n"), separator)
    if b"'" in data:
        # The apostrophe that keeps a text from running as a formula is no part of it.
        cells = cells.select(pl.all().str.replace(r"^'(\s*[=+\-@])", "$1"))
    doubt = _("Some letters may be misread, as the encoding is not known. Save the file as “CSV UTF-8”.")
    return Grid(place, cells, widths=widths, problems=(Problem("warning", place, doubt),) if doubtful else ())


def _is_not_a_table(head: bytes) -> bool:
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19]", head))
    return controls > 0.02 * len(head) or head.lstrip().lower().startswith(
        (b"%pdf", b"<html", b"<?xml", b"<!doc")
    )


def _find_separator(lines: Sequence[str]) -> str:
    """The separator that cuts most lines into the same number of cells.

    Decimal commas can be as regular as the separator, but they leave the header whole, and ties go to the
    earlier separator.
    """

    def agreement(separator: str) -> int:
        widths = Counter(len(record) for record in _records(lines, separator) if len(record) > 1)
        return max(widths.values(), default=0)

    def header_cells(separator: str) -> int:
        records = islice(_records(lines, separator), HEADER_ROWS)
        return max(sum(bool(re.match(r"[^\W\d]", cell)) for cell in record) for record in records)

    best = max(map(agreement, _SEPARATORS))
    return max((separator for separator in _SEPARATORS if 2 * agreement(separator) >= best), key=header_cells)


def _split_quickly(data: bytes, separator: str, width: int, line_count: int) -> pl.DataFrame | None:
    """The cells, if every line is one tidy row."""
    if b'"' in data and f'{separator} "'.encode() in data:
        return None
    width = max(width, 2)  # with one column, empty lines would be dropped
    header = separator.join(map(str, range(width))).encode() + b"\n"
    try:
        cells = pl.read_csv(header + data, separator=separator, infer_schema=False)
    except pl.exceptions.PolarsError:
        return None
    return cells if cells.height == line_count else None


def _split_carefully(place: Place, lines: Sequence[str], separator: str) -> pl.DataFrame:
    records, batches = _records(lines, separator), []
    while batch := list(islice(records, _BATCH)):
        check_size(place, len(batch), max(map(len, batch)))
        columns = {str(i): cells for i, cells in enumerate(zip_longest(*batch))}
        batches.append(pl.DataFrame(columns, dict.fromkeys(columns, pl.String)))
    return pl.concat(batches, how="diagonal")


def _records(lines: Sequence[str], separator: str) -> Iterator[list[str]]:
    """Rows of cells. A stray quote (1/2", or one left open) never swallows the rows after it."""
    start = 0
    while start < len(lines):
        line, used = lines[start], 1
        record = line.split(separator)
        if '"' in line:
            following = (text + "\n" for text in lines[start : start + 200])
            reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
            try:
                quoted = next(reader)
            except csv.Error:
                record = _loosely(line, separator)
            else:
                last = lines[start + reader.line_num - 1]
                is_two_rows = len(record) >= len(quoted) and last.count(separator) >= len(record) - 1 > 0
                if reader.line_num == 1 or not is_two_rows:
                    record, used = quoted, reader.line_num
        yield record
        start += used


def _loosely(line: str, separator: str) -> list[str]:
    if line.count('"') % 2 == 0 and len(line) < csv.field_size_limit():
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return line.split(separator)
