"""Pirca's capacity curves against OpenSees's, on the exported models.

Run: python -m validation.against_opensees
Prints JSON, and exits with 1 past 2 % of the peak shear up to the peak, or 5 % after it.
"""

import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

import numpy as np

import pirca
from validation.comparison import ROOT
from validation.invented import braced, frame, saved

BUILDINGS = {
    "bare frame": frame(),
    "open ground storey": frame(infilled=[2, 3]),
    "masonry house": tomllib.loads((ROOT / "examples" / "masonry-house.toml").read_text(encoding="utf-8")),
    "braced block": braced(),
}
# Where the shear drops at one displacement it has no single value, and the two programs drop a little apart.
BESIDE_A_DROP = 0.015  # of the curve's length
_PUSH = """
import json, runpy, sys
json.dump(runpy.run_path(sys.argv[1])["push"](sys.argv[2]), open(sys.argv[3], "w"))
"""


def compare(data: dict, directions: list[str], pattern: str = "modal") -> dict[str, dict]:
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        result = pirca.pushover(
            saved(data, Path(folder, "b.toml")), patterns=pattern, out=folder, formats=[], export="opensees"
        )
        for curve in result.to_dict()["curves"]:
            if curve["direction"] in directions:
                name, answer = f"{curve['direction']} {pattern}", Path(folder, "curve.json")
                subprocess.run(
                    [sys.executable, "-c", _PUSH, result.files[0], name, answer],
                    check=True,
                    capture_output=True,
                )
                found[name] = _differences(curve, json.loads(answer.read_text(encoding="utf-8")))
    return found


def _differences(ours: dict, theirs: dict) -> dict:
    """The largest, as shares of the peak shear."""
    roof, shear, at, other = (
        np.array(each[key]) for each in (ours, theirs) for key in ("roof_m", "shear_kn")
    )
    errors, is_after = np.abs(np.interp(at, roof, shear) - other) / shear.max(), at > roof[shear.argmax()]
    drops = roof[1:][(np.diff(roof) < 1e-3 * roof[-1]) & (np.diff(shear) < -0.01 * shear.max())]
    is_beside = (np.abs(at[:, None] - drops) <= BESIDE_A_DROP * roof[-1]).any(axis=1)
    found = {
        "converged_share": min(at[-1] / roof[-1], 1),
        "short_of_first_drop": max([*drops, roof[-1]][0] - at[-1], 0) / roof[-1],
        "up_to_peak": errors[~is_after & ~is_beside].max(),
        "after_peak": errors[is_after & ~is_beside].max(initial=0),
        "beside_a_drop": errors[is_beside].max(initial=0),
        "points_beside_a_drop": is_beside.sum(),
    }
    return {name: round(float(value), 4) for name, value in found.items()}


if __name__ == "__main__":
    results = {name: compare(data, ["+x", "-x", "+y", "-y"]) for name, data in BUILDINGS.items()}
    print(json.dumps(results, indent=1))
    sys.exit(
        any(
            each["up_to_peak"] > 0.02 or each["after_peak"] > 0.05
            for curves in results.values()
            for each in curves.values()
        )
    )
