"""Writes invented-neighbourhood.xlsx and invented-lots.geojson. None of these houses exists.

Run: python examples/invent_neighbourhood.py [FOLDER]
Care in building falls towards the north-east, where the ground also grows steeper.
"""

import json
import math
import sys
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from random import Random
from string import ascii_uppercase

import xlsxwriter

from pirca.core.fields import Field
from pirca.screening.kinds import built_in_method
from pirca.survey.coordinates import to_degrees
from pirca.survey.vocabulary import TABLE_NAMES, building_fields, part_fields

SEED = 2026
NOTICE = "DATOS INVENTADOS: ninguna de estas casas existe. / INVENTED DATA: none of these houses exists."
CORNER, SYSTEM, TURN = (208_400, 8_150_600), "EPSG:32719", math.radians(14)  # in the desert west of Arequipa
DEPTH, STREET, FRONTS = 18, 12, (6, 7, 8, 8, 8, 8, 9, 10)
PARK = (1, 2)
EVERYWHERE = {
    **{"seismic_zone": "3", "soil": "S2", "height": 2.5, "split_levels": False, "protrusion": 0},
    **{"plan_regularity": "regular", "plan_narrowing": 1, "courtyard_area": 0, "basement_area": 0},
    **{"storey_height_ratio": 1, "joint_width": 0, "deformation": "none", "leaks": "none", "fire": "none"},
    **{"column_cracks": False, "chemicals": False, "earthquake_damage": "none", "earthquake_cracks": False},
    **{"foundation_step": 0, "earth_thrust": False, "tower_height": 0, "soft_storey_eccentric": False},
    **{"magnitude_mw": 8, "risk_training": "2", "consequences": 3, "frequency": 2},
}
SOUND_FRAME = {
    **{"infill": "fair", "flat_beams": False, "infill_openings": 25, "infill_thickness": 13, "infill_gap": 0},
    **{
        "infill_overhang": 0,
        "bars_good": True,
        "construction_joints_good": True,
        "foundation_adequate": True,
    },
    **{"slab_openings": 10, "eccentricity": 0.6, "cantilever": 0, "unjointed_wings": False, "fc": 175},
    **{"system_changes": False, "stronger_below": True, "columns_continuous": True, "beam_axes_ratio": 0},
    **{"beam_overhang_ratio": 0, "beam_offset_ratio": 0, "joints_below_class_a": 0, "joints_defective": 0},
    **{"short_column_ratio": 1, "captive_column_ratio": 1, "partitions_stable": True, "cracked_members": 0},
    **{"slab_cracked": False, "foundation_damaged": False},
}
Row = dict[str, object]


def lots(random: Random) -> Iterator[tuple[str, str, float, float, float]]:
    """Id, block, the lot's corner in metres, and its front."""
    places = [(column, row) for row in range(5) for column in range(4) if (column, row) != PARK]
    for block, (column, row) in zip(ascii_uppercase, places, strict=False):
        for side in range(2):
            x = column * (sum(FRONTS) + STREET)
            for number, front in enumerate(random.sample(FRONTS, len(FRONTS)), side * len(FRONTS) + 1):
                yield f"{block}-{number:02}", block, x, row * (2 * DEPTH + STREET) + side * DEPTH, front
                x += front


def outline(x: float, y: float, front: float) -> list[list[float]]:
    corners = [(x, y), (x + front, y), (x + front, y + DEPTH), (x, y + DEPTH), (x, y)]
    east = [CORNER[0] + a * math.cos(TURN) - b * math.sin(TURN) for a, b in corners]
    north = [CORNER[1] + a * math.sin(TURN) + b * math.cos(TURN) for a, b in corners]
    return [
        [round(float(value), 7) for value in point]
        for point in zip(*to_degrees(SYSTEM)(east, north), strict=True)
    ]


