"""A building's macroseismic type and its V, from its typology or its system."""

import re

import polars as pl

from pirca.core.spelling import fold
from pirca.risk.coefficients import BuildingType, Coefficients
from pirca.survey.model import column_or_null, look_up
from pirca.survey.systems import system_of_typology

# What the survey's observations make of a system's usual type.
_WITH_SLABS, _WITH_SOFT_STOREY = {"M3.1": "M3.4"}, {"RC1": "RC3.2", "RC3.1": "RC3.2"}
_STOREY_GROUPS = (2, 5)
_NEAR = 0.15  # in V


def with_types(frame: pl.DataFrame, coefficients: Coefficients) -> pl.DataFrame:
    """Adds type, _type_v, _material, _unreinforced, _class, and which facts were missing."""
    types = coefficients.types
    typology, system = (
        column_or_null(frame, name, pl.String).cast(pl.String) for name in ("typology", "system")
    )
    frame = frame.with_columns(_typology=typology).join(
        _read_typologies(frame.select(typology).to_series(), coefficients),
        "_typology",
        "left",
        maintain_order="left",
    )
    is_unconfined = pl.any_horizontal(
        column_or_null(frame, name, pl.String) != "all" for name in ("ring_beams", "tie_columns")
    )
    found = (
        pl.when((system == "confined_masonry") & is_unconfined)
        .then(pl.lit("unconfined_masonry"))
        .otherwise(system)
    )
    usual = found.replace_strict(coefficients.systems, default=None, return_dtype=pl.String)
    has_slabs = column_or_null(frame, "floor_type", pl.String).cast(pl.String).str.ends_with("slab")
    is_soft = column_or_null(frame, "soft_storey", pl.Boolean).fill_null(False) | pl.col("_soft")
    by_system = pl.when(has_slabs).then(usual.replace(_WITH_SLABS)).otherwise(usual)
    by_typology = pl.coalesce(
        "_named", pl.when(has_slabs).then(pl.col("_implied").replace(_WITH_SLABS)).otherwise("_implied")
    )
    v_system, v_typology = (
        look_up(name, {key: kind.v + kind.no_code for key, kind in types.items()})
        for name in (by_system, by_typology)
    )
    materials = [
        name.replace_strict({key: kind.material for key, kind in types.items()}, default=None)
        for name in (by_system, by_typology)
    ]
    # A typology refines a system, unless it is of another material or far from it.
    is_far = ((v_system - v_typology).abs() > _NEAR) & (found != "masonry")
    is_at_odds = ((materials[0] != materials[1]) | is_far).fill_null(False)
    chosen = (
        pl.when(is_at_odds & (v_system > v_typology))
        .then(by_system)
        .otherwise(pl.coalesce(by_typology, by_system))
    )
    chosen = pl.when(is_soft).then(chosen.replace(_WITH_SOFT_STOREY)).otherwise(chosen)
    storeys = pl.coalesce(column_or_null(frame, "storeys", pl.Int32), "_gem_storeys")
    to_code = pl.coalesce(column_or_null(frame, "code_design", pl.Boolean), "_ductile")
    frame = frame.with_columns(
        type=chosen.cast(pl.Enum(list(types))),
        _group=pl.sum_horizontal([storeys > most for most in _STOREY_GROUPS], ignore_nulls=False).cast(
            pl.Int8
        ),
        _to_code=to_code.fill_null(False),
        _class=pl.coalesce("_typology", system),
        _at_odds=is_at_odds,
        _no_system=system.is_null(),
        _unknown_code=to_code.is_null(),
    )
    shift = coefficients.macroseismic.regional_shift
    table = pl.DataFrame(
        {
            "type": name,
            "_group": group,
            "_to_code": coded,
            "_type_v": _v(kind, group, coded, shift),
            "_material": kind.material,
            "_unreinforced": kind.unreinforced,
            "_no_storeys": any(kind.by_storeys) and group is None,
            "_no_code": bool(kind.no_code),
        }
        for name, kind in types.items()
        for group in (None, 0, 1, 2)
        for coded in (False, True)
    ).cast({"type": frame.schema["type"], "_group": pl.Int8})
    return frame.join(
        table, ["type", "_group", "_to_code"], "left", nulls_equal=True, maintain_order="left"
    ).with_columns(pl.col("_no_code") & pl.col("_unknown_code"))


def _v(kind: BuildingType, group: int | None, to_code: bool, shift: float) -> float:
    by_storeys = (to_code and kind.by_storeys_to_code) or kind.by_storeys
    v = kind.v + shift + (0 if group is None else by_storeys[group]) + (0 if to_code else kind.no_code)
    return min(max(v, kind.limits[0]), kind.limits[1])


def _read_typologies(typologies: pl.Series, coefficients: Coefficients) -> pl.DataFrame:
    """What each one says: the name of a type or, in GEM's taxonomy, storeys, ductility and a soft storey."""
    named = {_key(name): name for name in coefficients.types}
    texts = typologies.drop_nulls().unique()
    gem = pl.col("_typology").str.to_uppercase()
    return texts.to_frame("_typology").with_columns(
        _named=pl.Series([named.get(_key(text)) for text in texts], dtype=pl.String),
        _implied=pl.Series(
            [coefficients.systems.get(system_of_typology(text) or "") for text in texts], dtype=pl.String
        ),
        _gem_storeys=gem.str.extract(r"/H(?:EX|APP|BET)?:(?:\d+-)?(\d{1,3})").cast(pl.Int32),
        _ductile=pl.when(gem.str.contains(r"[/+]DU[CMH]\b"))
        .then(True)
        .when(gem.str.contains(r"[/+]D(NO|UL)\b"))
        .then(False),
        _soft=gem.str.contains(r"[/+:]SOS\b"),
    )


def _key(name: str) -> str:
    return re.sub(r"^ems ?(98 )?(clas[es]+ )?", "ems", fold(name)).replace(" ", "")
