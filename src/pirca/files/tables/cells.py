"""Turns one column of text into the values of its field, and says which cells it could not."""

from collections.abc import Callable
from dataclasses import dataclass, field

import polars as pl

from pirca.core.fields import Field
from pirca.core.messages import Message, _
from pirca.core.problems import Severity
from pirca.core.spelling import NO_ANSWER, fold
from pirca.core.units import Unit
from pirca.files.tables.numbers import TWO_READINGS, in_decimal_degrees, read_numbers

_YES_NO = dict.fromkeys(["si", "s", "yes", "y", "true", "verdadero", "1", "1 0", "x", "cumple"], True)
_YES_NO |= dict.fromkeys(["no", "n", "false", "falso", "0", "0 0", "no cumple"], False)
_BLANKS = " \t\n\r\u00a0\u2007\u202f\u3000\u200b\ufeff"
_SLACK = 1e-9


@dataclass(frozen=True)
class Flag:
    """Something to say about the cells where `at` is true. The message may use {value}."""

    at: pl.Series
    message: Message
    severity: Severity = "error"


@dataclass(frozen=True)
class Parsed:
    values: pl.Series
    flags: list[Flag] = field(default_factory=list)


def trimmed(cells: pl.Series) -> pl.Series:
    """Without surrounding spaces, and null where nothing is left."""
    cells = cells.str.strip_chars(_BLANKS)
    is_empty = cells.str.len_bytes() == 0
    return cells.set(is_empty, None) if is_empty.any() else cells


def tidy_text(cells: pl.Series) -> pl.Series:
    """Trimmed, with each accent stored one way, so that equal texts compare equal."""
    if not cells.str.contains(f"^(?:[{_BLANKS}]|$)|[{_BLANKS}]$|[\u0300-\u036f]").any():
        return cells
    return trimmed(cells).str.normalize("NFC")


def fits(sample: pl.Series, target: Field) -> bool:
    """Whether at least half of the filled cells hold values of the field."""
    return 2 * parse_cells(sample, target).values.count() >= max(trimmed(sample).count(), 1)


def parse_cells(
    cells: pl.Series, target: Field, unit: Unit | None = None, numeric: Callable[[], pl.Series] | None = None
) -> Parsed:
    """`unit` is the header's; `numeric` tells which cells the file holds as numbers."""
    if target.kind == "text":
        return Parsed(tidy_text(cells))
    if target.kind == "choice":
        exact = cells.cast(target.dtype, strict=False)
        return Parsed(exact) if exact.null_count() == cells.null_count() else _words(cells, target)
    if target.kind == "yes_no":
        return _words(cells, target)
    if target.kind == "integers":
        return _integers(cells, target)
    if target.name.removesuffix("_deg") in ("lat", "lon"):
        cells = in_decimal_degrees(cells)
    return _numbers(cells, target, unit or target.unit, numeric)


def _is_no_answer(text: str) -> bool:
    return fold(text) in NO_ANSWER and not set(text) & set("=#✓✔✗✘+*")


def _unreadable(cells: pl.Series, failed: pl.Series, target: Field) -> list[Flag]:
    """The cells that failed, except those that only say that there is no answer."""
    texts = [text for text in cells.filter(failed).drop_nulls().unique() if not _is_no_answer(text)]
    if not texts:
        return []
    bad = failed & cells.is_in(texts)
    from_formula = cells.str.contains(r"^(?:=\?|#[A-Z¡¿/0]{3,}[!?]?)$")
    formula = _("The formula in this cell gives no value ({value}). Mend it, recalculate and save again.")
    other = _("“{value}” cannot be read; expected {expected}.", expected=target.expected)
    return [Flag(bad & from_formula, formula), Flag(bad & ~from_formula, other)]


def _words(cells: pl.Series, target: Field) -> Parsed:
    known: dict[str, str | bool] = dict(_YES_NO)
    if target.kind == "choice":
        known = {
            fold(word): key
            for key, choice in target.choices.items()
            for word in (key, choice.label.en, choice.label.es, *choice.aliases)
        }
    # "A+" or "B?" is not A or B.
    meaning = {
        text: None if set(text) & set("?+=<>") else known.get(fold(text.replace("✓", "x").replace("✔", "x")))
        for text in cells.drop_nulls().unique()
    }
    values = cells.replace_strict(meaning, default=None, return_dtype=target.dtype)
    return Parsed(values, _unreadable(cells, values.is_null(), target))


def _integers(cells: pl.Series, target: Field) -> Parsed:
    low, high = target.limits or (0, 1e9)
    values = cells.str.extract_all("[0-9]+").cast(pl.List(pl.Int32), strict=False)
    listed = cells.str.contains(r"^[\s\[(]*[0-9]{1,3}(?:[\s,;/|-]+[0-9]{1,3})*[\s\]),;.]*$")
    good = (listed & (values.list.min() >= low) & (values.list.max() <= high)).fill_null(False)
    return Parsed(pl.select(pl.when(good).then(values)).to_series(), _unreadable(cells, ~good, target))


def _numbers(
    cells: pl.Series, target: Field, unit: Unit | None, numeric: Callable[[], pl.Series] | None
) -> Parsed:
    low, high = (
        limit * (target.unit.in_si if target.unit else 1) for limit in target.limits or (-1e15, 1e15)
    )
    limits = low - _SLACK * abs(low), high + _SLACK * abs(high)
    values = cells.cast(pl.Float64, strict=False) * (unit.in_si if unit else 1.0)
    flags: list[Flag] = []
    twofold = cells.str.contains(TWO_READINGS.strip("$")).any()
    if twofold or values.is_finite().sum() != cells.count():
        is_text = ~numeric() | values.is_null() if numeric and twofold else cells.is_not_null()
        texts = cells.filter(is_text).drop_nulls().unique()
        read = read_numbers(trimmed(texts), unit, limits).with_columns(text=texts)
        found = cells.set(~is_text, None).to_frame("text").join(read, "text", "left", maintain_order="left")
        values = found["number"].zip_with(is_text, values)
        ambiguous = found["ambiguous"].fill_null(False)
        flags = [
            *_unreadable(cells, values.is_null() & ~ambiguous, target),
            Flag(
                ambiguous,
                _(
                    "“{value}” is ambiguous: its mark may separate decimals or thousands. Write it without "
                    "a thousands separator (1250), or with other than three decimals (1.25); expected "
                    "{expected}.",
                    expected=target.expected,
                ),
            ),
            Flag(
                found["as_thousands"] & values.is_between(*limits),
                _(
                    "“{value}” was read as thousands, because other cells of this column use the other mark "
                    "for decimals."
                ),
                "warning",
            ),
        ]
    implausible = ~values.is_between(*limits)
    if target.kind == "integer":
        implausible |= values != values.round()
    if implausible.any():
        advice = _("Check the value and its unit.") if target.unit else _("Check the value.")
        message = _(
            "“{value}” is not plausible; expected {expected}. {advice}",
            expected=target.expected,
            advice=advice,
        )
        flags.append(Flag(implausible, message))
        values = values.set(implausible.fill_null(False), None)
    return Parsed(values.cast(target.dtype), flags)
