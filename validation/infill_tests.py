"""Peak load of tested frames, bare and infilled, against Pirca's pushover. Nothing is fitted.

Run: python -m validation.infill_tests frames.csv
The table is an extract of the FRESCO database (Vanian and Rousakis 2025), which is not shipped. Infills are
all those of one leaf, bonded with mortar, unmodified, with a prism strength.
The script prints JSON, and exits with 1 if a target is missed.
"""

import json
import re
import sys
from pathlib import Path

import numpy as np

from pirca.building.bars import Bars, Spaced
from pirca.building.materials import Masonry
from pirca.building.model import Beam, Panel
from pirca.building.plan import Segment
from validation.specimens import Measured, bar, concrete, pushed, rows_of, scatter

BASELINE = 0.67  # sd of ln, from adding the strut's strength to the frame's by hand
_NO_TIES = Spaced(bar(0.1), 2, (), 1)


def _bars(text: str | None) -> list:
    count, size = (text or "0#0").split("#")
    return [bar(float(size))] * int(count)


def _ties(*texts: str | None) -> Spaced | None:
    for text in texts:
        count, size, spacing = re.split("[#@]", text or "0#0@0")
        if float(size) and float(spacing):
            return Spaced(bar(float(size)), 2 * int(count or 1), (), float(spacing) / 1e3)
    return None


def _section(row: dict, member: str, weight: float, ties: Spaced) -> Measured:
    depth, width, cover = (row[f"{member}_{name}_mm"] / 1e3 for name in ("depth", "width", "cover"))
    corners, top, middle, bottom = (
        _bars(row[f"{member}_bars_{name}"]) for name in ("corner", "top", "mid", "bottom")
    )
    # The database measures the cover to the outside of the ties, and spreads the middle bars down both sides.
    along, across = (
        side / 2 - cover - ties.bar.diameter - corners[0].diameter / 2 for side in (depth, width)
    )
    levels = np.linspace(-along, along, (len(middle) + 1) // 2 + 2)[1:-1].tolist()
    places = [((a * along, b * across), corners[0]) for a in (1, -1) for b in (1, -1)]
    places += [((a * along, 0), each) for a, group in ((1, top), (-1, bottom)) for each in group]
    places += [((levels[i // 2], across * (-1) ** i), each) for i, each in enumerate(middle)]
    if member == "beam":
        depth, width, places = width, depth, [(at[::-1], each) for at, each in places]
    material = concrete(
        row["fc_mpa"], row["fy_mpa"], row["fy_mpa"], weight / (depth * width), 1e3 * (row["ec_gpa"] or 0)
    )
    bars = Bars(tuple(each for _at, each in places))
    return Measured(
        member,
        material,
        depth,
        width,
        cover,
        bars,
        ties=ties,
        places=tuple(places),
    )


def predicted(row: dict) -> dict:
    span, beam_depth = (row["frame_length_mm"] - row["column_depth_mm"]) / 1e3, row["beam_depth_mm"] / 1e3
    height, line = row["frame_height_mm"] / 1e3 - beam_depth / 2, Segment((0, 0), (span, 0))
    ties = _ties(row["column_ties_mid"], row["column_ties_end"]) or _NO_TIES
    if ends := _ties(row["column_ties_end"]):
        ties = Spaced(ends.bar, ends.legs, ((int(np.ceil(1 / ends.spacing)), ends.spacing),), ties.spacing)
    load = (row["column_axial_load_kn"] or 0) + (row["beam_load_kn_m"] or 0) * span / 2
    column = _section(row, "column", 1e3 * load / height, ties)
    beam = _section(row, "beam", 0, _ties(row["beam_ties_mid"]) or ties)
    panels = []
    if row["infill_type"] != "none":
        fm, clear = 1e6 * row["fm_mpa"], height - beam_depth / 2
        opening = (
            sum(
                (row[f"{kind}_width_mm"] or 0) * (row[f"{kind}_height_mm"] or 0)
                for kind in ("window", "door")
            )
            / 1e6
        )
        masonry, share = (
            Masonry("m", "tested", 550 * fm, 1, fm, 0, "clay", False),
            opening / (clear * span),
        )
        panels = [
            Panel(
                "W",
                1,
                ("walls", 0),
                line,
                "infill",
                masonry,
                row["unit_thickness_mm"] / 1e3,
                0,
                clear,
                True,
                share,
                True,
                2,
            )
        ]
    pushes, push = pushed(height, column, [0, span], [Beam("B", 1, ("beams", 0), line, beam, False)], panels)
    if panels and not pushes.nonlinear.structure.struts:
        raise ValueError(f"Test {row['test_id']} has no strut.")
    path, peak = push.path, float(push.path.shear.max()) / 1e3
    ended = path.ending if path.exhausted is None else pushes.nonlinear.placed[path.exhausted].action
    return {
        "test": int(row["test_id"]),
        "peak_kn": round(peak, 1),
        "ratio": row["peak_load_kn"] / peak,
        "ended_by": ended,
    }


def compare(path: Path) -> dict:
    rows = [row for row in rows_of(path) if row["repaired_or_modified"] == "False"]
    infilled = [
        r
        for r in rows
        if (r["infill_type"], r["infill_interface"]) == ("one_wythe", "mortar_bond") and r["fm_mpa"]
    ]
    groups = {
        "bare": [row for row in rows if row["infill_type"] == "none"],
        "solid": [row for row in infilled if row["opening_type"] == "none"],
        "solid_up_to_10_mpa": [
            row for row in infilled if row["opening_type"] == "none" and row["fm_mpa"] <= 10
        ],
        "with_opening": [row for row in infilled if row["opening_type"] not in ("none", "unknown")],
    }
    tests = {row["test_id"]: predicted(row) for group in groups.values() for row in group}
    found = {name: scatter([tests[r["test_id"]]["ratio"] for r in group]) for name, group in groups.items()}
    return found | {"tests": list(tests.values())}


if __name__ == "__main__":
    found = compare(Path(sys.argv[1]))
    print(json.dumps(found, indent=1))
    sys.exit(not (0.85 <= found["solid"]["median"] <= 1.25 and found["solid"]["sd_ln"] <= BASELINE))
