"""The end plates and base plates of a new steel frame, each with the smallest parts that pass."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pirca.assessment.analysis import Analysed
from pirca.assessment.beams import envelope
from pirca.assessment.columns import demands_on
from pirca.building.model import Beam, Brace, Column, Work
from pirca.building.sections import SteelSection
from pirca.building.works.parts import STEEL_ULTIMATE, USUAL_CONCRETE
from pirca.codes import connections
from pirca.core.checks import Check, Where, worst
from pirca.core.working import Working
from pirca.mechanics.frame import N

_BOLTS = (0.0159, 0.0191, 0.0222, 0.0254, 0.0286, 0.0318, 0.0381)
_PLATES = (0.0064, 0.0095, 0.0127, 0.0159, 0.0191, 0.0222, 0.0254, 0.0318, 0.0381, 0.0508)
_A490, _A449 = {"F_nt": 780e6, "F_nv": 414e6}, {"F_nt": 620e6, "F_nv": 372e6}
_UNITS = {"cm": 0.01, "MPa": 1e6}


@dataclass(frozen=True)
class Connections:
    """One design of each serves the whole frame."""

    end: Working
    base: Working
    checks: Sequence[Check]


def _least(sizes: Sequence[float], needed: float) -> float:
    return next((size for size in sizes if size >= needed - 1e-9), sizes[-1])


def end_plate(beam: SteelSection, column: SteelSection, span: float, gravity_shear: float) -> Working:
    """Before its bolts and plates are chosen. It is taken at the column's top, where the web is weakest."""
    fillets = (4 - np.pi) * beam.root**2 * (beam.depth / 2 - beam.flange - 0.223 * beam.root)
    sizes = {
        "h_b": beam.depth,
        "b_b": beam.width,
        "t_b": beam.flange,
        "h_c": column.depth,
        "b_c": column.width,
        "t_c": column.flange,
        "t_w": column.web,
    }
    width = min(max(beam.width + 0.0254, 0.16), column.width)
    layout = {
        "k_c": column.flange + column.root,
        "k_r": 0.5,
        "p_f": 0.05,
        "d_e": 0.05,
        "b_p": width,
        "g_b": max(width - 0.08, width / 2),
        "L": span,
    }
    steel = {
        "f_y": beam.material.fy,
        "f_u": STEEL_ULTIMATE,
        "E_s": beam.material.modulus,
        "M_py": beam.material.fy * (beam.plastic_moduli[0] + fillets),
    }
    return Working(connections.END_PLATE, **sizes, **layout, **steel, **_A490, **_UNITS, V_g=gravity_shear)


def base_plate(column: SteelSection, load: float, strong: float, weak: float, shear: float) -> Working:
    forces = {"P_u": load, "M_1": strong, "M_2": weak, "V_u": shear}
    return Working(
        connections.BASE_PLATE,
        **forces,
        **_A449,
        **_UNITS,
        h_c=column.depth,
        b_c=column.width,
        f_y=column.material.fy,
        f_c=USUAL_CONCRETE,
        eta_max=1,
    )


def connections_of(house: Analysed, work: Work, name: str) -> Connections | None:
    beams = [part for part in work.after if isinstance(part, Beam)]
    feet = [part for part in work.after if isinstance(part, Column) and part.storey == 1]
    if not (
        beams
        and feet
        and isinstance(beam := beams[0].section, SteelSection)
        and isinstance(column := feet[0].section, SteelSection)
    ):
        return None
    span = float(np.hypot(*np.subtract(feet[0].at, feet[-1].at))) - column.depth
    end = end_plate(beam, column, span, max(float(envelope(house, each).still.max()) for each in beams))
    end = end.extended(
        d_a=next(
            (size for size in _BOLTS if (each := end.extended(d_a=size))["M_r"] >= each["M_u"]), _BOLTS[-1]
        )
    )
    end = end.extended(t_p=_least(_PLATES, max(end["t_min"], end["F_f"] / end.extended(t_p=1)["V_p"])))
    stiffener = end["F_s"] and _least(_PLATES, max(beam.flange, end["F_s"] / end.extended(t_s=1)["R_s"]))
    doubler = max(end["F_f"] - end.extended(t_d=0)["R_z"], 0) / (0.6 * column.material.fy * column.depth)
    end = end.extended(t_s=stiffener, t_d=doubler and _least(_PLATES, doubler))
    cases = [base_plate(column, *row) for row in _at_the_foot(house, work, feet)]
    for size in _BOLTS:
        sized = [case.extended(d_a=size, d_e=max(0.05, 1.75 * size)) for case in cases]
        if all(case["eta"] <= 1 for case in sized):
            break
    thickness = _least(_PLATES[2:], max(case["t_min"] for case in sized))
    sized = [case.extended(t_p=thickness) for case in sized]
    checks = [
        Check(limit, Where(f"{name}/B"), end) for limit in (*connections.END_LIMITS, connections.PREQUALIFIED)
    ]
    checks += (
        worst(Check(limit, Where(f"{name}/C", 1), case) for case in sized)
        for limit in connections.BASE_LIMITS
    )
    return Connections(end, max(sized, key=lambda case: case["w_r"]), checks)


def _at_the_foot(
    house: Analysed, work: Work, feet: Sequence[Column]
) -> Iterator[tuple[float, float, float, float]]:
    """The most and the least compression, each with the largest moments and shear. A brace adds its pull."""
    braces = [
        house.structure.members[part][0]
        for part in work.after
        if isinstance(part, Brace) and part.storey == 1
    ]
    pull = max((float(house.seismic.member_forces[:, member, N].max()) for member in braces), default=0)
    rise = float(house.loads.frame.axes[braces[0], 0, 2]) if braces else 0
    demands = np.concatenate([demands_on(house, column) for column in feet])
    strong, weak = demands[:, 1:3].max(axis=0).tolist()
    shear = float(np.hypot(demands[:, 3], demands[:, 4] + pull * (1 - rise**2) ** 0.5).max())
    yield from (
        (float(load), strong, weak, shear)
        for load in (demands[:, 0].max() + pull * rise, demands[:, 0].min() - pull * rise)
    )
