"""Peak force and failure mode of tested concrete columns, against Pirca's pushover. Nothing is fitted.

Run: python -m validation.column_tests columns.csv
The table is an extract of the PEER Structural Performance Database (Berry, Parrish and Eberhard 2004), each
test reduced to a cantilever. It is not shipped.
The script prints JSON, and exits with 1 if a target is missed.
"""

import json
import sys
from collections import Counter
from pathlib import Path

import numpy as np

from pirca.building.bars import Bars, Spaced
from pirca.building.nonlinear.places import Placed
from validation.specimens import Measured, bar, concrete, pushed, rows_of, scatter


def section_of(row: dict) -> Measured:
    """The load is along its width."""
    width, depth, tie = row["depth_mm"] / 1e3, row["width_mm"] / 1e3, bar(row["tie_dia_mm"])
    corner, other = bar(row["bar_dia_b_mm"]), bar(row["bar_dia_a_mm"])
    y, z = (
        side / 2 - row[cover] / 1e3 - tie.diameter - corner.diameter / 2
        for side, cover in ((width, "cover_perp_mm"), (depth, "cover_par_mm"))
    )
    across, along = (
        np.linspace(-1, 1, int(row[name]) + 2)[1:-1].tolist()
        for name in ("n_intermediate_perp", "n_intermediate_par")
    )
    places = [((a * y, b * z), corner) for a in (1, -1) for b in (1, -1)]
    places += [((a * y, b * z), other) for a in (1, -1) for b in across] + [
        ((a * y, b * z), other) for a in along for b in (1, -1)
    ]
    weight = 1e6 * row["axial_load_kn"] / (width * depth * row["shear_span_mm"])
    material = concrete(row["fc_mpa"], row["fy_long_mpa"], row["fy_trans_mpa"], weight)
    ties = Spaced(tie, row["n_shear_legs"], (), row["tie_spacing_mm"] / 1e3)
    bars = Bars(tuple(each for _at, each in places))
    return Measured(
        "s", material, width, depth, row["cover_perp_mm"] / 1e3, bars, ties=ties, places=tuple(places)
    )


def predicted(row: dict) -> dict:
    length = row["shear_span_mm"] / 1e3
    pushes, push = pushed(length, section_of(row), [0])
    path, placed = push.path, pushes.nonlinear.placed
    # Some laboratories give the base moment over the length, and so include P-delta.
    forces = (
        path.shear
        + str(row["force_convention"]).startswith("Feff") * 1e3 * row["axial_load_kn"] * path.roof / length
    )
    peak = float(forces.max()) / 1e3
    return {
        "test": int(row["test_id"]),
        "observed": row["failure_mode"],
        "predicted": _mode([placed[number] for number in path.backbones]),
        "peak_kn": round(peak, 1),
        "ratio": row["peak_force_kn"] / peak,
    }


def _mode(yielded: list[Placed]) -> str:
    actions = [each.action for each in yielded]
    return "Flexure" if "shear" not in actions else "Shear" if actions[0] == "shear" else "Flexure-Shear"


def compare(path: Path) -> dict:
    rows = rows_of(path)
    tests = [predicted(row) for row in rows if row["fy_long_mpa"]]
    modes = Counter((test["observed"], test["predicted"]) for test in tests)
    kinds = sorted({test["observed"] for test in tests})
    return {
        "all": scatter([test["ratio"] for test in tests]),
        "by_observed_mode": {
            kind: scatter([t["ratio"] for t in tests if t["observed"] == kind]) for kind in kinds
        },
        "observed_then_predicted_mode": {
            a: {b: count for (first, b), count in sorted(modes.items()) if first == a} for a in kinds
        },
        "without_fy": [int(row["test_id"]) for row in rows if not row["fy_long_mpa"]],
        "tests": tests,
    }


if __name__ == "__main__":
    found = compare(Path(sys.argv[1]))
    print(json.dumps(found, indent=1))
    whole, flexural = found["all"], found["by_observed_mode"]["Flexure"]
    sys.exit(not (0.95 <= whole["median"] <= 1.25 and whole["cov"] <= 0.28 and flexural["cov"] <= 0.2))
