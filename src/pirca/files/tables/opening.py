"""Opens a file as whatever it really is: exports often carry the wrong extension."""

import hashlib
from functools import cache, partial
from pathlib import Path

import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import Place
from pirca.files.reading import read_bytes
from pirca.files.tables.delimited import read_delimited
from pirca.files.tables.grid import MAX_BYTES, MAX_WORKBOOK_BYTES, Grid, Source, check_size

_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
SUFFIXES = (*_WORKBOOK_SUFFIXES, ".csv", ".tsv", ".txt", ".parquet")
_ZIP, _OLD_EXCEL, _PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
_SLICE = 250_000  # rows


def open_file(path: Path) -> Source:
    data = read_bytes(path, MAX_WORKBOOK_BYTES if path.suffix.lower() in _WORKBOOK_SUFFIXES else MAX_BYTES)
    return open_bytes(path, path.name, data)


def open_bytes(path: Path, name: str, data: bytes) -> Source:
    """`name` is how messages call the content, which may be one of the files in a zip at `path`."""
    checksum = hashlib.sha256(data).hexdigest()
    if data.startswith((_ZIP, _OLD_EXCEL)):
        from pirca.files.tables.workbooks import Workbook

        book = Workbook(name, data)
        return Source(path, checksum, book.loaders, book.hidden)
    is_parquet = data.startswith(_PARQUET) and (data.endswith(_PARQUET) or path.suffix.lower() == ".parquet")
    read = _read_parquet if is_parquet else read_delimited
    return Source(path, checksum, {None: cache(lambda: read(Place(name), data))})


def _read_parquet(place: Place, data: bytes, start: int = 0) -> Grid:
    try:
        table = pl.scan_parquet(data)
        rows = table.select(pl.len()).collect().item()
        check_size(place, rows, table.collect_schema().len())
        frame = table.slice(start, _SLICE).collect()
        body = pl.DataFrame({str(i): _as_text(column) for i, column in enumerate(frame)})
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        raise InputError(_("{file} is damaged or incomplete. Export it again.", file=place.file)) from error
    header = pl.DataFrame([frame.columns], body.schema, orient="row")
    numeric = [
        pl.repeat(column.dtype.is_numeric(), frame.height + 1).alias(str(i)) for i, column in enumerate(frame)
    ]
    rest = [] if start else [partial(_read_parquet, place, data, at) for at in range(_SLICE, rows, _SLICE)]
    return Grid(place, pl.concat([header, body]), lambda: pl.select(numeric), rest=rest)


def _as_text(column: pl.Series) -> pl.Series:
    if column.dtype.is_float():
        return column.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if column.dtype == pl.Binary:
        return column.bin.encode("hex")
    if isinstance(column.dtype, pl.List) and not column.dtype.inner.is_nested():
        return column.cast(pl.List(pl.String)).list.join(" ")
    if column.dtype.is_nested() or column.dtype == pl.Duration:
        return pl.Series(
            [None if value is None else str(value) for value in column.to_list()], dtype=pl.String
        )
    return column.cast(pl.String)
