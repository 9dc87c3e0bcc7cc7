"""The charts of a capacity curve and of what follows from it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy.special import ndtr

from pirca.assessment.pushover.damage import Damage
from pirca.assessment.pushover.performance import Performance
from pirca.building.model import Column
from pirca.building.nonlinear.concrete_sections import beam_layers, column_layers
from pirca.building.nonlinear.model import Nonlinear
from pirca.building.sections import ConcreteSection
from pirca.codes.damage_states import DISPERSION
from pirca.codes.objectives import Hazard
from pirca.codes.targets import METHODS, spectral_displacement
from pirca.core.messages import Joined, _
from pirca.core.units import UNITS, Unit, UnitSystem, shown_unit
from pirca.mechanics.frame import Array
from pirca.report.colours import INK, MUTED, distinct, ramp
from pirca.report.document import Band, Dot, Line, Lines
from pirca.report.pushover import words

_ROOF = _("Roof displacement (cm)")


def _cm(metres: Array | Sequence[float]) -> list[float]:
    return [100 * float(each) for each in metres]


def capacity_chart(performances: Sequence[Performance], force: Unit) -> Lines:
    lines = [
        Line(
            words.curve_name(p.curve), distinct(i), _cm(p.curve.roof), (p.curve.shear / force.in_si).tolist()
        )
        for i, p in enumerate(performances)
    ]
    return Lines(
        lines,
        _ROOF,
        _("Base shear ({unit})", unit=force.symbol),
        right=1.04 * max(line.x[-1] for line in lines),
    )


def sector_chart(performance: Performance, force: Unit) -> Lines:
    capacity, (slide, yielding, far, top) = performance.capacity, performance.bilinear
    lines = [
        Line(
            _("Capacity"), INK, _cm(performance.curve.roof), (performance.curve.shear / force.in_si).tolist()
        ),
        Line(_("Bilinear"), MUTED, _cm([0, slide, far]), [0, yielding / force.in_si, top / force.in_si]),
    ]
    edges = pairwise(_cm([0, *performance.limits["sector"], capacity.end]))
    bands = [
        Band(*pair, tag) for pair, tag in zip(edges, words.LEVELS, strict=False) if performance.curve.is_whole
    ]
    right, dots = 100 * performance.curve.roof[-1], []
    for point in map(performance.governing, performance.earthquakes.hazards):
        if point.target.roof and point.target.roof < 2 * capacity.end:
            right = max(right, 100 * point.target.roof)
            shear = float(capacity.force(np.array(point.reached))) / force.in_si
            dots.append(
                Dot(
                    f"{point.hazard.years:.0f}",
                    100 * point.target.roof,
                    shear,
                    is_hollow=not point.is_on_curve,
                )
            )
    return Lines(
        lines,
        _ROOF,
        _("Base shear ({unit})", unit=force.symbol),
        1.15 * performance.peak / force.in_si,
        bands=bands,
        dots=dots,
        right=1.04 * right,
    )


def spectra_chart(performance: Performance, hazard: Hazard) -> Lines:
    targets, demand, periods = performance.targets, performance.earthquakes.demand, np.geomspace(0.01, 6, 300)
    sd, sa = targets.spectral(performance.capacity.displacements, performance.capacity.forces)

    def spectrum(accelerations: Array, scale: float = 1) -> tuple[list[float], list[float]]:
        return _cm(hazard.factor * spectral_displacement(accelerations, periods)), (
            hazard.factor * scale * accelerations
        ).tolist()

    lines, dots = (
        [
            Line(_("Capacity"), INK, _cm(sd), sa.tolist()),
            Line(_("Elastic"), MUTED, *spectrum(demand.acceleration(periods))),
        ],
        [],
    )
    for i, point in enumerate(performance.point(method, hazard) for method in METHODS):
        values, name = point.target.values, words.METHODS[point.method]
        if not point.target.roof:
            continue
        at = targets.spectral(point.target.roof, float(performance.capacity.force(np.array(point.reached))))
        dots.append(Dot(name, 100 * at[0], at[1], is_hollow=not point.is_on_curve))
        if point.method == "atc40":
            lines.append(
                Line(name, distinct(i), *spectrum(targets.reduced(periods, values["sra"], values["srv"])))
            )
        elif point.method == "fema440":
            lines.append(
                Line(
                    name,
                    distinct(i),
                    *spectrum(
                        demand.acceleration(periods) / values["b"],
                        (
                            values["period"]
                            / targets.period(
                                point.target.roof, performance.capacity.force(np.array(point.reached))
                            )
                        )
                        ** 2,
                    ),
                )
            )
    right = 1.25 * max([100 * sd[-1], *(dot.x for dot in dots if dot.x < 400 * sd[-1])])
    return Lines(lines, "Sd (cm)", "Sa (g)", dots=[dot for dot in dots if dot.x < right], right=right)


def drift_chart(performance: Performance, damage: Damage) -> Lines:
    levels, lines = np.repeat(damage.pushes.building.elevations, 2)[1:-1].tolist(), []
    points = list(map(performance.governing, performance.earthquakes.hazards))
    shown = [(words.hazard_name(point.hazard), point.reached) for point in points if point.is_on_curve]
    for i, (name, roof) in enumerate([*shown, (_("End of the curve"), performance.capacity.end)]):
        lines.append(Line(name, distinct(i), np.repeat(100 * damage.storey_drifts(roof), 2).tolist(), levels))
    return Lines(
        lines,
        _("Storey drift (%)"),
        _("Height (m)"),
        levels[-1],
        right=1.08 * max(max(line.x) for line in lines),
    )


def fragility_chart(medians: Array, marks: Sequence[float]) -> Lines:
    pgas = np.linspace(1e-4, max(2.2 * medians[-1], 1.1 * max(marks)), 200)
    colours = ["#7FAF5C", *ramp(4)[1:]]
    lines = [
        Line(name, colour, pgas.tolist(), ndtr(np.log(pgas / median) / DISPERSION).tolist())
        for name, colour, median in zip(words.DAMAGE_STATES, colours, medians, strict=True)
    ]
    return Lines(lines, "PGA (g)", _("Probability of reaching it"), 1, marks)


def moment_curvature_chart(nonlinear: Nonlinear, units: UnitSystem) -> Lines:
    unit = shown_unit(UNITS["tf·m"], units)

    def lines() -> Iterator[tuple[Joined, tuple[Array, Array]]]:
        heaviest: dict[tuple[ConcreteSection, bool], float] = {}
        for member, part in nonlinear.parts.items():
            if isinstance(section := getattr(part, "section", None), ConcreteSection):
                key = section, isinstance(part, Column)
                heaviest[key] = max(heaviest.get(key, 0), float(nonlinear.compressions[member]))
        for (section, is_column), load in heaviest.items():
            layers = (column_layers if is_column else beam_layers)(section, nonlinear.options.concrete)
            names = (
                (_("along its width"), _("along its depth")) if is_column else (_("sagging"), _("hogging"))
            )
            for name, each in zip(names, layers, strict=True):
                yield Joined((section.name, name)), each.curve(load * is_column)

    found = [
        Line(name, distinct(i), x.tolist(), (y / unit.in_si).tolist())
        for i, (name, (x, y)) in enumerate(list(lines())[:6])
    ]
    return Lines(found, _("Curvature (1/m)"), _("Moment ({unit})", unit=unit.symbol))
