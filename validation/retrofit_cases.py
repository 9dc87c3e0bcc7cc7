"""The steel details, footing and costs of Rivera (2017), with that study's slips corrected."""

from collections.abc import Iterator
from dataclasses import replace

from pirca.assessment.works.connections import base_plate, end_plate
from pirca.building.works.parts import rolled_sections
from pirca.codes import foundations
from pirca.core.working import Working
from pirca.retrofitting.items import Measure, shipped_prices
from validation.comparison import Case, Comparison, published

MM, KN = 1e-3, 1e3


def _cases(working: Working, unit: float, **values: tuple[float | None, float]) -> list[Case]:
    return [Case(symbol, *pair, working[symbol] / unit) for symbol, pair in values.items()]


def end_plates() -> Iterator[Comparison]:
    sections = rolled_sections()
    layout = {"b_p": 230 * MM, "g_b": 130 * MM, "p_f": 50.8 * MM, "d_e": 51 * MM, "k_r": 1}
    parts = {"d_a": 22.22 * MM, "t_p": 22.22 * MM, "t_d": 0, "E_s": 204e9, "M_py": 350e6 * 484e-6}
    joint = end_plate(sections["IPE270"], sections["HE240B"], 2.59, 0).extended(**layout, **parts)
    lengths = _cases(
        joint, MM, h_0=(315.7, 315.7), h_1=(203.9, 203.9), t_min=(19.45, 23.3), Y_c=(1942.2, 1971.9)
    )
    forces = _cases(
        joint,
        KN,
        M_pe=(213.0, 213.0),
        V_u=(30.8, 183.6),
        M_u=(217.1, 237.7),
        M_r=(282.9, 282.9),
        F_f=(835.7, 915.1),
        V_r=(577.9, 577.9),
        R_y=(632.2, 989.2),
        R_b=(768.2, 927.4),
        R_c=(None, 699.1),
        R_z=(None, 665.8),
    )
    note = "The study takes Vu from its analysis, the whole width, and the root radius for k."
    yield Comparison("Bogotá, end plate (mm, kN, kN m)", [*lengths, *forces], 1, note=note)


def base_plates() -> Iterator[Comparison]:
    column = rolled_sections()["HE240B"]

    def plate(depth: float) -> Working:
        loads = 317.12 * KN, 3.81 * KN, 27.14 * KN, 60.18 * KN
        return base_plate(replace(column, depth=depth), *loads).extended(d_a=16 * MM, d_e=50 * MM)

    sizes = {
        "L": 364,
        "B": 440,
        "z_1": 209.9,
        "z_2": 266,
        "v_1": 104.1,
        "v_2": 124,
        "c_1": 488,
        "c_2": 564,
        "h_a": 272,
    }
    cases = _cases(
        plate(164 * MM), MM, **{name: (size, size) for name, size in sizes.items()}, t_1=(16, 16.2)
    )
    yield Comparison(
        "Bogotá, base plate as entered (mm)", cases, 1, note="The study rounds the thickness down."
    )
    cases = _cases(plate(column.depth), MM, L=(364, 440), c_1=(488, 564))
    yield Comparison(
        "Bogotá, base plate (mm)", cases, note="The study enters the web's depth for the column's."
    )


def footings() -> Iterator[Comparison]:
    sizes = {"B": 1.2, "L": 1.2, "b": 1.2, "c_1": 0.5, "c_2": 0.6, "d": 0.23, "d_c": 0.3, "v": 0.35}
    pad = Working(foundations.ONE_WAY, **sizes, q_u=206.8 * KN / 1.2**2, f_c=21e6, f_y=420e6, MPa=1e6)
    punched = pad.extended(foundations.PUNCHING)
    cases = [
        Case("one-way shear", None, 20.7, pad["V_u"] / KN),
        Case("one-way strength", 532.3, 158.1, pad["V_r"] / KN),
        Case("least steel (cm²)", 6.5, 6.5, pad["A_sr"] * 1e4),
        Case("punching shear", 206.8, 119.8, punched["V_u"] / KN),
        Case("punching strength", 822.1, 822.1, punched["V_r"] / KN),
    ]
    cases += (
        Case(
            f"allowable pressure under {side} m",
            153.8,
            value,
            foundations.bearing_capacity(9.81, 22, 20, 1.5, side, side),
        )
        for side, value in ((1.5, 154.8), (1.2, 150.5))
    )
    note = (
        "The study's one-way strength cannot be reproduced; it punches with the whole load, and miscopies Nq."
    )
    yield Comparison("Bogotá, pad footing (kN, kPa)", cases, 1, note=note)


def costs() -> Iterator[Comparison]:
    prices = shipped_prices("colombia")
    cases = [
        Case(
            f"{row['budget']} {row['line']}",
            float(row["published_cop"]),
            float(row["recomputed_cop"]),
            prices.cost([Measure(row["item"], "", (float(row["quantity"]),))]) / prices.markup,
        )
        for row in published("bogota_costs")
    ]
    note = "Its quantities are rounded. Left out: setting out, plates by the piece, and shear bolts."
    yield Comparison("Bogotá, cost lines (COP)", cases, note=note)


STUDIES = (end_plates, base_plates, footings, costs)
