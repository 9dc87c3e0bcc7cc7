"""How a plan's keys are shown."""

import polars as pl

from pirca.core.messages import Joined, Words, _
from pirca.planning.terms import Terms
from pirca.report.colours import ACCENT
from pirca.report.common import rounded
from pirca.report.document import Tag
from pirca.risk.mechanical.standing import FLAGS, LACKS

PACKAGES = {
    "mesh": _("Mesh"),
    "confinement": _("Confinement"),
    "wall": _("New walls"),
    "jackets": _("Jackets"),
}
WORKS = {
    "mesh_one_face": _("m of wall with mesh on one face"),
    "mesh_two_faces": _("m of wall with mesh on both faces"),
    "confine": _("m of wall confined"),
    "wall": _("new walls of 3 m"),
    "jacket": _("columns jacketed"),
}
HARMS = {"deaths": _("Dead"), "displaced": _("Displaced"), "loss": _("Repair cost")}
_REASONS = {
    **FLAGS,
    **LACKS,
    "masonry": _("Test the masonry"),
    "concrete": _("Test the concrete"),
    "bars": _("Find the tie columns' bars"),
    "no_package": _("Below the target, and no package would help"),
}


def choice_tags() -> dict[str, Tag]:
    return {
        "meets_target": Tag(_("Meets the target"), "#CBE9B4"),
        "doubtful": Tag(_("In doubt"), "#B4B8C0"),
        "waiting": Tag(_("Needs a retrofit, not selected"), "#F0A030"),
        "selected": Tag(_("Selected"), ACCENT),
    }


def choice_of() -> pl.Expr:
    """A key of `choice_tags` for each row of the results."""
    meets = pl.col("life_safety_pga_g") >= pl.col("target_pga_g")
    return (
        pl.when("selected")
        .then(pl.lit("selected"))
        .when(meets.is_null() | (meets & pl.col("flags").is_not_null()))
        .then(pl.lit("doubtful"))
        .when(meets)
        .then(pl.lit("meets_target"))
        .otherwise(pl.lit("waiting"))
    )


def reasons(keys: str | None) -> Words | None:
    return Joined(tuple(_REASONS[key] for key in keys.split()), "; ") if keys else None


def money(terms: Terms, amount: float | None) -> str:
    return f"{terms.prices.file.currency}\u00a0{rounded(amount or 0)}"


def about(value: float | None) -> str:
    """To two figures."""
    return (
        "–"
        if value is None
        else rounded(float(f"{value:.2g}"))
        if abs(value) >= 10
        else f"{value:.2g}"
        if abs(value) >= 1e-4 or not value
        else "< 0.0001"
    )


def benefit_name(terms: Terms) -> Words:
    what = (
        _("Deaths avoided")
        if terms.benefit == "lives"
        else _("Loss avoided ({currency})", currency=terms.prices.file.currency)
    )
    return _("{what}, a year", what=what) if terms.per_year else what
