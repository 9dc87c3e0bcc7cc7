"""Invented buildings, as the contents of building files."""

import json
import random
from itertools import pairwise
from pathlib import Path

_STEEL = {"kind": "steel", "fy": "250 MPa"}


def saved(data: dict, path: Path) -> Path:
    def toml(value: object) -> str:
        if isinstance(value, dict):
            return "{" + ", ".join(f'"{key}" = {toml(each)}' for key, each in value.items()) + "}"
        return (
            "[" + ", ".join(map(toml, value)) + "]" if isinstance(value, list | tuple) else json.dumps(value)
        )

    path.write_text("\n".join(f"{key} = {toml(value)}" for key, value in data.items()), encoding="utf-8")
    return path


def concrete(width: int, depth: int, ties: str, **bars: str) -> dict:
    return {
        "material": "concrete",
        "width": f"{width} cm",
        "depth": f"{depth} cm",
        "ties": ties,
        "cover": "2.5 cm",
        **bars,
    }


def shell(xs: list, ys: list, storeys: int) -> dict:
    outline = [[xs[0], ys[0]], [xs[-1], ys[0]], [xs[-1], ys[-1]], [xs[0], ys[-1]]]
    floor = {
        "height": "2.7 m",
        "outline": outline,
        "floor": "rigid",
        "dead": "420 kgf/m2",
        "live": "200 kgf/m2",
    }
    return {
        "format": 1,
        "site": {"code": "E.030-2018", "zone": 3, "soil": "S2"},
        "materials": {
            "concrete": {"kind": "concrete", "fc": "210 kgf/cm2"},
            "brick": {"kind": "masonry", "fm": "35 kgf/cm2", "vm": "5.1 kgf/cm2"},
        },
        "sections": {},
        "storeys": [dict(floor) for _ in range(storeys)],
        "walls": [],
    }


def lines(xs: list, ys: list) -> list:
    return [[[x, y] for x in xs] for y in ys] + [[[x, y] for y in ys] for x in xs]


def frame(xs=(0, 3.6, 7.6, 11), ys=(0, 4, 8.4), storeys: int = 3, infilled=()) -> dict:
    """`infilled` are the storeys whose outer bays have walls."""
    data, every = shell(xs, ys, storeys), list(range(1, storeys + 1))
    data["sections"] = {
        "column": concrete(30, 30, "3/8 in @ 12 cm", bars="8 x 1/2 in"),
        "beam": concrete(25, 40, "3/8 in @ 15 cm", top="3 x 5/8 in", bottom="3 x 1/2 in"),
    }
    data["columns"] = [{"at": [[x, y] for x in xs for y in ys], "storeys": every, "section": "column"}]
    data["beams"] = [{"along": line, "storeys": every, "section": "beam"} for line in lines(xs, ys)]
    wall = {"storeys": list(infilled), "role": "infill", "material": "brick", "thickness": "12 cm"}
    data["walls"] = [wall | {"along": line} for line in lines([xs[0], xs[-1]], [ys[0], ys[-1]]) if infilled]
    return data


def braced(storeys: int = 3) -> dict:
    """A row of three concrete houses, with steel braces in two bays each way."""
    data = frame((0, 3, 6, 9), (0, 4, 8), storeys)
    data["materials"]["steel"] = _STEEL
    data["sections"]["brace"] = {
        "material": "steel",
        "shape": "tube",
        "width": "7 cm",
        "depth": "7 cm",
        "web": "3 mm",
    }
    bays = [[[3, 0], [6, 0]], [[3, 8], [6, 8]], [[0, 0], [0, 4]], [[9, 4], [9, 8]]]
    data["braces"] = [
        {"between": bay, "storeys": list(range(1, storeys + 1)), "section": "brace"} for bay in bays
    ]
    return data


def at_random(seed: int) -> dict:
    """Frames, infilled frames, masonry houses and braced blocks: skewed, twisted, weak and brittle by
    chance.
    """
    dice = random.Random(seed)
    xs, ys = ([0.0] for _axis in range(2))
    for axis, bays in ((xs, dice.randint(1, 3)), (ys, dice.randint(1, 3))):
        for _bay in range(bays):
            axis.append(round(axis[-1] + dice.uniform(2.6, 4.4), 1))
    storeys = dice.randint(1, 4)
    data = (_masonry if seed % 3 == 0 else _frame)(dice, xs, ys, storeys)
    data["materials"]["concrete"]["fc"] = f"{dice.choice([100, 140, 175, 210])} kgf/cm2"
    data["materials"]["brick"] |= dice.choice(
        [{}, {}, {"cells": "vertical"}, {"cells": "horizontal"}, {"fm": "65 kgf/cm2", "vm": "8 kgf/cm2"}]
    )
    data["pushover"] = {"hinges": dice.choice(["asce41-13", "asce41-17", "fema356"])}
    data["storeys"][0]["height"] = dice.choice(["2.5 m", "2.7 m", "3.4 m"])
    if dice.random() < 0.25:
        data["storeys"][-1] |= {"floor": "flexible", "dead": "40 kgf/m2", "live": "30 kgf/m2"}
    return _sheared(data, dice.choice([0, 0, 0.15]))


