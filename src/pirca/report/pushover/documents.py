"""The report of a pushover, or of a given curve, and its workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import polars as pl

from pirca.assessment.pushover.performance import Appraisal, Performance
from pirca.assessment.pushover.pushover import Pushed
from pirca.codes.objectives import LEVELS
from pirca.codes.sites import CODES
from pirca.core.assumptions import Assumption
from pirca.core.messages import Joined, Language, _
from pirca.core.problems import Problem, problem_table
from pirca.core.units import UNITS, Unit, UnitSystem
from pirca.report.checks.spectrum import site_table
from pirca.report.checks.values import VERDICTS
from pirca.report.colours import ACCENT
from pirca.report.common import (
    assumptions_table,
    byline,
    filled,
    problem_blocks,
    problems_sheet,
    provenance_table,
)
from pirca.report.document import Block, Callout, Document, Figure, Heading, KeyFigure, KeyFigures, Paragraph
from pirca.report.pushover import charts, tables, words
from pirca.report.pushover.conclusion import conclusion
from pirca.report.pushover.frames import deformed
from pirca.report.pushover.rows import curves_frame, points_frame
from pirca.report.workbook import DataColumn, DataSheet, TablesSheet
from pirca.survey.model import InputFile


@dataclass(frozen=True)
class Reported:
    name: str
    file: InputFile
    appraisal: Appraisal
    assumptions: Sequence[Assumption]
    problems: Sequence[Problem]
    units: UnitSystem
    pushed: Pushed | None = None  # none for a given curve

    @property
    def force(self) -> Unit:
        return UNITS[self.units]


def document(reported: Reported, lang: Language) -> Document:
    appraisal, pushed, earthquakes = reported.appraisal, reported.pushed, reported.appraisal.earthquakes
    blocks = [
        *_opening(reported),
        Heading(_("Capacity")),
        tables.curves_table(appraisal, pushed, reported.force),
    ]
    for axis in appraisal.axes if pushed else ():
        along = [each for each in appraisal.performances if each.curve.direction.endswith(axis)]
        blocks.append(
            Figure(
                _("Capacity curves in {axis}", axis=axis.upper()),
                charts.capacity_chart(along, reported.force),
            )
        )
    for axis in appraisal.axes:
        blocks.append(Heading(_("Performance in {axis}", axis=axis.upper()) if axis else _("Performance")))
        blocks += _performance(reported, appraisal.governing(earthquakes.design, axis).performance)
    if (medians := appraisal.fragility()) is not None:
        chart = charts.fragility_chart(medians, [earthquakes.pga])
        blocks += [
            Heading(_("Shaking and fragility")),
            tables.pga_table(appraisal),
            Figure(_("Fragility curves. The line marks the design earthquake"), chart),
            tables.fragility_table(appraisal),
        ]
    if pushed and pushed.without_infills:
        blocks += [Heading(_("Infills")), tables.infills_table(pushed, reported.force)]
    blocks += [
        Heading(_("Assumptions and limits")),
        Paragraph(
            _(
                "A pushover is a static estimate. It knows nothing of earlier damage, workmanship or the "
                "ground's stability, and does not replace an engineer's inspection and signature."
            )
        ),
        site_table(earthquakes.spectrum),
    ]
    if pushed and (sections := charts.moment_curvature_chart(pushed.pushes.nonlinear, reported.units)).lines:
        blocks.append(
            Figure(_("Moment against curvature. Columns are under their largest gravity load"), sections)
        )
    blocks += [
        assumptions_table(_("Assumptions"), reported.assumptions, reported.units, counted=False),
        *problem_blocks(problem_table(reported.problems, lang)),
        provenance_table([reported.file]),
    ]
    return Document(
        _("Seismic performance"),
        Joined((reported.name, CODES[earthquakes.spectrum.site.code]), " · "),
        byline(),
        filled(blocks),
    )


def _opening(reported: Reported) -> Iterator[Block]:
    appraisal, pushed = reported.appraisal, reported.pushed
    verdict, hazard = VERDICTS[(pushed or appraisal).verdict], appraisal.earthquakes.design
    level = words.level_tag(appraisal.governing(hazard))
    figures = [
        KeyFigure(verdict.text, _("Objective"), verdict.colour),
        KeyFigure(level.text, words.hazard_name(hazard), level.colour),
    ]
    if (pgas := appraisal.pgas()) is not None:
        figures.append(KeyFigure(f"{pgas[2]:.2f} g", _("PGA up to which it is safe for life"), ACCENT))
    yield from (
        Heading(_("Conclusion")),
        KeyFigures(figures),
        Paragraph(Joined(tuple(conclusion(appraisal, pushed)), " ")),
    )
    yield from (Callout(problem.message) for problem in reported.problems if not problem.is_line)
    yield tables.objectives_matrix(appraisal)


def _performance(reported: Reported, performance: Performance) -> Iterator[Block]:
    hazard, name, force = performance.earthquakes.design, words.curve_name(performance.curve), reported.force
    point, damage = performance.governing(hazard), reported.pushed and reported.pushed.damage(performance)
    if damage:
        mechanism = words.mechanism_words(damage.mechanism, performance.curve.direction[-1])
        yield Paragraph(
            _("The worst push is {curve}. Its mechanism: {mechanism}.", curve=name, mechanism=mechanism)
        )
    caption = _(
        "{curve}: Vision 2000's sectors, and the demand by return period. Points past the curve's end are "
        "hollow, or left out if far",
        curve=name,
    )
    yield Figure(caption, charts.sector_chart(performance, force))
    yield tables.methods_table(performance)
    yield Figure(
        _("Capacity against demand: {hazard}", hazard=words.hazard_name(hazard)),
        charts.spectra_chart(performance, hazard),
    )
    yield tables.working_table(performance, hazard, force)
    if damage:
        when = words.hazard_name(hazard) if point.is_on_curve else _("End of the curve")
        yield Figure(
            _(
                "Deformed shape, exaggerated: {when}. IO is immediate occupancy, LS life safety and CP "
                "collapse prevention",
                when=when,
            ),
            deformed(damage, point.reached if point.is_on_curve else None),
        )
        yield Figure(_("Storey drifts: {curve}", curve=name), charts.drift_chart(performance, damage))
        yield tables.yielding_table(damage, force)


def sheets(reported: Reported, lang: Language) -> list[DataSheet | TablesSheet]:
    appraisal, pushed, force = reported.appraisal, reported.pushed, reported.force
    summary = [tables.objectives_matrix(appraisal), tables.curves_table(appraisal, pushed, force)]
    summary += (
        [tables.pga_table(appraisal), tables.fragility_table(appraisal)]
        if appraisal.fragility() is not None
        else []
    )

    def placed(frame: pl.DataFrame) -> list[DataColumn]:
        return [
            DataColumn(_("Direction"), frame["direction"].str.to_uppercase()),
            DataColumn(_("Pattern"), frame["pattern"], shown_as=words.PATTERNS),
        ]

    def moved(frame: pl.DataFrame) -> list[DataColumn]:
        return [
            DataColumn(_("Roof displacement (cm)"), 100 * frame["roof_m"], 16, 3),
            DataColumn(
                _("Base shear ({unit})", unit=force.symbol), frame["shear_kn"] * 1e3 / force.in_si, 16, 2
            ),
        ]

    points, curves = points_frame(appraisal), curves_frame(appraisal)
    levels = dict(zip(LEVELS, words.LEVELS, strict=True)) | {"undetermined": words.UNDETERMINED}
    criteria = {
        "level": _("Level"),
        "level_by_drift": _("By drift"),
        "level_by_members": _("By members"),
        "level_by_sector": _("By sector"),
    }
    judged = [
        DataColumn(_("Method"), points["method"], shown_as=words.METHODS),
        DataColumn(_("Return period (years)"), points["return_period_years"], 14, 0),
        *moved(points),
        DataColumn(_("Drift (%)"), 100 * points["drift"], 10, 2),
        *(DataColumn(header, points[name], 26, shown_as=levels) for name, header in criteria.items()),
        DataColumn(_("Verdict"), points["verdict"], 15, shown_as=dict(VERDICTS)),
    ]
    working = [
        tables.working_table(each, hazard, force)
        for each in appraisal.performances
        for hazard in appraisal.earthquakes.hazards
    ]
    found: list[DataSheet | TablesSheet] = [
        TablesSheet(_("Summary"), summary, (26, *[14] * 7, 50)),
        DataSheet(_("Performance points"), [*placed(points), *judged]),
        DataSheet(_("Capacity curves"), [*placed(curves), *moved(curves)]),
        TablesSheet(_("Intermediate values"), working, (36,)),
    ]
    if pushed:
        found.append(
            TablesSheet(
                _("Order of yielding"),
                [tables.yielding_table(each, force, None) for each in pushed.damages],
                (6, 50, 18, 18),
            )
        )
    assumed = assumptions_table(_("Assumptions"), reported.assumptions, reported.units, counted=False)
    return [
        *found,
        TablesSheet(_("Assumptions"), [assumed], (36, 110, 24)),
        problems_sheet(problem_table(reported.problems, lang)),
    ]
