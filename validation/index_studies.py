"""The Benedetti-Petrini studies of Bogotá, Socabaya and San Miguel."""

from collections.abc import Iterator

import pirca
from validation.comparison import ROOT, Case, Comparison, by_id, published, screened

TYPES = {"low": "4", "medium": "3", "high": "2", "very_high": "1"}


def bogota_indices() -> Iterator[Comparison]:
    blocks = published("bogota_blocks")
    for method, scale, band in [
        ("bogota", "as_applied", "as_applied"),
        ("bogota-printed", "printed_scale", "printed_scale"),
        ("benedetti-petrini", "classic_weights", "classic_weights"),
    ]:
        ours = by_id(pirca.screen(ROOT / "examples" / "bogota.xlsx", method))
        cases = [
            Case(
                b["id"], float(b["published_iv"]), float(b[f"recomputed_iv_{scale}"]), ours[b["id"]]["index"]
            )
            for b in blocks
        ]
        note = "" if method == "bogota" else "The study's results follow `bogota`, not this scale."
        yield Comparison(f"Bogotá, Iv, `{method}`", cases, 2, note=note)
        cases = [Case(b["id"], None, b[f"band_{band}"], ours[b["id"]]["band"]) for b in blocks]
        yield Comparison(f"Bogotá, band, `{method}`", cases)


def bogota_resistance() -> Iterator[Comparison]:
    sheets = published("bogota_resistance")
    # The study's one wall length, which is that of both directions together, is entered for each.
    rows = [
        {
            "id": s["id"],
            "system": "unconfined_masonry",
            "storeys": max(n for n in (2, 3, 4) if int(s[f"houses_{n}_storeys"])),
            "wall_length_x_m": s["wall_length_m"],
            "wall_length_y_m": s["wall_length_m"],
            "wall_thickness_m": s["wall_thickness_m"],
            "weight_tf": s["published_weight_tf"],
            "aa": s["aa"],
            "fa": s["fa"],
            "plan_length_m": s["plan_length_m"],
            "plan_width_m": s["plan_width_m"],
            "protrusion_m": 0,
            "plan_irregularity": "none",
            "height_irregularity": "none",
            "wall_spacing_m": s["cross_wall_spacing_m"],
            "area_m2": s["a1_m2"],
            "upper_area_m2": s["a2_m2"],
        }
        for s in sheets
    ]
    exact = screened(rows, "bogota")
    rounded = screened(
        [row | {"sa_g": s["published_sa_g"]} for row, s in zip(rows, sheets, strict=True)], "bogota"
    )
    spreadsheet = screened(rows, ROOT / "examples" / "bogota-spreadsheet.toml")
    for title, ours, recomputed, note in [
        ("Sa rounded as in the study", rounded, "recomputed_dd_rounded_sa", ""),
        ("exact Sa", exact, "recomputed_dd_exact_sa", "The study rounds Sa to two decimals before using it."),
    ]:
        cases = [
            Case(s["id"], float(s["published_dd"]), float(s[recomputed]), ours[s["id"]]["demand_ratio"])
            for s in sheets
        ]
        yield Comparison(f"Bogotá, ductility demand, {title}", cases, 3, 2, note)
    for title, ours, key, recomputed, note in [
        ("P3", rounded, "p3", "recomputed_p3", ""),
        ("P6", exact, "p6", "published_p6", ""),
        ("P8", exact, "p8", "published_p8", ""),
        ("P7 by the written rule", exact, "p7", "p7_written_rule", "The study's spreadsheet swaps C and D."),
        (
            "P7 by the spreadsheet's rule",
            spreadsheet,
            "p7",
            "p7_spreadsheet_rule",
            "Two sheets follow the written rule. Block 2 is left out: its class comes from a mass change "
            "printed with the wrong sign (Pirca gives C, the study D).",
        ),
    ]:
        cases = [Case(s["id"], s[f"published_{key}"], s[recomputed], ours[s["id"]][key]) for s in sheets]
        if ours is spreadsheet:
            cases = [case for case in cases if case.name != "2"]
        yield Comparison(f"Bogotá, class of {title}", cases, note=note)


