"""What the storey model assumes, and what it cannot see."""

import polars as pl

from pirca.codes.damage_states import DISPERSION
from pirca.core.assumptions import Assumption
from pirca.core.messages import Words, _
from pirca.core.units import UNITS
from pirca.risk.mechanical.capacity import MOST_RATIOS
from pirca.risk.mechanical.facts import DEFAULTS, SITE_ITEMS
from pirca.survey.elements import STOREYS_ASSUMED
from pirca.survey.model import column_or_null

SPREAD = 0.3  # the standard deviation of the logarithm of a strength that was not given
LACKS = {
    "system": _("A system or a height that the model does not cover"),
    "members": _("No bearing walls or columns listed"),
    "storeys": _("No number of storeys"),
    "area": _("No plan area"),
    "direction": _("Nothing listed in one direction"),
}
FLAGS = {
    "out_of_plane": _("Walls may fall out of their plane"),
    "site": _("Hazard of the site or the foundation"),
    "damaged": _("Already damaged"),
    "irregular": _("Too irregular for this model"),
}
_STEP, _CRACKED = 1, 30  # m between foundations; % of the members
_STEEP, _SLENDER, _WIDE_CRACK, _ECCENTRIC, _REGULAR_STOREYS = 30, 20, 0.003, 0.15, 4


def flags(buildings: pl.DataFrame) -> dict[str, pl.Expr]:
    """Each of FLAGS. All make the house worse than the model finds it."""

    def number(name: str) -> pl.Expr:
        return column_or_null(buildings, name)

    def fact(name: str) -> pl.Expr:
        return column_or_null(buildings, name, pl.Boolean)

    def among(name: str, *values: str) -> pl.Expr:
        return column_or_null(buildings, name, pl.String).cast(pl.String).is_in(values)

    is_loose = pl.col("light") | pl.col("flexible") | (pl.col("_slenderness") > _SLENDER)
    signs = {
        "out_of_plane": [
            pl.col("_unconfined") & is_loose,
            among("ring_beams", "none", "some") & (pl.col("light") | pl.col("flexible")),
            ~fact("walls_tied"),
            among("floor_connection", "poor"),
            among("appendages", "loose_heavy"),
            among("roof_stability", "unstable") & among("roof_covering", "heavy"),
        ],
        "site": [
            number("slope") > _STEEP,
            among("soil", "S4"),
            number("foundation_step") > _STEP,
            fact("earth_thrust"),
            fact("foundation_damaged"),
            ~fact("foundation_adequate"),
            among("deformation", "fill", "tilt"),
            *(among(name, "fail", "stop") for name in SITE_ITEMS),
        ],
        "damaged": [
            number("crack_width") > _WIDE_CRACK,
            fact("earthquake_cracks"),
            among("earthquake_damage", "heavy", "severe"),
            among("upkeep", "decayed"),
            number("cracked_members") > _CRACKED,
            fact("column_cracks"),
            among("leaks", "corrosion"),
            among("fire", "unrepaired"),
            pl.col("_unsound"),
        ],
        "irregular": [
            pl.col("storeys") > _REGULAR_STOREYS,
            (pl.col("flat_beams") | pl.col("light") | pl.col("flexible")) & pl.col("_framed"),
            (number("infill_gap") > 0) & pl.col("loose_infill"),
            fact("soft_storey"),
            fact("split_levels"),
            ~fact("walls_continuous"),
            ~fact("columns_continuous"),
            number("captive_column_ratio") < 1,
            number("short_column_ratio") < 1,
            fact("unjointed_wings"),
            fact("vertical_irregularity"),
            among("plan_irregularity", "3P", "4P", "5P"),
            among("height_irregularity", "2A", "3A", "4A"),
            number("eccentricity") > _ECCENTRIC * pl.col("area").sqrt(),
            among("plan_regularity", "irregular"),
        ],
    }
    return {name: pl.any_horizontal(each).fill_null(False) for name, each in signs.items()}


def assumptions_of(buildings: pl.DataFrame) -> list[Assumption]:
    """Of the buildings that were modelled."""

    def blank(name: str) -> pl.Expr:
        return column_or_null(buildings, name).is_null()

    def count(condition: pl.Expr) -> int:
        return int(buildings.select(condition.sum()).item())

    sampled = _("Not given, so sampled about this value, with a dispersion of {spread:g}.", spread=SPREAD)
    usual = _("Not given; a usual value.")
    values: list[tuple[Words, Words, pl.Expr, str, str]] = [
        (
            _("Concrete strength"),
            sampled,
            blank("fc") & (pl.col("_framed") | pl.col("_concrete")),
            "fc",
            "kgf/cm2",
        ),
        (_("Storey height"), usual, blank("height"), "height", "m"),
        (_("Steel in a tie column"), sampled, pl.col("_ties_assumed"), "tie_steel", "cm2"),
        (
            _("Steel ratio of the columns"),
            usual,
            blank("column_steel") & pl.col("_framed"),
            "column_steel",
            "%",
        ),
    ]
    texts = [
        (
            _("Masonry shear strength"),
            _(
                "Not given, so sampled about E.070's value for the brick, with a dispersion of {spread:g}. "
                "An unknown brick is taken as solid and handmade.",
                spread=SPREAD,
            ),
            pl.col("_vm_assumed"),
        ),
        (
            _("Weight"),
            _(
                "Worked out from the walls and columns, with 550 kgf/m² for a slab and 50 for a light roof "
                "unless given."
            ),
            pl.col("_weight_assumed"),
        ),
        (
            _("Storeys"),
            _("Not given, so as many as have walls or columns listed."),
            pl.col(STOREYS_ASSUMED),
        ),
        (
            _("Upper storeys"),
            _("Their walls or columns are not listed, so they are like those below."),
            pl.col("_copied"),
        ),
        (
            _("Walls"),
            _("Only their total is given, so they are taken as 3 m long."),
            pl.col("_walls_from_totals"),
        ),
        (
            _("Walls"),
            _("Their kind is not given, so it follows from the building's system and ties."),
            pl.col("_kind_assumed"),
        ),
        (
            _("Columns"),
            _("Their ties are taken as 1/4 in at 20 cm, and the beams as stronger than they are."),
            pl.col("_framed"),
        ),
    ]
    model = _(
        "Each storey sways alone, without twisting or falling out of plane. Damage states are RISK-UE's, "
        "through N2, with a dispersion of {beta:g}. Collapse comes at no more than {most} times the shaking "
        "that makes it yield. It has been compared with Pirca's pushover, not with earthquakes.",
        beta=DISPERSION,
        most=MOST_RATIOS[1],
    )
    return [
        *(
            Assumption(subject, text, count(where), True, DEFAULTS[name], UNITS[unit])
            for subject, text, where, name, unit in values
        ),
        *(Assumption(subject, text, count(where), True) for subject, text, where in texts),
        Assumption("mechanical", model, buildings.height),
    ]
