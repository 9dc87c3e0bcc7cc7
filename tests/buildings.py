"""Building files as dictionaries that tests can change."""

import tomllib
from pathlib import Path

from helpers import EXAMPLES

import pirca
from validation import invented

TF = 9806.65


def example(name):
    return tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))


def saved(data):
    return invented.saved(data, Path("building.toml"))


def checked(data, **options):
    return pirca.check(saved(data), **options)


def analysed(data):
    return checked(data)._checked.assessment.house


def one(result, check, **where):
    (row,) = result.checks.filter(check=check, **where).to_dicts()
    return row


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
