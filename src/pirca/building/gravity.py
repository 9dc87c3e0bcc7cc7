"""The frame under dead and live load."""

from dataclasses import dataclass

import numpy as np

from pirca.building.loads import Loads
from pirca.mechanics.frame import Array


@dataclass(frozen=True)
class Gravity:
    """Each is by case: dead, then live."""

    displacements: Array
    forces: Array  # by member and end force
    reactions: Array  # by node and direction


def under_gravity(loads: Loads) -> Gravity:
    frame = loads.bare_frame
    held = np.array([frame.fixed_end_forces(weights) for weights in loads.on_members])
    direct = loads.on_nodes.reshape(2, -1)
    displacements = frame.solve((direct - [frame.at_nodes(forces) for forces in held]).T)
    forces = frame.end_forces(displacements).transpose(2, 0, 1) + held
    reactions = ([frame.at_nodes(each) for each in forces] - direct).reshape(2, -1, 6) * frame.fixed
    return Gravity(displacements.T, forces, reactions)