def _frame(dice: random.Random, xs: list, ys: list, storeys: int) -> dict:
    data, every = frame(xs, ys, storeys), list(range(1, storeys + 1))
    ties = dice.choice(
        ["1/4 in @ 10 cm", "1/4 in @ 20 cm", "3/8 in @ 10 cm", "3/8 in: 1@5, 5@10, rest@25 cm"]
    )
    side, bars = (
        dice.choice([25, 30, 35]) + 5 * (storeys > 3),
        dice.choice(["4 x 1/2 in", "6 x 1/2 in", "8 x 5/8 in"]),
    )
    data["sections"]["column"] = concrete(side, dice.choice([25, 30, 45]), ties, bars=bars) | dice.choice(
        [{}, {"hooks": 135}, {"splices": "short"}]
    )
    data["sections"]["beam"] = concrete(
        25,
        dice.choice([30, 40, 50]),
        ties,
        top=dice.choice(["3 x 1/2 in", "3 x 5/8 in"]),
        bottom="3 x 1/2 in",
    )
    data["columns"][0]["angle"] = dice.choice([0, 0, 90, 30])
    bays, share, kind = (
        [list(bay) for line in lines(xs, ys) for bay in pairwise(line)],
        dice.choice([0, 0.3, 0.7]),
        dice.random(),
    )
    for bay in bays:
        if dice.random() < share:
            wall = {
                "along": bay,
                "role": "infill",
                "material": "brick",
                "thickness": dice.choice(["9 cm", "13 cm"]),
            }
            window = {"openings": [{"at": "0.8 m", "width": "1.2 m", "height": "1 m", "sill": "0.9 m"}]}
            wall |= dice.choice([{}, {}, {}, window, {"height": "1.2 m"}])
            data["walls"].append(wall | {"storeys": every[dice.randint(0, storeys > 1) :]})
    if kind < 0.3:
        data["materials"]["steel"] = _STEEL
        size = dice.choice(["5 cm", "8 cm", "12 cm"])
        data["sections"]["brace"] = {
            "material": "steel",
            "shape": "tube",
            "width": size,
            "depth": size,
            "web": "3 mm",
        }
        data["braces"] = [
            {"between": bay, "storeys": every, "section": "brace", "pattern": dice.choice(["x", "single"])}
            for bay in dice.sample(bays, 3)
        ]
    if kind < 0.1:
        shape = {"material": "steel", "shape": "I", "web": "7 mm", "flange": "11 mm"}
        data["sections"] |= {
            "column": shape | {"width": "20 cm", "depth": "20 cm"},
            "beam": shape | {"width": "14 cm", "depth": "28 cm"},
        }
    return data


def _masonry(dice: random.Random, xs: list, ys: list, storeys: int) -> dict:
    data, unconfined = shell(xs, ys, storeys), dice.choice([0, 0.3, 1]) if storeys < 4 else 0
    data["sections"] = {
        "tie": concrete(15, 25, "1/4 in @ 20 cm", bars=dice.choice(["4 x 3/8 in", "4 x 1/2 in"])),
        "ring": concrete(15, 20, "1/4 in @ 15 cm", bars="4 x 3/8 in"),
    }
    for line in lines(xs, ys):
        for i, bay in enumerate(pairwise(line)):
            if i and dice.random() < 0.3:
                continue
            wall = {
                "along": list(bay),
                "storeys": list(range(1, storeys + 1)),
                "material": "brick",
                "thickness": dice.choice(["13 cm", "23 cm"]),
            }
            if (kind := dice.random()) < unconfined:
                wall["role"] = "unconfined"
            elif kind > 0.95:
                wall |= {
                    "role": "concrete",
                    "material": "concrete",
                    "vertical": "3/8 in @ 25 cm",
                    "horizontal": "3/8 in @ 25 cm",
                }
            else:
                wall |= {"role": "confined", "columns": "tie", "beam": "ring"}
            if dice.random() < 0.3:
                wall["openings"] = [{"at": "0.9 m", "width": "0.9 m", "height": "2 m"}]
            data["walls"].append(wall)
    return data


def _sheared(data: dict, skew: float) -> dict:
    return mapped(data, lambda x, y: (round(x + skew * y, 4), y))


def mapped(data: dict, move) -> dict:
    """With every point of the plan moved."""

    def walk(value, key=None):
        if key in ("outline", "along", "at", "between") and isinstance(value, list):
            return [list(move(*point)) for point in value]
        if isinstance(value, dict):
            return {name: walk(each, name) for name, each in value.items()}
        return list(map(walk, value)) if isinstance(value, list) else value

    return walk(data)
