"""How bands, classes and indices are shown, wherever they appear."""

from collections.abc import Mapping, Sequence
from typing import Any

from pirca.core.messages import Joined, Words, _
from pirca.core.units import UnitSystem
from pirca.report.colours import UNKNOWN, official_levels, ramp
from pirca.report.common import with_unit
from pirca.report.document import Cell, Column, Number, Table, Tag
from pirca.screening.method import Method
from pirca.screening.working import Input
from pirca.survey.vocabulary import GRADES


def band_tags(method: Method) -> dict[str | None, Tag]:
    bands = method.bands
    tags: dict[str | None, Tag] = {
        b.key: Tag(b.label, c) for b, c in zip(bands, ramp(len(bands)), strict=True)
    }
    if method.spec.kind == "cenepred":
        tags = {
            key: Tag(tag.text, colour)
            for (key, tag), colour in zip(tags.items(), official_levels(), strict=True)
        }
    if "out_of_scope" in tags:  # no middle band: the two verdicts keep their usual colours
        tags = {
            key: Tag(tag.text, colour)
            for (key, tag), colour in zip(tags.items(), [*ramp(2), ramp(4)[-1]], strict=True)
        }
    return tags | {None: Tag(_("Undetermined"), UNKNOWN)}


def grade_tags() -> dict[str | None, Tag]:
    tags: dict[str | None, Tag] = {
        g: Tag(g, colour) for g, colour in zip(GRADES, ramp(len(GRADES)), strict=True)
    }
    return tags | {None: Tag("?", UNKNOWN)}


def grade_span(low: int, high: int) -> Tag:
    return grade_tags()[GRADES[low]] if low == high else Tag(f"{GRADES[low]}–{GRADES[high]}", UNKNOWN)


def span(low: float | None, high: float | None, decimals: int) -> Cell:
    """A value, or the range in which it lies."""
    if low is None or high is None:
        return None if low == high else f"≥ {low:.{decimals}f}" if high is None else f"≤ {high:.{decimals}f}"
    return Number(low, decimals) if low == high else f"{low:.{decimals}f} – {high:.{decimals}f}"


def index_cells(row: Mapping[str, Any], method: Method, prefix: str = "") -> tuple[Cell, Cell, Tag]:
    """Points, per cent and band."""
    return (
        span(row[f"{prefix}index_min"], row[f"{prefix}index_max"], 2),
        span(row[f"{prefix}index_pct_min"], row[f"{prefix}index_pct_max"], 1),
        band_tags(method)[row[f"{prefix}band"]],
    )


def plain_symbol(symbol: str) -> str:
    """As it is written in running text: A_t is At."""
    return symbol.replace("_", "")


def for_method(text: Words, method: Method, several: bool) -> Words:
    """A caption that says which index it is about, where there are several."""
    return Joined((text, f"({method.name})"), " ") if several else text


def inputs_table(inputs: Sequence[Input], units: UnitSystem) -> Table:
    def cells(given: Input) -> list[Cell]:
        field, value = given.field, given.value
        if isinstance(value, bool):
            shown: Words = _("Yes") if value else _("No")
        else:
            shown = (
                field.choices[value].label if isinstance(value, str) else with_unit(value, field.unit, units)
            )
        symbol = plain_symbol(field.symbol)
        is_named = not symbol or symbol in field.label.en.split()
        label = field.label if is_named else Joined((field.label, symbol), ", ")
        return [label, Joined((shown, "*"), " ") if given.assumed else shown]

    half = (len(inputs) + 1) // 2
    right: list[list[Cell]] = [*map(cells, inputs[half:]), ["", ""]]
    rows = [[*cells(left), *other] for left, other in zip(inputs[:half], right, strict=False)]
    columns = [Column(_("Observation"), 3, is_text=True), Column(_("Value"), 1.8, is_text=True)] * 2
    return Table(None, columns, rows, _("* Assumed.") if any(given.assumed for given in inputs) else None)


def directions() -> dict[str | None, Words]:
    return {"x": "X", "y": "Y", "both": "X + Y", None: "–"}
