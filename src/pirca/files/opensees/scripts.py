"""What the scripts share: the frame's tables, and how data is written into them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from pirca.building.structure import Structure
from pirca.mechanics.frame import Array, Frame, Profile

_NEGLIGIBLE, _RIGID = 1e-12, 1e6  # a pinned bar's inertia, and its shear factor


def write_script(name: str, data: Iterable[str], path: Path) -> None:
    script, imports = (
        Path(__file__).with_name(f"{each}.py.txt").read_text(encoding="utf-8") for each in (name, "imports")
    )
    path.write_text(script.replace("# @DATA", imports + "\n".join(data)), encoding="utf-8")


def frame_tables(structure: Structure, frame: Frame, masses: Array) -> list[str]:
    diaphragms = defaultdict(list)
    for node, master in frame.masters.items():
        diaphragms[master + 1].append(node + 1)
    names = {
        i: f"{part.id}, storey {part.storey}" for part, members in structure.members.items() for i in members
    }
    nodes = zip(frame.nodes.tolist(), frame.fixed.astype(int).tolist(), masses.tolist(), strict=True)
    members = {
        i + 1: (
            names[i],
            [end + 1 for end in m.ends],
            _section(m.profile),
            list(map(float, m.towards_z)),
            m.offsets.ravel().tolist(),
        )
        for i, m in enumerate(frame.members)
    }
    return [
        "# Place, restraints and masses.\n" + table("NODES", dict(enumerate(nodes, 1))),
        table("DIAPHRAGMS", diaphragms),
        "# Name, nodes, (E, A, Iz, Iy, G, J, shear factors in y and z), a vector in the x-z plane, rigid "
        "offsets.\n" + table("MEMBERS", members),
        f"INFILLS = {[member + 1 for panel in structure.struts for member in structure.members[panel]]}",
    ]


def _section(p: Profile) -> list[float]:
    iz, iy, j = (value or _NEGLIGIBLE for value in (p.iz, p.iy, p.j))
    shear = (min(area / p.area, _RIGID) for area in (p.shear_y, p.shear_z))
    return [float(value) for value in (p.e, p.area, iz, iy, p.g, j, *shear)]


def loaded(rows: Array) -> dict[int, list[float]]:
    return {i: row for i, row in enumerate(rows.tolist(), 1) if any(row)}


def table(name: str, entries: Mapping[Any, Any]) -> str:
    """`ascii` keeps a user's names as text."""
    return "\n".join([f"{name} = {{", *(f"    {key!a}: {value!a}," for key, value in entries.items()), "}"])
