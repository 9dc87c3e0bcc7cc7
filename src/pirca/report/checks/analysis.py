"""The building and its analysis: materials, weights, modes, irregularities, shears and drifts."""

from collections.abc import Iterator, Sequence

import numpy as np

from pirca.assessment.analysis import Analysed
from pirca.building.materials import Concrete, Masonry, Material
from pirca.core.checks import Check
from pirca.core.messages import Words, _
from pirca.core.units import UNITS, UnitSystem, shown_unit
from pirca.report.checks.spectrum import site_table, spectrum_chart
from pirca.report.checks.values import VERDICTS, amount, place_of, ratio_text
from pirca.report.colours import ACCENT
from pirca.report.common import number
from pirca.report.document import (
    Bars,
    Block,
    Cell,
    Column,
    Figure,
    Heading,
    Number,
    Series,
    Table,
    Tag,
)

_SYSTEMS = {
    "unconfined_masonry": _("Unconfined masonry"),
    "confined_masonry": _("Confined masonry"),
    "concrete_walls": _("Concrete walls"),
    "concrete_dual": _("Concrete walls and frames"),
    "concrete_frame": _("Concrete frames"),
    "steel_frame": _("Steel frames"),
    "steel_braced": _("Braced frames"),
}
_IRREGULARITIES = {
    "soft_storey": _("Soft storey: stiffness over that of the storey above"),
    "soft_storey_of_three": _("Soft storey: stiffness over the mean of the three above"),
    "weak_storey": _("Weak storey: strength over that of the storey above"),
    "mass": _("Mass: ratio between adjacent storeys"),
    "geometry": _("Vertical geometry: ratio of sizes between adjacent storeys"),
    "discontinuity": _("Discontinuity: share of the shear in members that stop"),
    "torsion": _("Torsion: largest drift over the mean of the edges"),
    "re_entrant": _("Re-entrant corner: its smaller share of the plan's sides"),
    "floor_openings": _("Floor openings: share of the area"),
    "floor_section": _("Floor openings: share of the section that remains"),
    "non_parallel": _("Non-parallel members: share of the shear"),
}
_BASES = {"tested": _("Tested"), "reported": _("Reported"), "assumed": _("Assumed")}
_FEWEST_MODES, _MOST_MODES = 6, 15


def analysis_blocks(house: Analysed, checks: Sequence[Check], units: UnitSystem) -> Iterator[Block]:
    seismic, spectrum = house.seismic, house.building.spectrum
    yield Heading(_("Materials and weights"))
    yield materials_table(house.building.materials, units)
    yield storeys_table(house, units)
    yield Heading(_("Seismic analysis"))
    yield site_table(spectrum)
    marks = [seismic.responses[0].main_period(axis) for axis in (0, 1)]
    chart = spectrum_chart(spectrum, [shear.r for shear in seismic.base_shears], marks)
    yield Figure(_("Spectrum. The vertical lines are the main periods in X and Y"), chart)
    yield modes_table(house)
    yield irregularities_table(house)
    yield shears_table(house, units)
    drifts = [check for check in checks if check.limit.name == "drift"][::-1]
    labels = [f"{check.demand:.4f} / {check.capacity:g} = {ratio_text(check)}" for check in drifts]
    series = Series("", ACCENT, [check.ratio or 0 for check in drifts])
    yield Figure(
        _("Inelastic storey drifts, at the worse edge of the plan"),
        Bars([place_of(c.where) for c in drifts], [series], _("Drift over its limit"), labels, limit=1),
    )


def materials_table(materials: Sequence[Material], units: UnitSystem) -> Table:
    def strengths(material: Material) -> str:
        if isinstance(material, Masonry):
            values = {"f′m": material.fm, "v′m": material.vm}
        else:
            values = ({"f′c": material.fc} if isinstance(material, Concrete) else {}) | {"fy": material.fy}
        return "; ".join(f"{name} = {amount(value, 'f_c', units)}" for name, value in values.items())

    columns = [
        Column(_("Material"), 2, is_text=True),
        Column(_("Strength"), 5, is_text=True),
        Column("E", 2.4),
        Column(_("Standing"), 1.6),
    ]
    return Table(
        _("Materials"),
        columns,
        [[m.name, strengths(m), amount(m.modulus, "E_s", units), _BASES[m.basis]] for m in materials],
    )