def house(random: Random, front: float, remoteness: float) -> Row:
    care = min(max(random.gauss(0.92 - 0.6 * remoteness, 0.16), 0.05), 0.98)

    def sound(leniency: float = 0) -> bool:
        return random.random() < care + leniency

    system = (
        "unconfined_masonry"
        if not sound(0.2)
        else "concrete_frame"
        if random.random() < 0.08
        else "confined_masonry"
    )
    is_unconfined = system == "unconfined_masonry"
    storeys = random.choice(
        (1, 1, 1, 2) if is_unconfined else (1, 2, 2, 2, 3) if "masonry" in system else (3, 3, 4)
    )
    length, has_slab = random.choice((10, 12, 14, 16)), not is_unconfined and (storeys > 1 or sound())
    confinement = "none" if is_unconfined else "all" if sound(0.25) else "some"
    row: Row = {
        "storeys": storeys,
        "system": system,
        "area": front * length,
        "upper_area": front * length if storeys > 1 else None,
    }
    row |= {"occupants": random.randint(2, 5) + 2 * (storeys - 1), "age_years": random.randint(4, 40)}
    row |= {
        "plan_length": length,
        "plan_width": front,
        "slope": round(max(26 * remoteness**2 + random.gauss(0, 1), 0)),
    }
    row |= {"design": str(1 + int(4 * care)), "age_group": str(random.randint(1, 5))}
    row |= {name: sound(0.1) for name in ("units_good", "units_plumb", "units_interlocked", "mortar_good")}
    row |= {
        "floor_type": "ribbed_slab" if has_slab else "timber",
        "floor_rigid": has_slab,
        "floor_connection": "effective" if has_slab else "poor",
        "roof_covering": "slab" if has_slab else "light",
        "soft_storey": storeys > 2 and not sound(0.1),
        "appendages": "secured" if sound() else random.choice(("loose_small", "loose_heavy")),
        "crack_width": 0 if sound() else random.choice((1, 1, 2.5, 4)),
        "upkeep": "good" if sound(0.25) else "poor",
    }
    if not has_slab:
        row |= {
            "roof_stability": "partly" if sound(0.2) else "unstable",
            "roof_braced": sound(),
            "roof_beams_close": sound(),
        }
    if system == "concrete_frame":
        return row | SOUND_FRAME | {"concrete_good": sound(), "workmanship_good": sound()}
    return row | {
        **{
            "code_design": confinement == "all" and sound(-0.5),
            "ring_beams": confinement,
            "tie_columns": confinement,
        },
        **{
            "walls_tied": not is_unconfined or sound(),
            "walls_continuous": sound(0.2),
            "walls_toothed": sound(0.2),
        },
        **{
            "mortar_joint": 1.2 if sound() else 2.5,
            # A third of the houses were tested.
            "vm": round(2.5 + 4 * care, 1) if row["age_years"] % 3 == 0 else None,
            "masonry_unit": "factory" if care > 0.85 else "handmade",
            "wall_spacing": random.choice((2.8, 3.2, 4)),
        },
    }


def members(random: Random, row: Row) -> Iterator[tuple[str, Row]]:
    """Long party walls in Y, and short ones between openings in X."""
    length, thickness = (
        round(random.uniform(0.25, 0.45) * row["plan_width"], 1),
        random.choice((0.13, 0.13, 0.23)),
    )
    kind = "unconfined" if row["system"] == "unconfined_masonry" else "confined"
    for storey in range(1, row["storeys"] + 1):
        at = {"id": row["id"], "storey": storey}
        if row["system"] == "concrete_frame":
            count = 3 * (row["plan_length"] // 4 + 1)
            yield "columns", at | {"size_x": 0.3, "size_y": 0.3, "count": count, "clear_height": 2.2}
        else:
            wall = at | {"kind": kind}
            yield (
                "walls",
                wall
                | {
                    "direction": "x",
                    "length": length,
                    "thickness": thickness,
                    "count": row["plan_length"] // 3 + 1,
                },
            )
            yield (
                "walls",
                wall | {"direction": "y", "length": row["plan_length"], "thickness": 0.13, "count": 2},
            )


def in_spanish(field: Field, value: object) -> object:
    if isinstance(value, bool):
        return "sí" if value else "no"
    return field.choices[str(value)].label.es if field.choices and value else value


def write(folder: Path) -> None:
    random, tables, features = Random(SEED), defaultdict(list), []
    for name, block, x, y, front in lots(random):
        geometry = {"type": "Polygon", "coordinates": [outline(x, y, front)]}
        features.append(json.dumps({"type": "Feature", "properties": {"codigo": name}, "geometry": geometry}))
        if random.random() > 0.02:  # some lots are empty
            row = {"id": name, "block": block} | house(random, front, (x / 290 + y / 210) / 2)
            for table, entry in [("buildings", row), *members(random, row)]:
                tables[table].append(entry)
    tables["defaults"] = [EVERYWHERE]
    lines = ",\n".join(features)
    (folder / "invented-lots.geojson").write_text(
        f'{{"type": "FeatureCollection", "description": "{NOTICE}", "features": [\n{lines}\n]}}\n',
        "utf-8",
        newline="\n",
    )
    methods = map(built_in_method, ("hirosawa", "cenepred-seismic"))
    known = {**building_fields(), **{field.name: field for method in methods for field in method.own_fields}}
    with xlsxwriter.Workbook(folder / "invented-neighbourhood.xlsx") as book:
        book.set_properties({"created": datetime(SEED, 1, 1)})
        heading = book.add_format(
            {"bold": True, "text_wrap": True, "valign": "vcenter", "bg_color": "#DDE6EC"}
        )
        for table, rows in tables.items():
            fields = [
                part_fields().get(table, known)[name]
                for name in dict.fromkeys(key for row in rows for key in row)
            ]
            sheet = book.add_worksheet(TABLE_NAMES[table].label.es)
            sheet.write(0, 0, NOTICE)
            sheet.write_row(2, 0, [field.heading.es for field in fields], heading)
            sheet.set_row(2, 62)
            sheet.set_column(0, len(fields), 17)
            sheet.freeze_panes(3, 1)
            for number, row in enumerate(rows, 3):
                sheet.write_row(number, 0, [in_spanish(field, row.get(field.name)) for field in fields])


if __name__ == "__main__":
    write(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)