def socabaya_indices() -> Iterator[Comparison]:
    houses = published("socabaya_houses")
    for method, scale, note in [
        ("socabaya", "worksheet", "In the other houses the study's letters contradict its own scores."),
        ("socabaya-printed", "printed", "The study's results follow `socabaya`, not this scale."),
        ("benedetti-petrini", "classic", "The study's results follow `socabaya`, not this scale."),
    ]:
        ours = by_id(pirca.screen(ROOT / "examples" / "socabaya.csv", method))
        cases = [
            Case(
                h["id"],
                float(h["published_pct"]),
                float(h[f"recomputed_{scale}_pct"]),
                ours[h["id"]]["index_pct"],
            )
            for h in houses
        ]
        yield Comparison(f"Socabaya, Ivn (%), `{method}`", cases, 3, note=note)
        cases = [Case(h["id"], None, h[f"recomputed_{scale}_band"], ours[h["id"]]["band"]) for h in houses]
        yield Comparison(f"Socabaya, band, `{method}`", cases)


def socabaya_form() -> Iterator[Comparison]:
    form = {
        "id": "form",
        "storeys": 2,
        "area_m2": 100,
        "height_m": 2.35,
        "floor_weight_tf_m2": 0.45,
        "masonry_weight_tf_m3": 1.3,
        "vm_tf_m2": 13,
        "wall_area_x_m2": 0.82,
        "wall_area_y_m2": 3.52,
        "zone_factor": 0.35,
        "soil_factor": 1.1,
        "plan_length_m": 17,
        "plan_width_m": 6,
        "protrusion_m": 0,
        "upper_area_m2": 47.1,
        "wall_spacing_m": 3.3,
        "wall_thickness_m": 0.13,
    }
    ours, classic = (screened([form], method)["form"] for method in ("socabaya", "benedetti-petrini"))
    cases = [
        Case("Socabaya formula", 0.28, 0.285, ours["resistance_ratio"]),
        Case("classic formula", None, 0.353, classic["resistance_ratio"]),
    ]
    note = "The form is handwritten, and its intermediate values do not follow from its inputs."
    yield Comparison("Socabaya, filled form, resistance / demand", cases, 3, 2, note)
    cases = [
        Case(key.upper(), "C" if key == "p7" else None, "D", ours[key]) for key in ("p3", "p6", "p7", "p8")
    ]
    yield Comparison(
        "Socabaya, filled form, classes", cases, note="For P7 the form enters the area left, not the change."
    )


def san_miguel() -> Iterator[Comparison]:
    for name, method, column, note in [
        ("masonry", "san-miguel", "index_pct", "House 154 is misprinted."),
        ("concrete", "san-miguel-concrete", "index_points", "The study's labels contradict its own bands."),
    ]:
        houses = published(f"san_miguel_{name}")
        ours = screened([{"id": h["id"], column: h["published_iv"]} for h in houses], method)
        cases = [
            Case(
                f"{h['id']} (Iv {h['published_iv']})",
                h["published_type"],
                h["recomputed_type"],
                TYPES[ours[h["id"]]["band"]],
            )
            for h in houses
        ]
        yield Comparison(f"San Miguel, type of {name} houses", cases, note=note)


def samples() -> Iterator[Comparison]:
    def size(population: int, margin: float, formula: str) -> int:
        return pirca.sample(population=population, margin_pct=margin, formula=formula).size

    cases = [
        Case("Socabaya, 1326 lots, 25 %", 16, 16, size(1326, 25, "socabaya")),
        Case("Socabaya, 1326 lots, 10 %", None, 90, size(1326, 10, "socabaya")),
        Case("Socabaya, 1326 lots, 5 %", None, 298, size(1326, 5, "socabaya")),
        Case("San Miguel, 8325 dwellings, 5 %", None, 368, size(8325, 5, "exact")),
    ]
    yield Comparison("Sample size", cases)
    cases = [
        Case(
            "Socabaya, 87 of 1326",
            None,
            10.16,
            pirca.sample(population=1326, size=87, formula="socabaya").margin_pct,
        ),
        Case("San Miguel, 218 of 8325", None, 6.55, pirca.sample(population=8325, size=218).margin_pct),
    ]
    yield Comparison("Margin achieved (%)", cases, 2)


STUDIES = (bogota_indices, bogota_resistance, socabaya_indices, socabaya_form, san_miguel, samples)