def storeys_table(house: Analysed, units: UnitSystem) -> Table:
    force, building = shown_unit(UNITS["tf"], units), house.building
    headers: list[Words] = [
        _("Storey"),
        _("Height (m)"),
        _("Area (m²)"),
        _("Seismic weight ({unit})", unit=force.symbol),
    ]
    headers += (_("Shear in {axis} ({unit})", axis=axis, unit=force.symbol) for axis in "XY")
    rows: list[list[Cell]] = [
        [
            Number(storey),
            Number(building.heights[storey - 1], 2),
            Number(house.floor_area(storey), 1),
            *(
                Number(value / force.in_si, 2)
                for value in (house.loads.weights[storey], *house.seismic.storey_shears[storey - 1])
            ),
        ]
        for storey in reversed(building.storeys)
    ]
    dead, live = (amount(float(total), "P", units) for total in house.gravity.reactions[:, :, 2].sum(axis=1))
    note = _(
        "The seismic weight, {total}, leaves out the lower half of the ground storey. The foundation takes "
        "{dead} of dead and {live} of live load.",
        total=amount(house.seismic.weight, "P", units),
        dead=dead,
        live=live,
    )
    return Table(_("Storeys"), list(map(Column, headers)), rows, note)


def modes_table(house: Analysed, most: int = _MOST_MODES) -> Table:
    response = house.seismic.responses[0]
    shares = 100 * np.column_stack([response.mass_shares(axis) for axis in (0, 1)])
    sums = shares.cumsum(axis=0)
    count = min(max(int((sums.min(axis=1) < 90).sum()) + 1, _FEWEST_MODES), most, len(shares))
    headers: list[Words] = [
        _("Mode"),
        _("Period (s)"),
        *(_("Mass in {axis} (%)", axis=axis) for axis in "XY"),
        "Σ X (%)",
        "Σ Y (%)",
    ]
    rows: list[list[Cell]] = [
        [
            Number(i + 1),
            Number(response.modes.periods[i], 3),
            *(Number(value, 1) for value in (*shares[i], *sums[i])),
        ]
        for i in range(count)
    ]
    note = (
        _("All {count} modes were combined.", count=len(shares))
        if house.seismic.is_modal
        else _("The static method was used.")
    )
    return Table(_("Modes of vibration"), list(map(Column, headers)), rows, note)


def irregularities_table(house: Analysed) -> Table:
    columns = [
        Column(_("Test"), 6, is_text=True),
        *map(Column, (_("Storey"), _("Axis"), _("Value"), _("Limit"))),
        Column(_("Factor on R"), 1.3),
    ]
    rows: list[list[Cell]] = [
        [
            _IRREGULARITIES[each.name],
            number(each.storey if each.value else None, 0),
            None if each.axis is None or not each.value else "XY"[each.axis],
            Number(each.value, 2),
            Number(each.limit, 2),
            Tag(f"{each.factor:.2f}", VERDICTS["pass" if each.factor == 1 else "fail"].colour),
        ]
        for each in house.seismic.irregularities
    ]
    note = _(
        "The worst value of each test that applies. R takes the lowest factor in height and the lowest in "
        "plan."
    )
    return Table(_("Irregularities"), columns, rows, note)


def shears_table(house: Analysed, units: UnitSystem) -> Table:
    columns = [
        Column(_("Axis"), 0.7),
        Column(_("System"), 2.6, is_text=True),
        *(Column(name, 0.8) for name in ("R0", "R", "T (s)", "Sa (g)")),
    ]
    columns += (Column(name, 1.5) for name in (_("Static shear"), _("Modal shear"), _("Scale factor")))
    rows: list[list[Cell]] = [
        [
            axis,
            _SYSTEMS[direction.system],
            *(Number(value, 2) for value in (direction.r0, shear.r)),
            *(Number(value, 3) for value in (shear.period, shear.acceleration)),
            *(amount(value, "P", units) for value in (shear.static, shear.dynamic)),
            number(shear.dynamic and shear.scale, 2),
        ]
        for axis, direction, shear in zip(
            "XY", house.seismic.directions, house.seismic.base_shears, strict=True
        )
    ]
    note = _(
        "T and the elastic Sa are those of the static method. Both shears are divided by R. Modal forces "
        "are scaled to 80 % of the static shear, or 90 % if the building is irregular."
    )
    return Table(_("Base shear"), columns, rows, note)
