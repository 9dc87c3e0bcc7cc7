"""The tables that a file, a zip or a folder offers, before it is known which belong to the survey."""

import hashlib
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path, PurePosixPath

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import Place
from pirca.core.spelling import key_words
from pirca.files.field.archives import members, opened, unpacked
from pirca.files.tables import SUFFIXES, Grid, Source, open_file
from pirca.files.tables.grid import MAX_BYTES
from pirca.files.tables.opening import open_bytes
from pirca.survey.model import InputFile
from pirca.survey.vocabulary import TABLE_NAMES


@dataclass(frozen=True)
class Candidate:
    place: Place
    name: str
    grid: Callable[[], Grid]
    hidden: bool = False
    # For a workbook that stands for one table of a folder: all its sheets.
    sheets: Callable[[], list["Candidate"]] | None = None


def candidates_at(path: Path, files: list[InputFile]) -> list[Candidate]:
    """Each file is added to `files` when it is read."""
    if path.is_dir():
        return [in_own_file(each, files) for each in sorted(path.glob("*")) if _is_table(each.name)]
    if is_archive(path):
        return _in_archive(path, files)
    sheets = _sheets(path.name, _open(path, files))
    return [Candidate(sheets[0].place, "buildings", sheets[0].grid)] if len(sheets) == 1 else sheets


def in_own_file(path: Path, files: list[InputFile]) -> Candidate:
    return _one_table(path.name, partial(_open, path, files))


def is_archive(path: Path) -> bool:
    """A zip, unless it is a workbook under that name."""
    if path.suffix.lower() != ".zip" or not path.is_file():
        return False
    with opened(path) as archive:
        return not {"xl/workbook.xml", "mimetype"} & set(archive.namelist())


def table_named(name: str) -> str | None:
    words = re.sub(r"^(\d+ |tabla |table )+", "", key_words(name))
    for table, names in TABLE_NAMES.items():
        spellings = [key_words(word) for word in (names.label.en, names.label.es, *names.aliases)]
        if words in spellings or f"{words}s" in spellings:
            return table
    return None


def has_text(grid: Grid) -> bool:
    return any(column.count() for column in grid.cells)


def _is_table(name: str) -> bool:
    return PurePosixPath(name).suffix.lower() in SUFFIXES and name[0] not in "~."


def _open(path: Path, files: list[InputFile]) -> Source:
    source = open_file(path)
    files.append(InputFile(path, source.sha256))
    return source


def _sheets(file: str, source: Source) -> list[Candidate]:
    return [
        Candidate(Place(file, sheet), sheet or "", load, sheet in source.hidden)
        for sheet, load in source.sheets.items()
    ]


def _one_table(file: str, load: Callable[[], Source]) -> Candidate:
    sheets = cache(lambda: _sheets(file, load()))

    def first_filled() -> Grid:
        return next(filter(has_text, (sheet.grid() for sheet in sheets())), None) or sheets()[0].grid()

    return Candidate(Place(file), PurePosixPath(file).stem, cache(first_filled), sheets=sheets)


def _in_archive(path: Path, files: list[InputFile]) -> list[Candidate]:
    def load(file: str, member: zipfile.ZipInfo) -> Source:
        with opened(path) as archive:
            return open_bytes(path, file, unpacked(archive, member, MAX_BYTES))

    with opened(path) as archive:
        tables = {
            f"{path.name}/{name}": member
            for name, member in members(archive)
            if _is_table(name.name) and not {"media", "attachments"} & set(name.parts[:-1])
        }
        # With its photographs, it may be larger than the memory.
        with path.open("rb") as content:
            files.append(InputFile(path, hashlib.file_digest(content, "sha256").hexdigest()))
    if not tables:
        raise InputError(
            _(
                "{file} holds no table. If it has the photographs, keep it beside the survey and give the "
                "survey's own file.",
                file=path.name,
            )
        )
    found = [_one_table(file, partial(load, file, member)) for file, member in tables.items()]
    return found[0].sheets() if len(found) == 1 and found[0].sheets else found
