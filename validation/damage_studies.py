"""The damage of San Miguel's houses (Vilca 2017)."""

from collections.abc import Iterator

import pirca
from validation.comparison import Case, Comparison, published, survey_of


def masonry() -> Iterator[Comparison]:
    rows = published("san_miguel_masonry_damage")
    with survey_of(buildings=[{"id": i, "index_pct": row["iv"]} for i, row in enumerate(rows)]) as folder:
        results = pirca.scenario(folder, pga=[0.18, 0.24, 0.32], models="yepez").results.to_dicts()
    found = {(int(result["id"]), result["pga_g"]): result for result in results}
    pairs = [
        (f"{row['id']} at {row['pga_g']} g", row, found[i, float(row["pga_g"])]) for i, row in enumerate(rows)
    ]
    yield Comparison(
        "San Miguel, repair ratio, `yepez`",
        [
            Case(
                name,
                float(row["published_ratio"]) if row["published_ratio"] else None,
                float(row["recomputed_ratio"]),
                ours["damage_ratio"],
            )
            for name, row, ours in pairs
        ],
        4,
        3,
        "A third of the study's values come from the wrong pair of lines, and it does not cap them at 1.",
    )
    yield Comparison(
        "San Miguel, level of damage, `yepez`",
        [
            Case(name, row["published_level"] or None, row["recomputed_level"], ours["level"])
            for name, row, ours in pairs
        ],
        note="The same, and some labels contradict their own value.",
    )


def concrete() -> Iterator[Comparison]:
    rows = published("san_miguel_concrete_damage")
    buildings = [{"id": i, "system": "concrete", "index_points": row["iv"]} for i, row in enumerate(rows)]
    with survey_of(buildings=buildings) as folder:
        results = pirca.scenario(
            folder, intensity=[7, 8, 9], models="macroseismic-san-miguel"
        ).results.to_dicts()
    found = {(int(result["id"]), result["intensity"]): result["mean_grade"] for result in results}
    yield Comparison(
        "San Miguel, mean damage grade of concrete, `macroseismic-san-miguel`",
        [
            Case(
                f"{row['id']} at {row['intensity']}",
                float(row["published_mean_grade"]),
                float(row["recomputed_mean_grade"]),
                found[i, float(row["intensity"])],
            )
            for i, row in enumerate(rows)
        ],
        4,
        3,
        "Rounding. The study then reads these grades, 0 to 5, as repair ratios; Pirca does not.",
    )


STUDIES = (masonry, concrete)
