"""What an xlsx sheet shows that its stored values do not say.

A slope shown as 25% is stored as 0.25, an id shown as 007 as 7, a merged range in its first cell only, and
#DIV/0! is loaded as a blank.
"""

import posixpath
import re
from collections import defaultdict
from functools import cache, reduce
from xml.etree import ElementTree
from zipfile import ZipFile

import polars as pl

from pirca.files.tables.grid import HEADER_ROWS, MAX_COLUMNS, MAX_WORKBOOK_CELLS

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_REFERENCE = re.compile(rb'\br="([A-Z]+)(\d+)"')
_FILLED = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)><(?!/)')
_DIMENSION = re.compile(rb'dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"')
_ERROR = re.compile(rb' t="e"[^>]*(?<!/)>.*?<(?:\w+:)?v>([^<]*)<', re.DOTALL)
_UNCALCULATED = re.compile(rb"<f[ >][^<]*(?:</f>|/>)(?:<v ?/>|<v></v>)?</c>")


class XlsxDisplay:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        links = {link.get("Id"): link.get("Target", "") for link in self._xml("xl/_rels/workbook.xml.rels")}
        sheets = self._xml("xl/workbook.xml").findall("{*}sheets/{*}sheet")
        self.hidden = frozenset(s.attrib["name"] for s in sheets if s.get("state", "visible") != "visible")
        self._paths = {
            sheet.attrib["name"]: posixpath.join("/xl", links[link]).lstrip("/")
            for sheet in sheets
            for key, link in sheet.items()
            if key.endswith("}id")
        }
        self._formats = self._number_formats() if "xl/styles.xml" in archive.namelist() else {}

    def extent(self, sheet: str) -> tuple[int, int]:
        """Rows and columns up to the last filled cell, or a harmless overestimate."""
        with self._archive.open(self._paths[sheet]) as file:
            declared = _DIMENSION.search(file.read(4000))
        if declared:
            rows, columns = int(declared[2]), _column_index(declared[1]) + 1
            if rows * columns <= MAX_WORKBOOK_CELLS and columns <= MAX_COLUMNS:
                return rows, columns
        rows = columns = 0
        for cell in _FILLED.finditer(self._archive.read(self._paths[sheet])):
            rows, columns = max(rows, int(cell[2])), max(columns, _column_index(cell[1]) + 1)
        return rows, columns

    def as_displayed(self, sheet: str, cells: pl.DataFrame) -> pl.DataFrame:
        xml = self._archive.read(self._paths[sheet])
        shown: defaultdict[int, dict[int, str | None]] = defaultdict(dict)

        def text_at(row: int, column: int) -> str | None:
            inside = row < cells.height and column < cells.width
            return shown[column].get(row, cells.item(row, column)) if inside else None

        for style, number_format in self._formats.items():
            for found in re.finditer(rb' s="%d"[^>]*(?<!/)>' % style, xml):
                row, column, tag = _cell_at(xml, found.start())
                text = text_at(row, column)
                if text and not re.search(rb' t="(?!n")', tag):
                    shown[column][row] = _formatted(text, number_format)
        for found in _ERROR.finditer(xml):
            row, column, _tag = _cell_at(xml, found.start())
            shown[column][row] = found[1].decode()
        for found in _UNCALCULATED.finditer(xml):
            row, column, tag = _cell_at(xml, found.start())
            if b' t="str"' not in tag:
                shown[column][row] = "=?"
        for found in _MERGED.finditer(xml):
            # Only downwards: a merge across columns is a title, or a heading over several columns.
            column, top = _column_index(found[1]), int(found[2]) - 1
            if found[1] == found[3] or top >= HEADER_ROWS:
                below = range(top + 1, min(int(found[4]), cells.height))
                shown[column].update(dict.fromkeys(below, text_at(top, column)))
        return cells.with_columns(
            _replaced(cells.to_series(column), texts)
            for column, texts in shown.items()
            if column < cells.width
        )

    def _xml(self, path: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._archive.read(path))

    def _number_formats(self) -> dict[int, str]:
        """The styles that show a percentage or leading zeros."""
        styles = self._xml("xl/styles.xml")
        codes = _BUILT_IN_FORMATS | {
            entry.attrib["numFmtId"]: entry.get("formatCode", "") for entry in styles.iterfind("{*}numFmts/*")
        }
        used = [codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/{*}xf")]
        return {
            index: code
            for index, code in enumerate(used)
            if re.fullmatch("00+", code) or "%" in re.sub(r'"[^"]*"|\\.', "", code)
        }


@cache
def _column_index(letters: bytes) -> int:
    return reduce(lambda total, letter: 26 * total + letter - ord("A") + 1, letters, 0) - 1


def _cell_at(xml: bytes, position: int) -> tuple[int, int, bytes]:
    """Row, column and opening tag of the cell that holds this position; a row far away if there is none."""
    start = max(xml.rfind(opening, max(position - 300, 0), position + 1) for opening in (b"<c ", b":c "))
    tag = xml[start : xml.find(b">", start)] if start >= 0 else b""
    reference = _REFERENCE.search(tag)
    if reference is None or b"</c>" in xml[start:position] or b"row " in xml[start:position]:
        return MAX_WORKBOOK_CELLS, 0, tag
    return int(reference[2]) - 1, _column_index(reference[1]), tag


def _formatted(text: str, number_format: str) -> str:
    if "%" not in number_format:
        return text.zfill(len(number_format)) if text.isdigit() else text
    return f"{100 * float(text):.12g}%" if re.fullmatch(r"-?\d+\.?\d*", text) else text


def _replaced(column: pl.Series, texts: dict[int, str | None]) -> pl.Series:
    rows = sorted(row for row in texts if row < len(column))
    return (
        column.clone().scatter(rows, pl.Series([texts[row] for row in rows], dtype=pl.String))
        if rows
        else column
    )
