"""xlsx, xls and ods."""

import io
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Literal
from xml.etree.ElementTree import ParseError
from zlib import error as ZlibError  # noqa: N812

import fastexcel
import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import Place
from pirca.files.tables.grid import MAX_BYTES, MAX_WORKBOOK_CELLS, Grid, check_size
from pirca.files.tables.xlsx_display import XlsxDisplay

_DAMAGE = (
    fastexcel.FastExcelError,
    zipfile.BadZipFile,
    ZlibError,
    ParseError,
    LookupError,
    ValueError,
    OSError,
    EOFError,
    RuntimeError,
)


class Workbook:
    def __init__(self, file: str, data: bytes) -> None:
        self._file = file
        self._display: XlsxDisplay | None = None
        with self._guarded():
            if data.startswith(b"PK"):
                archive = zipfile.ZipFile(io.BytesIO(data))
                if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                    raise InputError(_("{file} unpacks to more than 2 GB. Save it as CSV.", file=file))
                if "xl/workbook.xml" in archive.namelist():
                    self._display = XlsxDisplay(archive)
            self._reader = fastexcel.read_excel(data)
        self.loaders: dict[str | None, Callable[[], Grid]] = {
            name: cache(partial(self._grid, name)) for name in self._reader.sheet_names
        }
        self.hidden = self._display.hidden if self._display else frozenset[str]()

    def _grid(self, sheet: str) -> Grid:
        place = Place(self._file, sheet)
        with self._guarded():
            if self._display:
                # Loading takes memory for the whole rectangle, however few cells are filled.
                check_size(place, *self._display.extent(sheet), MAX_WORKBOOK_CELLS)
            cells = self._load(sheet, "string")
            check_size(place, *cells.shape, MAX_WORKBOOK_CELLS)
            if self._display:
                cells = self._display.as_displayed(sheet, cells)
        # Read as booleans, numbers give a value and texts do not.
        numeric = cache(lambda: self._load(sheet, "boolean").select(pl.all().is_not_null()))
        return Grid(place, cells, numeric, hides_percentages=self._display is None)

    def _load(self, name: str, dtype: Literal["string", "boolean"]) -> pl.DataFrame:
        sheet = self._reader.load_sheet(name, header_row=None, skip_rows=0, dtypes=dtype)
        if not sheet.width:
            return pl.DataFrame()
        frame = sheet.to_polars()
        blank = pl.repeat(None, frame.height, dtype=frame.dtypes[0], eager=True)
        columns = [blank] * sheet.selected_columns[0].absolute_index + frame.get_columns()
        return pl.DataFrame({str(i): column for i, column in enumerate(columns)})

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            # A panic in the compiled reader is no Exception, and its class cannot be imported.
            if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
                raise
            raise InputError(
                _(
                    "{file} is not a workbook, or is damaged or protected by a password. "
                    "Open it and save it again as xlsx, without a password.",
                    file=self._file,
                )
            ) from error
