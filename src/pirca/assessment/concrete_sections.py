"""Concrete columns and walls as the strength calculations need them."""

import numpy as np

from pirca.building.materials import Concrete
from pirca.building.model import Pier
from pirca.building.sections import ConcreteSection
from pirca.codes.concrete import ConcreteCode
from pirca.core.working import Working
from pirca.mechanics.interaction import Reinforced


def reinforced_column(section: ConcreteSection, concrete: Concrete, code: ConcreteCode) -> Reinforced | None:
    bars = tuple((y, z, bar.area) for (y, z), bar in section.layout)
    return _reinforced(section.width, section.depth, bars, concrete, code) if bars else None


def reinforced_wall(pier: Pier, concrete: Concrete, code: ConcreteCode) -> Reinforced | None:
    if not pier.vertical:
        return None
    bars = tuple((at, 0.0, area) for at, area in pier.vertical_bars)
    return _reinforced(pier.line.length, pier.thickness, bars, concrete, code)


def wall_shear_strength(
    pier: Pier, concrete: Concrete, code: ConcreteCode, height: float, standing: float
) -> Working:
    """`height` is the whole wall's."""
    return Working(
        code.wall,
        **code.constants,
        L=pier.line.length,
        t=pier.thickness,
        f_c=concrete.fc,
        f_y=concrete.fy,
        phi_e=standing,
        alpha_c=float(np.interp(height / pier.line.length, (1.5, 2), (0.8, 0.53))),
        rho_h=pier.horizontal.area(1) / (pier.horizontal.spacing * pier.thickness)
        if pier.horizontal
        else None,
    )


def _reinforced(
    width: float,
    depth: float,
    bars: tuple[tuple[float, float, float], ...],
    concrete: Concrete,
    code: ConcreteCode,
) -> Reinforced:
    return Reinforced(
        width, depth, bars, concrete.fc, concrete.fy, code.constants["E_s"], code.beta(concrete.fc)
    )
