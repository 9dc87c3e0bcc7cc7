"""The description of a table: its fields, and the table once it has been read against them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import polars as pl

from pirca.core.messages import Message, Text, Words, _
from pirca.core.problems import ROW, Place, Problem, Severity
from pirca.core.units import Unit

REJECTED = "_rejected"
EXTRA = "extra:"  # prefix of the columns that no field claims

Kind: TypeAlias = Literal["text", "number", "integer", "integers", "yes_no", "choice"]


@dataclass(frozen=True)
class Choice:
    label: Text
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Field:
    """One fact: a column of a table, or a value worked out from others."""

    name: str
    kind: Kind
    label: Text
    help: Text | None = None
    symbol: str = ""
    unit: Unit | None = None
    limits: tuple[float, float] | None = None  # plausible values, in `unit`
    choices: Mapping[str, Choice] = field(default_factory=dict)
    aliases: tuple[str, ...] = ()
    # Patterns of headers that may mean something else, in order of trust. They count only when no
    # header names the field outright and the cells below them fit.
    guesses: tuple[str, ...] = ()
    required: bool = False
    lenient: bool = False  # a bad cell is left out with a warning, and its row is kept
    copied: bool = False  # it also passes through to the results as typed, like an unknown column

    @property
    def column(self) -> str:
        """The name in files: thickness_m."""
        return f"{self.name}_{self.unit.suffix}" if self.unit else self.name

    @property
    def heading(self) -> Text:
        """The header that people read and type: Espesor (m)."""
        unit = f" ({self.unit.symbol})" if self.unit else ""
        return Text(self.label.en + unit, self.label.es + unit)

    @property
    def dtype(self) -> pl.DataType:
        if self.kind == "choice":
            return pl.Enum(list(self.choices))
        return _DTYPES[self.kind]

    @property
    def expected(self) -> Words:
        """What a cell should hold, to follow "expected"."""
        if self.choices:
            return _("one of: {choices}", choices=[choice.label for choice in self.choices.values()])
        if self.kind == "yes_no":
            return _("yes or no")
        if self.limits is None:
            return _("a text")
        low, high = (f"{limit:.15g}" for limit in self.limits)
        if self.kind == "integers":
            return _("whole numbers from {low} to {high}, such as 2 3 2", low=low, high=high)
        if self.kind == "integer":
            return _("a whole number from {low} to {high}", low=low, high=high)
        return _(
            "a number from {low} to {high}", low=low, high=f"{high} {self.unit.symbol}" if self.unit else high
        )


_DTYPES: dict[Kind, pl.DataType] = {
    "text": pl.String(),
    "number": pl.Float64(),
    "integer": pl.Int32(),
    "integers": pl.List(pl.Int32),
    "yes_no": pl.Boolean(),
}


@dataclass(frozen=True)
class Table:
    """A table as read. `frame` has ROW, REJECTED, each field found (in SI) and the EXTRA columns as text."""

    place: Place
    frame: pl.DataFrame
    headers: Mapping[str, str]  # field name -> header as the user typed it
    problems: tuple[Problem, ...] = ()

    def problem(
        self, severity: Severity, message: Message, name: str | None, rows: pl.DataFrame, **values: pl.Expr
    ) -> list[Problem]:
        """A problem at these rows and that field's column, or nothing if there are no such rows."""
        if rows.is_empty():
            return []
        shown = rows.select(ROW, *(["id"] if "id" in rows.columns else []), **values)
        return [Problem(severity, self.place, message, self.headers.get(name or "", name), shown)]
