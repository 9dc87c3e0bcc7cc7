"""Numbers as people type them: 2,5 and 2.5, 1 250,5 and 1,250.5, 13 cm."""

import re

import polars as pl

from pirca.core.units import Unit, find_unit

# 1.250 is one and a quarter to some, and a thousand and a quarter to others.
TWO_READINGS = r"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$"
_WITH_UNIT = r"^(?:S/\.?|US\$|\$)?\s*([+-]?[0-9., ']*[0-9][.,]?(?:[eE][+-]?[0-9]+)?)\s*(.*)$"
_PLAIN = r"^[+-]?(?:[0-9]+{mark}?[0-9]*|{mark}[0-9]+)(?:[eE][+-]?[0-9]+)?$"
_GROUPED = r"^[+-]?[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+(?:{mark}[0-9]*)?$"

_ANGLE = (
    r"(?i)^\s*(?<before>[-nsewo]?)\s*(?<degrees>[0-9]{1,3}(?:\.[0-9]+)?)\s*"
    r"(?:[°º ]\s*(?:(?<minutes>[0-9]{1,2}(?:\.[0-9]+)?)\s*['’′´ ]\s*"
    r"(?:(?<seconds>[0-9]{1,2}(?:\.[0-9]+)?)\s*[\"”″'’´]*)?)?)?\s*(?<after>[nsewo]?)\s*$"
)


def read_numbers(texts: pl.Series, unit: Unit | None, limits: tuple[float, float]) -> pl.DataFrame:
    """For distinct texts of one column: `number` in SI, `ambiguous`, and `as_thousands`.

    A text with two readings follows the decimal mark of the column's other cells. Without any, it is a
    decimal if only that reading is within the limits (given in SI), and is otherwise ambiguous.
    """
    tidy = texts.str.replace_all("º", "°").str.normalize("NFKC").str.replace_many(["−", "’"], ["-", "'"])
    parts = pl.DataFrame(
        {"digits": tidy.str.extract(_WITH_UNIT, 1).str.strip_chars(), "unit": tidy.str.extract(_WITH_UNIT, 2)}
    )
    scales = {text: _scale(text, unit) for text in parts["unit"].drop_nulls().unique()}
    scale = pl.col("unit").replace_strict(scales, default=None, return_dtype=pl.Float64)
    readings = parts.select(
        point=_reading(".", ",") * scale,
        comma=_reading(",", ".") * scale,
        twofold=pl.col("digits").str.contains(TWO_READINGS).fill_null(False),
        has_point=pl.col("digits").str.contains(".", literal=True),
    )
    point, comma, twofold = pl.col("point"), pl.col("comma"), pl.col("twofold")
    uses_point, uses_comma = readings.select(
        a=(point.is_not_null() & comma.is_null()).any(), b=(comma.is_not_null() & point.is_null()).any()
    ).row(0)
    decimal = pl.when("has_point").then(point).otherwise(comma)
    thousands = pl.when("has_point").then(comma).otherwise(point)
    if uses_point != uses_comma:
        chosen = point if uses_point else comma
    else:
        chosen = pl.when(decimal.is_between(*limits) & ~thousands.is_between(*limits)).then(decimal)
    return readings.select(
        number=pl.when(twofold).then(chosen).otherwise(pl.coalesce(point, comma)),
        ambiguous=twofold & chosen.is_null() & decimal.is_not_null(),
        as_thousands=twofold & (chosen == thousands).fill_null(False),
    )


def in_decimal_degrees(cells: pl.Series) -> pl.Series:
    """With 16°27'12.5"S or 71.53° O written as a signed number."""
    if not cells.str.contains("[°ºSWOENswoen]").any():
        return cells
    parts = cells.str.replace_all(",", ".").str.extract_groups(_ANGLE).struct.unnest()
    degrees, minutes, seconds = (pl.col(name).cast(pl.Float64) for name in ("degrees", "minutes", "seconds"))
    size = degrees + minutes.fill_null(0) / 60 + seconds.fill_null(0) / 3600
    is_negative = pl.concat_str("before", "after", ignore_nulls=True).str.contains("(?i)[-swo]")
    value = pl.when(pl.max_horizontal(minutes, seconds, 0) < 60).then(
        pl.when(is_negative).then(-size).otherwise(size)
    )
    return parts.select(pl.coalesce(value.round(9).cast(pl.String), cells)).to_series()


def _reading(mark: str, group: str) -> pl.Expr:
    digits, escaped = pl.col("digits"), f"[{mark}]"
    valid = digits.str.contains(
        _PLAIN.format(mark=escaped) + "|" + _GROUPED.format(mark=escaped, group=group)
    )
    plain = digits.str.replace_all(f"[{group} ']", "").str.replace(escaped, ".")
    return pl.when(valid).then(plain.cast(pl.Float64, strict=False))


def _scale(text: str, column_unit: Unit | None) -> float | None:
    """What turns a number followed by this text into SI; None if the text is no unit of this column."""
    if not text:
        return column_unit.in_si if column_unit else 1.0
    if column_unit is None:
        return 1.0 if re.fullmatch(r"(°|er|do|ro|to)? ?(pisos?|storeys?)?", text.lower()) else None
    unit = find_unit(text)
    return unit.in_si if unit and unit.dimension == column_unit.dimension else None
