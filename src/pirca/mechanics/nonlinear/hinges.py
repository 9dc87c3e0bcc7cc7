"""Rigid-plastic hinges.

A member has six basic forces: compression, Mz at each end, My at each end, and torque. A hinge bounds
combinations of them, one for each of its facets. Its facets share one plastic deformation, in radians.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from pirca.mechanics.frame import FAR, MY, MZ, Array, N, T

BASIC = [N, MZ, FAR + MZ, MY, FAR + MY, FAR + T]  # which end force each is
AXIAL, MZ_START, MZ_END, MY_START, MY_END, TORQUE = np.eye(6)
FAR_GONE = 0.2  # rad, at which a member without strength is taken to fall
_SHORTEST = 1e-5  # rad


@dataclass(frozen=True)
class Backbone:
    """Strength, as a share of that at yield, against plastic deformation. The push stops at its end."""

    deformations: tuple[float, ...]
    shares: tuple[float, ...]
    # Immediate occupancy, life safety and collapse prevention. Without them, yielding is not damage.
    limits: tuple[float, float, float] | None = None

    @classmethod
    def through(cls, *points: tuple[float, float], limits: tuple[float, float, float] | None) -> "Backbone":
        """After (0, 1). Points that coincide are moved apart, so that every drop has a slope."""
        deformations = accumulate(
            (at for at, _share in points), lambda a, b: max(b, a + _SHORTEST), initial=0.0
        )
        return cls(tuple(deformations), (1.0, *(share for _at, share in points)), limits)


ENDLESS = Backbone((0, 1e6), (1, 1))


@dataclass(frozen=True, eq=False)
class Hinge:
    member: int
    normals: Array  # by facet and basic force
    strengths: Array  # by facet, and by the member's compression if it has `compressions`
    # Or a function of the facet that yields first, and of the largest compression until then.
    backbone: Backbone | Callable[[int, float], Backbone]
    compressions: Array | None = None  # rising, and the same for all of a member's hinges
    from_span: float = 0  # what the load on the member's span adds to each facet
    is_gap: bool = False  # it closes again, and its member carries no weight

    def backbone_for(self, facet: int, compression: float) -> Backbone:
        return self.backbone if isinstance(self.backbone, Backbone) else self.backbone(facet, compression)

    def strengths_at(self, compression: float) -> Array:
        if self.compressions is None:
            return self.strengths
        return np.array([np.interp(compression, self.compressions, each) for each in self.strengths])
