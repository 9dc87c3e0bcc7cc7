"""Levels, endings and mechanisms, as people read them."""

from collections.abc import Mapping

from pirca.assessment.pushover.damage import Damage, Mechanism
from pirca.assessment.pushover.performance import Curve, Point
from pirca.building.nonlinear.places import Placed
from pirca.codes.objectives import Hazard
from pirca.core.messages import Joined, Words, _
from pirca.report.colours import UNKNOWN, ramp
from pirca.report.document import Tag

_COLOURS = ["#CBE9B4", "#F5E07A", *ramp(4)[1:], "#3D2B6B"]
LEVELS = list(
    map(
        Tag,
        (
            _("Fully operational"),
            _("Operational"),
            _("Life safety"),
            _("Near collapse"),
            _("Collapse"),
            _("Demand exceeds capacity"),
        ),
        _COLOURS,
    )
)
UNDETERMINED = Tag(_("Undetermined"), UNKNOWN)
STATES = list(map(Tag, (_("Elastic"), _("Yielded"), _("Past IO"), _("Past LS"), _("Past CP")), _COLOURS))
DAMAGE_STATES = [_("Slight"), _("Moderate"), _("Extensive"), _("Complete")]
METHODS: Mapping[str, Words] = {
    "coefficient": "ASCE 41",
    "atc40": "ATC-40",
    "fema440": "FEMA 440",
    "n2": "N2",
}
PATTERNS: Mapping[str, Words] = {
    "modal": _("modal"),
    "uniform": _("uniform"),
    "code": _("code's"),
    "spectral": _("spectral"),
    "given": _("Given curve"),
}
OBJECTIVES = {
    "basic": _("basic"),
    "essential": _("essential"),
    "safety-critical": _("safety-critical"),
    "stays-elastic": _("stays elastic"),
}
ENDINGS: Mapping[str, Words] = {
    "strength_loss": _("Lost 20 % of its strength"),
    "member_limit": _("A member reached its limit"),
    "drift_cap": _("Reached the cap on drift"),
    "numerical_failure": _("Numerical failure, which is not collapse"),
    "end_of_table": _("The table ends"),
}
ACTIONS: Mapping[str, Words] = {
    "flexure": _("flexure"),
    "shear": _("shear"),
    "short_column": _("shear as a short column"),
    "infill_shear": _("shear from the infill's thrust"),
    "tension": _("tension"),
    "crushing": _("crushing"),
    "cracking": _("cracking"),
    "buckling": _("buckling"),
    "sliding": _("sliding"),
}
_KINDS = {
    "columns": _("the columns yield"),
    "short_column": _("a short column fails in shear"),
    "column_shear": _("columns fail in shear"),
    "column_crushing": _("a column is crushed"),
    "column_tension": _("columns yield in tension"),
    "beams": _("the beams yield"),
    "beam_shear": _("beams fail in shear"),
    "infills": _("the infills are crushed"),
    "braces": _("the braces buckle and yield"),
    "wall_shear": _("the walls fail in shear"),
    "wall_flexure": _("the walls fail in flexure"),
}


def level_tag(point: Point) -> Tag:
    return UNDETERMINED if point.level is None else LEVELS[point.level]


def hazard_name(hazard: Hazard) -> Words:
    return _("{name} ({years:.0f} years)", name=hazard.title, years=hazard.years)


def curve_name(curve: Curve) -> Words:
    return Joined(tuple(part for part in (curve.direction.upper(), PATTERNS[curve.pattern]) if part), " ")


def member_name(placed: Placed) -> Words:
    return _(
        "{name}, storey {storey}, in {action}",
        name=placed.part.id,
        storey=placed.part.storey,
        action=ACTIONS[placed.action],
    )


def ending(curve: Curve, damage: Damage | None) -> Words:
    if damage and damage.exhausted and curve.is_whole:
        return Joined((ENDINGS[curve.ending], member_name(damage.exhausted)), ": ")
    return ENDINGS[curve.ending]


def mechanism_words(mechanism: Mechanism | None, axis: str) -> Words:
    if mechanism is None:
        return _("no member yields in {axis}", axis=axis.upper())
    values = {"what": _KINDS[mechanism.kind], "axis": axis.upper(), "storey": mechanism.storey}
    if mechanism.is_concentrated and mechanism.kind in ("columns", "infills", "braces"):
        found = (
            _("soft ground storey in {axis}: {what}", **values)
            if mechanism.storey == 1
            else _("soft storey {storey} in {axis}: {what}", **values)
        )
    elif mechanism.is_concentrated or mechanism.kind in (
        "short_column",
        "column_crushing",
        "column_shear",
        "beam_shear",
    ):
        found = _("{what} in storey {storey}, in {axis}", **values)
    else:
        found = _("{what} in {axis}", **values)
    return _("{mechanism}, and the plan twists", mechanism=found) if mechanism.twists else found
