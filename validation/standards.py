"""A check case for AIS 410, worked by hand from the standard's tables. No publication has one."""

from collections.abc import Iterator

from validation.comparison import Case, Comparison, run


def ais_410() -> Iterator[Comparison]:
    house = {"storeys": 2, "area_m2": 60, "roof_covering": "slab", "sa_g": 0.6, "block_type": "bogota_5"}
    stages = {
        "as found": ("unconfined_masonry", "fair", "none", 0, (26.19, 24.4, 26.19, 2.30)),
        "confined and plastered": (
            "confined_masonry",
            "plastered",
            "two_coats_most",
            1,
            (11.88, 12.2, 12.2, 2.85),
        ),
    }
    columns = ("system", "masonry_workmanship", "finish", "plastered_faces")
    buildings = [
        {"id": name, **house, **dict(zip(columns, stage, strict=False))} for name, stage in stages.items()
    ]
    walls = [
        {"id": name, "storey": storey, "direction": direction, "length_m": 12, "thickness_m": 0.115}
        for name in stages
        for storey in (1, 2)
        for direction in "xy"
    ]
    ours = (
        run("ais-410", buildings=buildings, walls=walls).details["by_storey"].filter(storey=1, direction="x")
    )
    cases = [
        Case(f"{row['id']}, {name}", None, expected, row[f"{name}_pct"])
        for row in ours.to_dicts()
        for name, expected in zip(
            ("formula", "minimum", "required", "existing"), stages[row["id"]][-1], strict=True
        )
    ]
    yield Comparison("AIS 410, wall area (%) of a two-storey house, worked by hand", cases, 2)


STUDIES = (ais_410,)
