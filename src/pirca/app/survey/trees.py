"""A survey's own CENEPRED tree: a method file that holds the matrices which the user has changed."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import log
from pathlib import Path
from typing import Any

import tomlkit

from pirca.core.messages import Words, _, in_both
from pirca.files.reading import read_text, read_toml
from pirca.screening.cenepred.method import CenepredMethod
from pirca.screening.cenepred.saaty import SCALE, Matrix, judgement
from pirca.screening.kinds import built_in_method
from pirca.screening.method_files import FORMAT, VERSION

BASES = ("cenepred-seismic", "cenepred")


@dataclass(frozen=True)
class Node:
    table: str  # "groups" or "parameters"
    label: Words
    items: Sequence[Words]
    weights: Sequence[float]  # in the built-in tree
    matrix: Matrix | None  # None where its weights are typed


def file_of(folder: Path, base: str) -> Path:
    return folder / f"{base}-own.toml"


def tree_in_use(folder: Path, method: str) -> str:
    """A survey's own tree gives way to its base once its edits are undone."""
    return next(
        (base for base in BASES if (own := file_of(folder, base)).name == method and not own.exists()), method
    )


def nodes_of(folder: Path, base: str) -> dict[str, Node]:
    """Those with something to compare."""
    method, file = built_in_method(base), file_of(folder, base)
    assert isinstance(method, CenepredMethod)
    own, found = read_toml(file)[0] if file.exists() else {}, {}
    for key in method.below(*method.roots):
        group, weighting = method.spec.groups.get(key), method.weightings[key]
        table = "groups" if group else "parameters"
        items = (
            list(map(method.label, group.parts))
            if group
            else [each.label for each in method.spec.parameters[key].descriptors]
        )
        matrix = weighting.priorities.matrix if weighting.priorities else None
        if cells := own.get(table, {}).get(key, {}).get("matrix"):
            matrix = [[judgement(cell) or Fraction(1) for cell in row] for row in cells]
        if len(items) > 1 and (not group or group.combine == "weighted"):
            found[key] = Node(table, method.label(key), items, weighting.weights, matrix)
    return found


def nearest_matrix(weights: Sequence[float]) -> Matrix:
    return [[min(SCALE, key=lambda step: abs(log(step * b / a))) for b in weights] for a in weights]


def with_judgement(folder: Path, base: str, key: str, row: int, column: int, value: Fraction) -> bytes:
    node, file = nodes_of(folder, base)[key], file_of(folder, base)
    matrix = [list(cells) for cells in node.matrix or nearest_matrix(node.weights)]
    matrix[row][column], matrix[column][row] = value, 1 / value
    title = in_both(_("CENEPRED, with the evaluator's own matrices"))
    start = {"format": FORMAT, "version": VERSION, "name": file.stem, "based_on": base, "title": vars(title)}
    document: Any = tomlkit.parse(read_text(file)[0] if file.exists() else tomlkit.dumps(start))
    entry = document.setdefault(node.table, tomlkit.table(is_super_table=True)).setdefault(
        key, tomlkit.table()
    )
    entry.pop("weights", None)
    entry["matrix"] = [list(map(str, cells)) for cells in matrix]
    return tomlkit.dumps(document).encode()
