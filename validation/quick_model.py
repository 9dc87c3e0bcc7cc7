"""The storey model of a survey against the full pushover, on seeded regular houses.

Run: python -m validation.quick_model [COUNT [FIRST_SEED]]
Prints JSON, and exits with 1 unless nine in ten are within 15 % both ways and give way in the same storey.
"""

import json
import random
import sys
import tempfile
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

import numpy as np

import pirca
from pirca.building.bars import read_bars
from pirca.building.loads import Loads
from validation.comparison import survey_of
from validation.invented import concrete, frame, lines, saved, shell

KINDS = ("confined", "confined", "confined", "unconfined", "bare frame", "infilled frame")
_BRICKS = {"handmade": (35, 5.1, {}), "factory": (65, 8, {}), "tubular": (35, 4.5, {"cells": "horizontal"})}


def regular(seed: int) -> tuple[str, dict, dict, list[dict], list[dict]]:
    """Its kind, its building file, and its survey's row, walls and columns. It is symmetric both ways."""
    dice, kind = random.Random(seed), KINDS[seed % len(KINDS)]
    xs, ys = (
        [round(i * bay, 1) for i in range(count + 1)]
        for count, bay in ((2, dice.uniform(3, 4.2)), (dice.randint(2, 4), dice.uniform(3, 4)))
    )
    storeys, fc = dice.randint(1, 2 if kind == "unconfined" else 3), dice.choice([140, 175, 210])
    unit = dice.choice(list(_BRICKS))
    data = frame(xs, ys, storeys) if "frame" in kind else shell(xs, ys, storeys)
    data["materials"]["concrete"]["fc"] = f"{fc} kgf/cm2"
    data["materials"]["brick"] |= {
        "fm": f"{_BRICKS[unit][0]} kgf/cm2",
        "vm": f"{_BRICKS[unit][1]} kgf/cm2",
        **_BRICKS[unit][2],
    }
    row = {
        "id": seed,
        "storeys": storeys,
        "area_m2": xs[-1] * ys[-1],
        "height_m": 2.7,
        "fc_kgf_cm2": fc,
        "masonry_unit": unit,
        "vm_kgf_cm2": _BRICKS[unit][1],
    }
    row |= {"seismic_zone": 3, "soil": "S2", "occupants": 5, "tie_steel_cm2": "", "column_steel_pct": ""}
    columns = (
        _frame(dice, data, row, xs, ys, kind) if "frame" in kind else _masonry(dice, data, row, xs, ys, kind)
    )
    walls = [
        {
            "id": seed,
            "storey": storey,
            "direction": "x" if wall["along"][0][1] == wall["along"][-1][1] else "y",
            "kind": wall["role"],
            "length_m": float(np.ptp(wall["along"], axis=0).max()),
            "thickness_m": float(wall["thickness"].split()[0]) / 100,
        }
        for wall in data["walls"]
        for storey in wall["storeys"]
    ]
    return kind, data, row, walls, columns


def _masonry(dice: random.Random, data: dict, row: dict, xs: list, ys: list, kind: str) -> list[dict]:
    bars, length = dice.choice(["4 x 3/8 in", "4 x 1/2 in"]), round(dice.uniform(1.5, xs[1] - 0.5), 1)
    data["sections"] = {
        "tie": concrete(15, 25, "1/4 in @ 20 cm", bars=bars),
        "ring": concrete(15, 20, "1/4 in @ 15 cm", bars="4 x 3/8 in"),
    }
    row["tie_steel_cm2"] = 1e4 * read_bars(bars).area
    wall = {"material": "brick", "role": kind} | (
        {"columns": "tie", "beam": "ring"} if kind == "confined" else {}
    )
    across = [[[a, y], [b, y]] for y in ys for a, b in ((0, length), (round(xs[-1] - length, 1), xs[-1]))]
    along = [[[x, y] for y in ys] for x in (0, xs[-1])]
    every, below, above = list(range(1, row["storeys"] + 1)), dice.choice([13, 23]), dice.choice([13, 13, 23])
    for storeys, thickness in ((every[:1], below), (every[1:], min(above, below))):
        data["walls"] += [
            wall
            | {"along": line, "storeys": storeys, "thickness": f"{thickness if line in across else 13} cm"}
            for line in (*across, *along)
            if storeys
        ]
    return []


