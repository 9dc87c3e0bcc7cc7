"""The strength of a steel member that is unbraced over a length, with K = 1."""

from pirca.building.sections import SteelSection
from pirca.codes import aisc360
from pirca.core.working import Working


def steel_strength(section: SteelSection, length: float, standing: float) -> Working:
    steel, profile = section.material, section.profile()
    working = Working(
        aisc360.MEMBER,
        L=length,
        r_g=(min(profile.iy, profile.iz) / section.area) ** 0.5,
        A_c=section.area,
        E_s=steel.modulus,
        f_y=steel.fy,
        M_y=steel.fy * 2 * profile.iy / section.depth,
        M_py=steel.fy * section.plastic_moduli[0],
        M_pz=steel.fy * min(section.plastic_moduli[1], 1.6 * 2 * profile.iz / section.width),
        phi_e=standing,
        eta_max=1,
    )
    if steel.fy > 2.25 * working["F_e"]:
        working = working.extended(aisc360.SLENDER)
    if not section.is_tube:
        modulus, arm = 2 * profile.iy / section.depth, section.depth - section.flange
        working = working.extended(
            aisc360.LATERAL, j=profile.j / (modulus * arm), r_t=(profile.iz * arm / (2 * modulus)) ** 0.5
        )
        working = working.extended(aisc360.LATERAL_ELASTIC) if length > working["L_r"] else working
    return working
