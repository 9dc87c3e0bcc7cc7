"""What a jacket, FRP or an overlay changes in a member's working."""

from dataclasses import replace

from pirca.building.materials import Concrete
from pirca.building.sections import ConcreteSection, Overlay
from pirca.codes import frp
from pirca.codes.overlays import OVERLAYS
from pirca.core.checks import Limit
from pirca.core.messages import _
from pirca.core.working import Working

UNSTRENGTHENED = Limit(
    "frp_backup",
    _("The beam without its FRP, under 1.1 D + 0.75 L"),
    "ACI 440.2R, 9.2",
    "M_u",
    "M_r",
    confirmed=False,
)


def with_overlay(
    working: Working, overlay: Overlay | None, symbol: str, bare: str, phi: float | None = None
) -> Working:
    """`bare` is the formula of the wall's own strength."""
    if not overlay:
        return working
    rule, book = OVERLAYS[overlay.kind], {"V_b": bare, symbol: "V_b + phi_v * min(V_o, k_o * V_b)"}
    return working.extended(book, V_o=overlay.shear(working["L"]), k_o=rule.most, phi_v=phi or rule.phi)


def in_shear(working: Working, section: ConcreteSection, *, is_column: bool) -> Working:
    if section.is_jacket:
        return working.extended({"V_r": "0.9 * phi_v * phi_e * (V_c + V_s)"})
    if not (section.sheets and section.sheets.wrapped):
        return working
    fibre, plies, reach = (
        section.sheets.fibre,
        section.sheets.wrapped,
        max(working["d"] - frp.SLAB * (not is_column), 1e-3),
    )
    book = {
        "V_f": f"max(min({0.95 if is_column else 0.85} * 2 * t_f * f_fe * d_f, "
        "0.66 * sqrt(f_c * MPa) * b * d - V_s), 0)",
        "V_r": "phi_e * (phi_v * (V_c + V_s) + 0.75 * V_f)",
    }
    stress = fibre.modulus * frp.shear_strain(fibre, plies, working["f_c"], reach, is_closed=is_column)
    return working.extended(book, t_f=plies * fibre.thickness, f_fe=stress, d_f=reach, MPa=1e6)


def confined(section: ConcreteSection, concrete: Concrete) -> Concrete:
    if not (section.sheets and section.all_bars):
        return concrete
    fibre, sides = section.sheets.fibre, (section.width, section.depth)
    strain = min(0.55 * fibre.strain, frp.LATERAL_STRAIN)
    return replace(
        concrete,
        fc=frp.confined_strength(
            fibre, section.sheets.wrapped, sides, section.all_bars.area / section.area, concrete.fc, strain
        ),
    )
