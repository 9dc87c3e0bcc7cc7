"""Building files as dictionaries that tests can change."""

import json
import tomllib
from pathlib import Path

from helpers import EXAMPLES

import pirca

TF = 9806.65


def example(name):
    return tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))


def _toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}" = {_toml(each)}' for key, each in value.items()) + "}"
    return "[" + ", ".join(map(_toml, value)) + "]" if isinstance(value, list | tuple) else json.dumps(value)


def saved(data):
    path = Path("building.toml")
    path.write_text("\n".join(f"{key} = {_toml(value)}" for key, value in data.items()), encoding="utf-8")
    return path


def checked(data, **options):
    return pirca.check(saved(data), **options)


def analysed(data):
    return checked(data)._checked.assessment.house


def one(result, check, **where):
    (row,) = result.checks.filter(check=check, **where).to_dicts()
    return row


def mapped(data, move):
    """With every point of the plan moved."""
    lists = ("outline", "along", "at", "between")

    def walk(value, key=None):
        if key in lists and isinstance(value, list):
            return [list(move(*point)) for point in value]
        if isinstance(value, dict):
            return {name: walk(each, name) for name, each in value.items()}
        return list(map(walk, value)) if isinstance(value, list) else value

    return walk(data)


def box(**changes):
    """One storey of 4 m by 4 m on four columns of 30 cm, with no beams."""
    concrete = {"kind": "concrete", "fc": "21 MPa", "modulus": "20000 MPa", "basis": "tested"}
    corners = [[0, 0], [4, 0], [4, 4], [0, 4]]
    section = {"material": "c", "width": "30 cm", "depth": "30 cm", "bars": "8 #5", "ties": "#3 @ 10 cm"}
    return {
        "format": 1,
        "site": {"code": "E.030-2018", "zone": 4, "soil": "S1"},
        "materials": {"c": concrete, "m": {"kind": "masonry", "fm": "65 kgf/cm2", "vm": "8 kgf/cm2"}},
        "sections": {"s": section},
        "storeys": [
            {
                "height": "3 m",
                "outline": corners,
                "floor": "rigid",
                "dead": "1000 kgf/m2",
                "live": "100 kgf/m2",
            }
        ],
        "columns": [{"at": corners, "storeys": [1], "section": "s"}],
    } | changes
