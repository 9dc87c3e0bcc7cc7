"""How a scenario's quantities are named and shown."""

from collections.abc import Sequence

from pirca.core.messages import Joined, Words, _
from pirca.report.colours import ramp
from pirca.report.document import Cell, Number, Tag
from pirca.risk.grades import GRADES, LEVELS
from pirca.risk.models import DamageModel
from pirca.risk.shaking import INTENSITY


def level_tags(limits: Sequence[float] | None = None) -> dict[str, Tag]:
    """With the limits, each name is followed by its range of the repair ratio."""
    names: list[Words] = [_("Light"), _("Moderate"), _("Severe"), _("Total damage")]
    if limits:
        low, middle, high = (f"{100 * limit:g}" for limit in limits)
        ranges = [f"≤\u00a0{low} %", f"{low}–{middle} %", f"{middle}–{high} %", f">\u00a0{high} %"]
        names = [Joined(pair, ", ") for pair in zip(names, ranges, strict=True)]
    return dict(zip(LEVELS, map(Tag, names, ramp(len(LEVELS))), strict=True))


def grade_tags() -> dict[str, Tag]:
    names = [_("none"), _("slight"), _("moderate"), _("heavy"), _("very heavy"), _("collapse")]
    return {
        grade: Tag(Joined((grade, name), " "), colour)
        for grade, name, colour in zip(GRADES, names, ramp(len(GRADES)), strict=True)
    }


def state_tags(model: DamageModel) -> list[Tag]:
    if model.to_grades is None:
        return list(grade_tags().values())
    names: list[Words] = [_("No damage"), *model.states[1:]]
    return list(map(Tag, names, ramp(len(names))))


def basis_names() -> dict[str, Words]:
    return {
        "index": _("Index"),
        "index_upper_end": _("Index, upper end"),
        "index_other_scale": _("Index, other scale"),
        "typology": _("Typology"),
        "members": _("Walls and columns"),
    }


def measure_name(measure: str) -> Words:
    return _("Intensity") if measure == INTENSITY else f"{measure} (g)"


def in_percent(share: float | None, decimals: int = 1) -> Cell:
    return None if share is None else Number(100 * share, decimals)


def rough(value: float | None, figures: int = 2) -> str | None:
    """To so many significant figures, since more would claim a precision that the models lack."""
    if value is None:
        return None
    if 0 < value < 1:
        return "< 1"
    return f"{round(float(f'{value:.{figures}g}')):,}".replace(",", "\u00a0")
