"""Finds the header row and says which field each column holds."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from pirca.core.errors import InputError
from pirca.core.fields import Field
from pirca.core.messages import _
from pirca.core.problems import Problem
from pirca.core.spelling import key_words, nearest
from pirca.core.units import Unit, find_unit, unit_spellings
from pirca.files.tables.cells import fits
from pirca.files.tables.grid import HEADER_ROWS, Grid, column_letter

_UNKNOWN_UNITS = re.compile(r"(.+) (?:ft|ft2|pies|pie|pulg|pulgadas|inch|inches|psi|ksi|kip|lb|km|ha|dm|pa)")


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    field: Field | None = None
    unit: Unit | None = None
    typed: str = ""  # the header in the user's file, where that is another

    @property
    def shown(self) -> str:
        return self.typed or self.header


@dataclass(frozen=True)
class Layout:
    header_row: int  # counted from 0, like first_row
    first_row: int
    columns: Sequence[Column]
    problems: Sequence[Problem]


class _Vocabulary:
    def __init__(self, fields: Sequence[Field]) -> None:
        self.fields = fields
        spellings = [
            (key_words(name), field)
            for field in sorted(fields, key=lambda field: not field.copied)
            for name in (field.name, field.label.en, field.label.es, *field.aliases)
        ]
        self.names = dict(spellings)
        self._measures = {words: field for words, field in spellings if field.unit}
        self._any_guess = re.compile("|".join(guess for field in fields for guess in field.guesses) or "$^")

    def match(self, header: str) -> tuple[Field | None, Unit | None]:
        """The field that a header names outright, and the unit that it ends with."""
        words = key_words(header)
        if words in self.names:
            return self.names[words], find_unit("°") if "(°)" in header.replace("º", "°") else None
        for stem, unit in _unit_endings(words):
            if stem in self._measures:
                return self._measures[stem], unit
        return None, None

    def is_key(self, header: str) -> bool:
        guesses = (guess for field in self.fields if field.required for guess in field.guesses)
        return any(re.fullmatch(guess, key_words(header)) for guess in guesses)

    def score(self, row: Sequence[str]) -> int:
        named = {field.name for field, _unit in map(self.match, filter(None, row)) if field}
        return 2 * len(named) + any(self._any_guess.fullmatch(key_words(cell)) for cell in row if cell)


def recognised_columns(grid: Grid, fields: Sequence[Field]) -> int:
    """How many fields the best candidate for a header names."""
    return (max(map(_Vocabulary(fields).score, _head(grid)), default=0) + 1) // 2


def find_layout(grid: Grid, fields: Sequence[Field]) -> Layout:
    vocabulary, head = _Vocabulary(fields), _head(grid)
    scores = [vocabulary.score(row) for row in head]
    if not any(scores):
        raise InputError(
            _(
                "{place}: no header was found in the first {rows} rows. The table needs a row of column "
                "names, such as “{example}”.",
                place=grid.place.words,
                rows=HEADER_ROWS,
                example=fields[0].heading,
            )
        )
    top = scores.index(max(scores))
    headers, first = _whole_header(head, top, vocabulary)
    columns = [Column(i, header, *vocabulary.match(header)) for i, header in enumerate(headers)]
    if grid.typed_headers:
        typed = dict(enumerate(grid.typed_headers))
        columns = [replace(column, typed=typed.get(column.index, "")) for column in columns]
    columns = _with_guesses(columns, fields, grid.cells.slice(first, 200))
    _check(grid, top, columns, vocabulary)
    return Layout(top, first, columns, _near_misses(grid, columns, vocabulary))


def _head(grid: Grid) -> list[list[str]]:
    return [
        [unicodedata.normalize("NFC", " ".join((cell or "").split())[:300]) for cell in row]
        for row in grid.cells.head(HEADER_ROWS).rows()
    ]


def _unit_endings(words: str) -> list[tuple[str, Unit]]:
    """Each way to cut the words into a name and a unit, the longest unit first."""
    parts = words.split()
    cuts = [(" ".join(parts[:i]), " ".join(parts[i:])) for i in range(max(len(parts) - 3, 1), len(parts))]
    return [(stem, unit_spellings()[ending]) for stem, ending in cuts if ending in unit_spellings()]


def _whole_header(head: list[list[str]], top: int, vocabulary: _Vocabulary) -> tuple[list[str], int]:
    """The headers, gathered from a heading of two tiers and a row of units, and the row after them."""

    def named(header: str) -> bool:
        return vocabulary.score([header]) > 0

    headers, first = head[top], top + 1
    if top and any(map(named, head[top - 1])) and sum(map(bool, head[top - 1])) > 1:
        headers = [lower or upper for upper, lower in zip(head[top - 1], headers, strict=True)]
    if first < len(head):
        tiers = list(zip(headers, head[first], strict=True))
        names_more = any(not upper and named(lower) for upper, lower in tiers)
        if names_more and all(
            lower in ("", upper) or (not vocabulary.match(upper)[0] and not vocabulary.is_key(upper))
            for upper, lower in tiers
        ):
            headers, first = [lower or upper for upper, lower in tiers], first + 1
    if first < len(head):
        tiers = [
            (upper, "" if lower == upper else lower)
            for upper, lower in zip(headers, head[first], strict=True)
        ]
        known = [lower for upper, lower in tiers if lower and named(upper)]
        if all(find_unit(lower) or not key_words(lower) for lower in known) and any(
            lower and find_unit(lower) for _upper, lower in tiers
        ):
            headers = [_with_unit(upper, lower, vocabulary) for upper, lower in tiers]
            first += 1
    return headers, first


def _with_unit(header: str, unit: str, vocabulary: _Vocabulary) -> str:
    field, stated = vocabulary.match(header)
    is_new = field and field.unit and find_unit(unit) not in (None, stated)
    if is_new and stated:
        header = header[: header.rfind("(")] if "(" in header else header
    return f"{header} ({unit.strip('()[] ')})" if is_new else header


def _with_guesses(columns: list[Column], fields: Sequence[Field], sample: pl.DataFrame) -> list[Column]:
    for field in fields:
        for guess in field.guesses:
            if any(column.field is field for column in columns):
                break
            for column in columns:
                # A required field may take a column from an optional one: "Bloque" alone is the id.
                is_free = column.field is None or (field.required and not column.field.required)
                if (
                    is_free
                    and re.fullmatch(guess, key_words(column.header))
                    and fits(sample.to_series(column.index), field)
                ):
                    columns[column.index] = replace(column, field=field, unit=None)
                    break
    return columns


def _check(grid: Grid, top: int, columns: Sequence[Column], vocabulary: _Vocabulary) -> None:
    where = _("{place}, row {row}", place=grid.place.words, row=top + 1)
    seen: dict[str, Column] = {}
    for column in columns:
        field, foreign = column.field, _UNKNOWN_UNITS.fullmatch(key_words(column.header))
        if field is None and foreign:
            field = vocabulary.names.get(foreign[1])
        if field is None:
            continue
        if field.unit and (
            column.field is None or (column.unit or field.unit).dimension != field.unit.dimension
        ):
            raise InputError(
                _(
                    "{where}: the unit of “{header}” does not suit that column. Convert it and name it "
                    "“{name}”.",
                    where=where,
                    header=column.shown,
                    name=field.heading,
                )
            )
        if not vocabulary.match(column.header)[0] and (other := _also_named(column, vocabulary)):
            raise InputError(
                _(
                    "{where}: “{header}” could be {first} or {second}. Head it with just one of those.",
                    where=where,
                    header=column.shown,
                    first=field.label,
                    second=other.label,
                )
            )
        if column.field and (first := seen.setdefault(field.name, column)) is not column:
            raise InputError(
                _(
                    "{where}: columns {first} and {second} both hold “{name}”. Delete or rename one.",
                    where=where,
                    first=f"{column_letter(first.index)} (“{first.shown}”)",
                    second=f"{column_letter(column.index)} (“{column.shown}”)",
                    name=field.label,
                )
            )
    for field in vocabulary.fields:
        if field.required and field.name not in seen:
            raise InputError(
                _(
                    "{where}: there is no column “{name}”. Add it, or rename the one that holds it. Found: "
                    "{found}.",
                    where=where,
                    name=field.heading,
                    found=[column.header for column in columns if column.header][:15],
                )
            )


def _also_named(column: Column, vocabulary: _Vocabulary) -> Field | None:
    """Another field with the same values that a guessed header suggests, as "P8 Tipo de cubierta" does."""
    alike = (
        f
        for f in vocabulary.fields
        if column.field and f is not column.field and f.choices and f.choices == column.field.choices
    )
    return next(
        (f for f in alike if any(re.fullmatch(guess, key_words(column.header)) for guess in f.guesses)), None
    )


def _near_misses(grid: Grid, columns: Sequence[Column], vocabulary: _Vocabulary) -> list[Problem]:
    taken = {column.field.name for column in columns if column.field}
    free = [name for name, field in vocabulary.names.items() if field.name not in taken and len(name) > 4]
    problems = []
    for column in columns:
        words = key_words(column.header)
        stem = next((stem for stem, _unit in _unit_endings(words)), words)
        if column.field is None and (name := nearest(stem, free, cutoff=0.88)):
            message = _(
                "This column was not recognised, and is only copied to the results. If it is “{name}”, "
                "rename it.",
                name=vocabulary.names[name].heading,
            )
            problems.append(Problem("warning", grid.place, message, column.shown))
    return problems
