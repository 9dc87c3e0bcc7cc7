"""Welded mesh and FRCM on masonry. Neither rule was compared with its standard's text."""

from typing import NamedTuple

MORTAR_WEIGHT, MORTAR_MODULUS = 21e3, 15e9  # of a 1:4 mortar of 10 MPa
MESH_COAT, MESH_YIELD = 0.03, 485e6  # AIS 410
FRCM_COAT = 0.005  # for each ply, and once more
FRCM_STRAIN = 0.004  # ACI 549.4R
# A usual PBO mesh: its section per unit of width, and its cracked modulus.
FRCM_SECTION, FRCM_MODULUS = 0.046e-3, 128e9


class Rule(NamedTuple):
    efficiency: float  # of the tension, in shear
    phi: float  # on what it adds
    most: float  # that it adds, over the bare wall's strength


OVERLAYS = {"mesh": Rule(0.5, 0.7, 1), "frcm": Rule(1, 0.75, 0.5)}
