"""The house of Concha (2021), from its published forces. Its plan was not published."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

import pirca
from pirca.assessment.beams import flexural
from pirca.building.materials import Concrete
from pirca.codes import e070
from pirca.codes.concrete import E060
from pirca.core.quantities import KGF_CM2
from pirca.core.units import UNITS
from pirca.core.working import Working
from validation.comparison import Case, Comparison, Value, published, survey_of

TF, CM, CM2 = UNITS["tf"].in_si, 0.01, 1e-4
STATES = ("existing", "retrofitted")
_STEEL = {"f_c": 210 * KGF_CM2, "f_y": 4200 * KGF_CM2, "f_yt": 4200 * KGF_CM2}
Row = Mapping[str, str]


def _checked(state: str) -> dict[tuple, object]:
    shears = {
        (row["storey"], row["direction"]): row["severe_shear_tf"] for row in published("socabaya_storeys")
    }
    columns = ("storey", "direction", "length_m", "thickness_m", "pg_tf", "ve_tf", "me_tf_m")
    rows = [
        {"id": row["wall_id"], "severe_storey_shear_tf": shears[row["storey"], row["direction"]]}
        | {name: row[name] for name in columns}
        for row in published("socabaya_walls")
        if row["state"] == state
    ]
    with survey_of(walls=rows) as folder:
        site = {"code": "e030-2018", "site": 3, "soil": "S2", "area": "105 m2"}
        result = pirca.walls(Path(folder, "walls.csv"), vm="70 tf/m2", fm="650 tf/m2", height="2.6 m", **site)
    return {
        (c.limit.name, c.where.element or c.where.direction.upper(), str(c.where.storey)): c
        for c in result._checked.checks
        if c.where.storey
    }


def _compared(
    title: str, rows: Sequence[Row], column: str, ours: Callable[[Row], Value], decimals: int, **more
) -> Comparison:
    def value(text: str | None) -> Value:
        return {"true": "yes", "false": "no"}.get(text) or (float(text) if text else None)

    def name(row: Row) -> str:
        keys = (
            "state",
            "member",
            "moment_sign",
            "wall_id",
            "column_no",
            "storey",
            *["direction"] * ("wall_id" not in row),
        )
        return " ".join(row[key] for key in keys if key in row)

    cases = [
        Case(name(row), value(row.get(f"published_{column}")), value(row[f"recomputed_{column}"]), ours(row))
        for row in rows
        if row[f"recomputed_{column}"]
    ]
    return Comparison(f"Socabaya, {title}", cases, decimals, **more)


def _yes(fact: bool) -> str:
    return "yes" if fact else "no"


def walls() -> Iterator[Comparison]:
    checks, rows = {state: _checked(state) for state in STATES}, published("socabaya_walls")

    def found(name: str, row: Row):
        return checks[row["state"]][name, row.get("wall_id") or row["direction"], row["storey"]]

    rounded = {"published_decimals": 1, "note": "The study's Ve and Me are printed to two decimals."}
    for title, column, symbol in (
        ("Vm (tf)", "vm_tf", "V_m"),
        ("Vu (tf)", "vu_tf", "V_u"),
        ("Mu (tf m)", "mu_tf_m", "M_u"),
    ):
        yield _compared(
            f"wall {title}",
            rows,
            column,
            lambda row, s=symbol: found("wall_cracking", row).working[s] / TF,
            3,
            **rounded,
        )
    yield _compared(
        "wall cracks in the moderate earthquake",
        rows,
        "cracks_moderate",
        lambda row: _yes(found("wall_cracking", row).verdict == "fail"),
        0,
    )
    storeys = published("socabaya_storeys")
    yield _compared(
        "strength of the walls that count (tf)",
        storeys,
        "sum_vm_counted_walls_tf",
        lambda row: found("storey_strength", row).capacity / TF,
        2,
    )
    missed = {"note": "The study counts walls under 1.2 m, and misses the failures in X."}
    yield _compared(
        "storey resists the severe earthquake",
        storeys,
        "shear_ok_counted_walls",
        lambda row: _yes(found("storey_strength", row).verdict == "pass"),
        0,
        **missed,
    )
    yield _compared(
        "wall density is enough",
        storeys,
        "density_ok_counted_walls",
        lambda row: _yes(found("wall_density", row).verdict == "pass"),
        0,
        note="The study misses the failures in X.",
    )
    # Y has three times the strength that it needs, and E.070 then asks only for the least steel.
    in_x = [
        row
        | {
            "recomputed_needs_horizontal_steel": str(
                "true" in (row["recomputed_vu_reaches_vm"], row["recomputed_pg_stress_reaches_005fm"])
            ).lower()
        }
        for row in rows
        if row["direction"] == "X"
    ]
    note = "The study misses walls whose Vu reaches Vm or whose stress reaches 0.05 f′m."
    yield _compared(
        "wall in X needs horizontal steel",
        in_x,
        "needs_horizontal_steel",
        lambda row: _yes(found("horizontal_steel", row).verdict == "fail"),
        0,
        note=note,
    )


def _cracked(book, row: Row) -> Working:
    sizes = {
        "L": float(row["length_m"]),
        "L_m": float(row["lm_m"]),
        "A_s": float(row["as_provided_cm2"]) * CM2,
    }
    return Working(book, **e070.CONSTANTS, **_STEEL, **sizes, V_m=float(row["vm1_tf"]) * TF)


def confinement() -> Iterator[Comparison]:
    def column(row: Row) -> Working:
        return _cracked(e070.COLUMNS[True, row["position"] == "end"], row).extended(
            M_u=float(row["mu1_tf_m"]) * TF,
            P_c=float(row["pc_tf"]) * TF,
            h=float(row["height_m"]),
            N_c=float(row["n_columns"]),
            delta=float(row["delta"]),
            b=float(row["width_cm"]) * CM,
            d_c=float(row["depth_cm"]) * CM,
            r=(float(row["width_cm"]) - float(row["core_thickness_cm"])) * CM / 2,
            A_v=float(row["tie_area_cm2"]) * CM2,
        )

    def steel(working: Working) -> float:
        return max(working["A_sr"], working["A_min"]) / CM2

    rows, printed = published("socabaya_columns"), {"published_decimals": 1}
    forward = [
        row
        for row in rows
        if row["position"] != "end" or column(row)["M_u"] >= 0.5 * column(row)["V_m"] * column(row)["h"]
    ]
    note = (
        "Left out: 16 end columns where Mu − Vm h / 2 is negative. The study keeps its sign; Pirca takes its "
        "size, since the earthquake reverses."
    )
    verdicts = [
        row
        | {
            "recomputed_ok": str(
                float(row["recomputed_as_required_cm2"]) <= float(row["as_provided_cm2"])
            ).lower()
        }
        for row in rows
    ]
    yield _compared(
        "confining columns, steel is enough",
        verdicts,
        "ok",
        lambda row: _yes(column(row)["A_sr"] <= column(row)["A_s"]),
        0,
    )
    yield _compared(
        "confining columns, steel (cm²)",
        forward,
        "as_required_cm2",
        lambda row: column(row)["A_sr"] / CM2,
        3,
        **printed,
        note=note,
    )
    yield _compared(
        "confining columns, core (cm²)",
        forward,
        "core_required_cm2",
        lambda row: column(row)["A_nr"] / CM2,
        3,
        **printed,
        note=note,
    )
    yield _compared(
        "confining columns, shear friction (cm²)",
        rows,
        "acf_cm2",
        lambda row: column(row)["A_cf"] / CM2,
        3,
        **printed,
    )
    yield _compared(
        "confining columns, ties (cm)",
        rows,
        "s_cm",
        lambda row: column(row)["s_max"] / CM,
        3,
        published_decimals=0,
        note="The study rounds the spacing up.",
    )
    beams = published("socabaya_ring_beams")
    yield _compared(
        "ring beams, steel (cm²)",
        beams,
        "as_required_cm2",
        lambda row: steel(
            _cracked(e070.RING_BEAMS[True], row).extended(A_c=float(row["section_area_cm2"]) * CM2)
        ),
        3,
        **printed,
    )


def flexure() -> Iterator[Comparison]:
    def section(row: Row) -> Working:
        concrete = Concrete("", "tested", 0, 0, *_STEEL.values())
        moment = float(row["published_mu_tf_m"] or row["back_calculated_mu_tf_m"]) * TF
        sizes = {"b_f": float(row["width_cm"]) * CM, "d": float(row["effective_depth_cm"]) * CM}
        return flexural(E060, concrete, 1).extended(
            **sizes, A_s=float(row["as_provided_cm2"]) * CM2, M_u=moment
        )

    rows = published("socabaya_flexure")
    yield _compared(
        "steel for flexure (cm²)",
        rows,
        "as_required_cm2",
        lambda row: section(row)["A_sr"] / CM2,
        3,
        published_decimals=2,
    )
    yield _compared("φ Mn (tf m)", rows, "phi_mn_tf_m", lambda row: section(row)["M_r"] / TF, 3)


STUDIES = (walls, confinement, flexure)
