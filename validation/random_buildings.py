"""How the pushovers of seeded random buildings end.

Run: python -m validation.random_buildings [COUNT]
Prints JSON, and exits with 1 if over 1 % of the curves end in numerical failure.
"""

import json
import sys
import tempfile
from collections import Counter
from pathlib import Path

from joblib import Parallel, delayed

import pirca
from validation.invented import at_random, saved


def endings(seed: int) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        try:
            result = pirca.pushover(saved(at_random(seed), Path(folder, "building.toml")))
        except pirca.InputError:
            return ["refused"]
    return [
        curve["ended_by"] for curve in json.loads(json.dumps(result.to_dict(), allow_nan=False))["curves"]
    ]


if __name__ == "__main__":
    found = Parallel(n_jobs=-1)(map(delayed(endings), range(int(sys.argv[1]) if sys.argv[1:] else 200)))
    counts = Counter(ending for each in found for ending in each)
    failed = [seed for seed, each in enumerate(found) if "numerical_failure" in each]
    print(json.dumps({"buildings": len(found), "curves": counts, "seeds_with_failures": failed}, indent=1))
    sys.exit(counts["numerical_failure"] > 0.01 * counts.total())
