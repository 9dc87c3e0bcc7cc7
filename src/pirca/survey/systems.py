"""The structural system of a building whose row does not state it."""

import re

import polars as pl

from pirca.core.fields import Table
from pirca.core.spelling import fold
from pirca.survey.model import SYSTEM_INFERRED, column_or_null
from pirca.survey.vocabulary import building_fields

# The first words of a GEM taxonomy string, the more particular first.
_GEM = {
    "mur ado": "adobe",
    "mur": "unconfined_masonry",
    "mcf": "confined_masonry",
    "mr": "reinforced_masonry",
    "cr lwal": "concrete_walls",
    "cr ldual": "concrete_dual",
    "cr lfm": "concrete_frame",
    "cr lfinf": "concrete_frame",
    "cr": "concrete",
}


def with_inferred_system(buildings: pl.DataFrame, walls: Table | None) -> pl.DataFrame:
    """Fill blanks of `system` from the ground storey's walls, or else from the typology."""
    dtype = building_fields()["system"].dtype
    guesses = []
    if walls and "kind" in walls.frame.columns:
        systems = (
            walls.frame.filter(pl.col("storey") == 1).group_by("id").agg(system=_from_walls().cast(dtype))
        )
        guesses.append(buildings.select("id").join(systems, "id", "left", maintain_order="left")["system"])
    if "typology" in buildings.columns:
        named = {text: system_of_typology(text) for text in buildings["typology"].drop_nulls().unique()}
        guesses.append(buildings["typology"].replace_strict(named, default=None, return_dtype=dtype))
    if not guesses:
        return buildings
    stated = column_or_null(buildings, "system", dtype)
    system = pl.coalesce(stated, *guesses)
    return buildings.with_columns(
        (stated.is_null() & system.is_not_null()).alias(SYSTEM_INFERRED), system=system
    )


def _from_walls() -> pl.Expr:
    confined, unconfined, infill, concrete = (
        (pl.col("kind") == kind).any() for kind in ("confined", "unconfined", "infill", "concrete")
    )
    blank = pl.col("kind").is_null().any()
    return (
        pl.when(confined & (unconfined | blank))
        .then(pl.lit("masonry"))
        .when(confined)
        .then(pl.lit("confined_masonry"))
        .when(unconfined)
        .then(pl.lit("unconfined_masonry"))
        .when(infill & concrete & ~blank)
        .then(pl.lit("concrete_dual"))
        .when(infill & ~blank)
        .then(pl.lit("concrete_frame"))
        .when(concrete & ~blank)
        .then(pl.lit("concrete_walls"))
    )


def system_of_typology(typology: str) -> str | None:
    words = fold(typology)
    for system, choice in building_fields()["system"].choices.items():
        if words in map(fold, (system, choice.label.en, choice.label.es, *choice.aliases)):
            return system
    if other := re.match(r"(W|S|ER|EU)[+/]", typology.strip()):
        return {"W": "timber", "S": "steel"}.get(other[1], "adobe")
    return next((system for start, system in _GEM.items() if f"{words} ".startswith(f"{start} ")), None)
