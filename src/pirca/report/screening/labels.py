"""How bands, classes and indices are shown, wherever they appear."""

from collections.abc import Mapping
from typing import Any

from pirca.core.messages import Joined, Words, _
from pirca.report.colours import UNKNOWN, ramp
from pirca.report.document import Cell, Number, Tag
from pirca.screening.index.method import IndexMethod
from pirca.survey.vocabulary import GRADES


def band_tags(method: IndexMethod) -> dict[str | None, Tag]:
    bands = method.spec.bands
    tags: dict[str | None, Tag] = {
        b.key: Tag(b.label, c) for b, c in zip(bands, ramp(len(bands)), strict=True)
    }
    return tags | {None: Tag(_("Undetermined"), UNKNOWN)}


def grade_tags() -> dict[str | None, Tag]:
    tags: dict[str | None, Tag] = {
        g: Tag(g, colour) for g, colour in zip(GRADES, ramp(len(GRADES)), strict=True)
    }
    return tags | {None: Tag("?", UNKNOWN)}


def grade_span(low: int, high: int) -> Tag:
    return grade_tags()[GRADES[low]] if low == high else Tag(f"{GRADES[low]}–{GRADES[high]}", UNKNOWN)


def span(low: float, high: float, decimals: int) -> Cell:
    """A value, or the range in which it lies."""
    return Number(low, decimals) if low == high else f"{low:.{decimals}f} – {high:.{decimals}f}"


def index_cells(row: Mapping[str, Any], method: IndexMethod, prefix: str = "") -> tuple[Cell, Cell, Tag]:
    """Points, per cent and band."""
    return (
        span(row[f"{prefix}index_min"], row[f"{prefix}index_max"], 2),
        span(row[f"{prefix}index_pct_min"], row[f"{prefix}index_pct_max"], 1),
        band_tags(method)[row[f"{prefix}band"]],
    )


def plain_symbol(symbol: str) -> str:
    """As it is written in running text: A_t is At."""
    return symbol.replace("_", "")


def for_method(text: Words, method: IndexMethod, several: bool) -> Words:
    """A caption that says which index it is about, where there are several."""
    return Joined((text, f"({method.name})"), " ") if several else text
