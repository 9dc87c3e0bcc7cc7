"""What was wrong with, or worth saying about, the rows of a user's table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import polars as pl

from pirca.core.messages import Language, Message, Text, Words, _, say

ROW = "_row"

# An error rejects its row; a warning asks for a second look; a note says how the file was read.
Severity: TypeAlias = Literal["error", "warning", "note"]

_MARK = "\0"
_LONGEST_VALUE = 80
_SCHEMA = pl.Schema(
    dict.fromkeys(["severity", "file", "sheet"], pl.String())
    | {"row": pl.Int64()}
    | dict.fromkeys(["column", "id", "value", "message", "detail"], pl.String())
)


@dataclass(frozen=True)
class Place:
    file: str
    sheet: str | None = None

    @property
    def words(self) -> Words:
        return _("{file}, sheet “{sheet}”", file=self.file, sheet=self.sheet) if self.sheet else self.file


@dataclass(frozen=True)
class Problem:
    """One kind of problem, at any number of rows.

    `rows` has ROW and may have `id` and `value`. Each of its columns fills the placeholder of that name in
    the message, so a million bad cells cost one object. Without rows the problem is about the whole table.
    """

    severity: Severity
    place: Place
    message: Message
    column: str | None = None
    rows: pl.DataFrame = field(default_factory=lambda: pl.DataFrame({ROW: [None]}, {ROW: pl.UInt32}))

    is_line: bool = False  # whether its row is a line of a text, and its column a key

    @property
    def words(self) -> Text:
        return first_message([self])

    def table(self, lang: Language) -> pl.DataFrame:
        names = self.rows.columns
        detail = _per_row(self.message.render(lang, **{name: _MARK + name + _MARK for name in names}))
        row = _MARK + ROW + _MARK
        at_row = _per_row(
            (_(", line {row}", row=row) if self.is_line else _(", row {row}", row=row)).render(lang)
        )
        column = f", {self.column}" if self.is_line else _(", column “{column}”", column=self.column)
        at_column = say(column, lang) if self.column else ""
        where = [
            pl.lit(say(self.place.words, lang)),
            pl.when(pl.col(ROW).is_not_null()).then(at_row).otherwise(pl.lit("")),
            pl.lit(at_column + ": "),
        ]
        return self.rows.select(
            severity=pl.lit(self.severity),
            file=pl.lit(self.place.file),
            sheet=pl.lit(self.place.sheet),
            row=pl.col(ROW),
            column=pl.lit(self.column),
            id=pl.col("id") if "id" in names else None,
            value=_shortened("value") if "value" in names else None,
            message=pl.concat_str(*where, detail),
            detail=detail,
        ).cast(_SCHEMA)


def at_line(severity: Severity, place: Place, words: Words, key: str, line: int) -> Problem:
    return Problem(severity, place, _("{fault}", fault=words), key, pl.DataFrame({ROW: [line]}), is_line=True)


def problem_table(problems: Iterable[Problem], lang: Language) -> pl.DataFrame:
    """A row per problem and place, errors first. `message` is `detail` with the place in front."""
    table = pl.concat([_SCHEMA.to_frame(), *(problem.table(lang) for problem in problems)])
    gravity = pl.col("severity").cast(pl.Enum(["error", "warning", "note"]))
    return table.sort(gravity, "file", "sheet", "row", maintain_order=True)


def _per_row(text: str) -> pl.Expr:
    pieces = text.split(_MARK)
    return pl.concat_str(
        _shortened(piece).fill_null("") if i % 2 else pl.lit(piece) for i, piece in enumerate(pieces)
    )


def _shortened(name: str) -> pl.Expr:
    text = pl.col(name).cast(pl.String).str.replace_all(r"[\x00-\x1f]+", " ")
    too_long = text.str.len_chars() > _LONGEST_VALUE
    return pl.when(too_long).then(text.str.head(_LONGEST_VALUE) + "…").otherwise(text)


def first_message(problems: Sequence[Problem]) -> Text:
    return Text(*(problem_table(problems, lang)["message"][0] for lang in ("en", "es")))


def each_once(problems: Sequence[Problem]) -> list[Problem]:
    """Several methods may find the same fault in the same rows. One without rows is dropped."""
    kept: list[Problem] = []
    for problem in problems:
        alike = (
            other
            for other in kept
            if (other.message, other.column, other.place) == (problem.message, problem.column, problem.place)
        )
        if problem.rows.height and not any(other.rows.equals(problem.rows) for other in alike):
            kept.append(problem)
    return kept