def _frame(dice: random.Random, data: dict, row: dict, xs: list, ys: list, kind: str) -> list[dict]:
    (width, depth), bars = (
        dice.choice([(25, 25), (30, 30), (25, 35)]),
        dice.choice(["4 x 1/2 in", "4 x 5/8 in", "8 x 1/2 in"]),
    )
    data["sections"]["column"] = concrete(width, depth, f"1/4 in @ {dice.choice([10, 15, 20])} cm", bars=bars)
    data["sections"]["beam"] = concrete(
        25, dice.choice([35, 40, 50]), "3/8 in @ 15 cm", top="3 x 5/8 in", bottom="3 x 1/2 in"
    )
    row["column_steel_pct"], every = (
        1e6 * read_bars(bars).area / (width * depth),
        list(range(1, row["storeys"] + 1)),
    )
    if kind == "infilled frame":
        wall = {"storeys": every, "role": "infill", "material": "brick", "thickness": "12 cm"}
        outer = [line for line in lines(xs, ys) if line[0] in ([0, 0], [xs[-1], 0], [0, ys[-1]])]
        data["walls"] = [wall | {"along": list(bay)} for line in outer for bay in pairwise(line)]
    return [
        {
            "id": row["id"],
            "storey": storey,
            "size_x_m": width / 100,
            "size_y_m": depth / 100,
            "count": len(xs) * len(ys),
        }
        for storey in every
    ]


def compare(seeds: range) -> list[dict]:
    """A row per house and direction. The survey gives the pushover's weights, and nothing that a survey
    cannot hold.
    """
    tables, full = defaultdict(list), {}
    with tempfile.TemporaryDirectory() as folder:
        for seed in seeds:
            kind, data, row, walls, columns = regular(seed)
            pushed = pirca.pushover(saved(data, Path(folder, "b.toml")), patterns="modal")._reported.pushed
            row["weight_tf"] = Loads(pushed.linear.house.structure).masses[:, 0].sum() / 1e3
            for name, rows in (("buildings", [row]), ("walls", walls), ("columns", columns)):
                tables[name] += rows
            for axis in "xy":
                each = min(
                    (p for p in pushed.appraisal.performances if p.curve.direction.endswith(axis)),
                    key=lambda p: p.peak,
                )
                storey = pushed.damage(each).mechanism.storey
                full[str(seed), axis] = kind, each.peak / 1e3, storey, each.fragility("RISK-UE")[-1]
    with survey_of(**{name: rows for name, rows in tables.items() if rows}) as survey:
        quick = pirca.plan(survey, budget=0).capacities
    return [
        {
            "id": row["id"],
            "direction": row["direction"],
            "kind": kind,
            "shear": row["shear_kn"] / shear,
            "same_storey": row["governing_storey"] == storey,
            "median": row["median_complete_g"] / median,
        }
        for row in quick.to_dicts()
        for kind, shear, storey, median in [full[row["id"], row["direction"]]]
    ]


def summary(rows: list[dict]) -> dict:
    houses = {row["id"] for row in rows}
    missed = {row["id"] for row in rows if abs(row["shear"] - 1) > 0.15 or not row["same_storey"]}
    return {
        "houses": len(houses),
        "within_and_same_storey": len(houses - missed),
        "same_storey": len(houses - {row["id"] for row in rows if not row["same_storey"]}),
        **{
            name: np.quantile([row[name] for row in rows], [0, 0.1, 0.5, 0.9, 1]).round(2).tolist()
            for name in ("shear", "median")
        },
    }


if __name__ == "__main__":
    count, first = [*map(int, sys.argv[1:]), *(120, 0)[len(sys.argv) - 1 :]]
    found = compare(range(first, first + count))
    results = {
        kind: summary([row for row in found if kind in (row["kind"], "all")]) for kind in (*KINDS, "all")
    }
    print(json.dumps(results))
    sys.exit(results["all"]["within_and_same_storey"] < 0.9 * count)
