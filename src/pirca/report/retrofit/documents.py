"""The report of a retrofit, its workbook and its drawings."""

from collections import Counter
from collections.abc import Iterator

from pirca.codes.sites import CODES
from pirca.core.messages import Joined, Language, Words, _
from pirca.core.problems import problem_table
from pirca.report.checks.values import VERDICTS
from pirca.report.checks.working import workings
from pirca.report.colours import ACCENT
from pirca.report.common import assumptions_table, byline, filled, problem_blocks, provenance_table, rounded
from pirca.report.document import (
    Block,
    Bullets,
    Callout,
    Document,
    Drawing,
    Figure,
    Heading,
    KeyFigure,
    KeyFigures,
    Paragraph,
)
from pirca.report.retrofit import tables
from pirca.report.retrofit.budget import quantities_of
from pirca.report.retrofit.details import details_of
from pirca.report.retrofit.plans import marked_plan
from pirca.report.retrofit.summary import Retrofitted, conclusion, still_failing
from pirca.report.retrofit.words import TECHNIQUES
from pirca.report.workbook import TablesSheet
from pirca.retrofitting.proving import Proved

_DETAILS_OF_A_KIND = 2
_FATES = [
    _("it would be almost unharmed"),
    _("it would crack, but could still be lived in"),
    _("it would be badly damaged, but should stay standing"),
    _("it could be about to fall"),
    _("it could fall"),
]


def document(result: Retrofitted, lang: Language) -> Document:
    existing, best = result.existing, result.best
    shown = best or existing
    verdict = VERDICTS["fail" if shown.failures else "pass"]
    figures = [
        KeyFigure(verdict.text, _("Objective"), verdict.colour),
        KeyFigure(rounded(shown.cost), Joined((_("Cost"), f"({result.prices.file.currency})"), " "), ACCENT),
    ]
    if shown.is_short_of_life_safety and not shown.failures:
        figures.insert(
            1, KeyFigure(VERDICTS["fail"].text, _("Life safety, by pushover"), VERDICTS["fail"].colour)
        )
    blocks: list[Block] = [
        Heading(_("Conclusion")),
        KeyFigures(figures),
        Paragraph(Joined(tuple(conclusion(result)), " ")),
        *(Callout(problem.message) for problem in result.problems if not problem.is_line),
    ]
    if shown.failures:
        blocks += [Paragraph(_("What still fails:")), Bullets(still_failing(shown))]
    if best and any(result.prices.file.prices[item].source == "illustrative" for item in quantities_of(best)):
        blocks.append(
            Callout(
                _(
                    "Some prices are illustrative. Replace them with quotations in your own price list "
                    "before deciding."
                )
            )
        )
    blocks.append(tables.options_table(result, [existing, *result.options], _("The options compared")))
    if best:
        blocks += [
            *_for_the_owner(result, best),
            *_design(result, best),
            *comparison(result, best),
            *_costs(result, best),
        ]
        if result.options[1:]:
            blocks += [
                Heading(_("The other options")),
                *(tables.works_table(result, option) for option in result.options[1:]),
            ]
        blocks += _on_site(best)
        names = {part.id for work in best.building.works for part in work.after} | {
            part.id.partition("/")[0] for work in best.building.works for part in work.after
        }
        blocks += workings(
            [
                c
                for c in best.assessment.checks
                if c.where.element.partition("/")[0] in names or not c.where.element
            ],
            result.units,
        )
    blocks += [
        Heading(_("Assumptions and limits")),
        Paragraph(
            _(
                "This is a preliminary design, the cheapest that a search found. An engineer must inspect "
                "the building, complete the details and sign them."
            )
        ),
        assumptions_table(_("Assumptions"), result.assumptions, result.units, counted=False),
        *problem_blocks(problem_table(result.problems, lang)),
        provenance_table(result.files),
    ]
    return Document(
        _("Seismic retrofit"),
        Joined((existing.building.name, CODES[existing.building.code]), " · "),
        byline(),
        filled(blocks),
    )


def _for_the_owner(result: Retrofitted, best: Proved) -> Iterator[Block]:
    yield Heading(_("For the owner"), new_page=True)

    def fate(option: Proved) -> Words | None:
        level = (
            option.pushed.appraisal.governing(option.pushed.appraisal.earthquakes.design).level
            if option.pushed
            else None
        )
        return None if level is None else _FATES[min(level, len(_FATES) - 1)]

    if (before := fate(result.existing)) and (after := fate(best)):
        yield Paragraph(
            _(
                "This is what a strong earthquake would do to the house. As it is today, {before}. After "
                "the works, {after}.",
                before=before,
                after=after,
            )
        )
    if best.is_weaker_than(result.existing):
        yield Callout(
            _(
                "These works would leave the house weaker than it is. Do not build them; ask your engineer "
                "for another design."
            )
        )
    elif best.failures:
        yield Callout(
            _(
                "These works are not enough. Ask your engineer about other techniques, removing weight, or "
                "rebuilding."
            )
        )
    elif best.is_short_of_life_safety:
        yield Callout(
            _(
                "These works pass the code's calculations, but a stricter analysis finds that they may not "
                "protect lives in a strong earthquake. Ask your engineer for a design for life safety."
            )
        )
    yield Paragraph(_("The works, marked in colour on the plans, and how many of each:"))
    yield Bullets(
        [
            Joined((TECHNIQUES[kind].title, str(count)), ": ")
            for kind, count in Counter(work.entry.kind for work in best.building.works).items()
        ]
    )
    sentences: list[Words] = [
        _("They would cost about {cost}. Ask builders for quotations.", cost=result.money(best.cost))
    ]
    if result.limits.owners > 1:
        sentences.append(
            _(
                "In equal shares that is {cost} for each owner, and all must take part, since the houses "
                "hold one another up.",
                cost=result.money(best.cost / result.limits.owners),
            )
        )
    if (share := result.share_of_rebuilding(best)) is not None:
        sentences.append(_("That is about {share:.0f} % of building it anew.", share=100 * share))
    yield Paragraph(Joined(tuple(sentences), " "))
    yield Paragraph(
        _(
            "Have an engineer direct the works. Do not add a storey, open a wall or do only part of the "
            "works without asking: any of these can make the house weaker."
        )
    )


def _design(result: Retrofitted, best: Proved) -> Iterator[Block]:
    yield Heading(_("The best design found") if best.failures else _("The recommended design"), new_page=True)
    yield tables.works_table(result, best)
    plans, details = drawings(best)
    yield from (Figure(title, drawing) for title, drawing in plans)
    counts = Counter[str]()
    for title, drawing in details:
        counts[kind := repr(title.parts[0]) if isinstance(title, Joined) else ""] += 1
        if counts[kind] <= _DETAILS_OF_A_KIND:
            yield Figure(title, drawing)
    yield Paragraph(_("Dimensions are in millimetres. The DXF has every detail."))


def comparison(result: Retrofitted, best: Proved) -> Iterator[Block]:
    yield from (
        Heading(_("Before and after")),
        tables.checks_table(result.existing, best),
        tables.levels_table(result, best),
    )
    if not best.pushed:
        yield Paragraph(
            _("There are no capacity curves: “pirca pushover” says what the file lacks for them.")
        )
    for axis in "xy" if best.pushed else ():
        yield Figure(
            _(
                "The worst capacity curve in {axis}. A point marks the design earthquake, where the curve "
                "reaches it",
                axis=axis.upper(),
            ),
            tables.curves_chart(result, best, axis),
        )


def _costs(result: Retrofitted, best: Proved) -> Iterator[Block]:
    yield from (Heading(_("Cost")), tables.budget_table(result, best))
    steps = [result.existing, *result.stages, best]
    if result.stages:
        yield tables.options_table(result, steps, _("If only part can be paid for"))
    if sum(each.safe_pga is not None for each in steps) > 1:
        yield Figure(_("Capacity against cost"), tables.trade_off_chart(result, steps))
    if not result.stages and len(best.building.works) > 1:
        yield Paragraph(_("No part of this design was found that helps on its own."))


def _on_site(best: Proved) -> Iterator[Block]:
    works = best.building.works
    kinds = dict.fromkeys(
        [*(["footing"] * any(work.footing for work in works)), *(work.entry.kind for work in works)]
    )
    yield Heading(_("Sequence on site"))
    yield Bullets([Joined((TECHNIQUES[kind].title, TECHNIQUES[kind].sequence), ". ") for kind in kinds])
    yield Heading(_("What remains to be detailed"))
    left: list[Words] = [Joined((TECHNIQUES[kind].title, TECHNIQUES[kind].to_detail), ". ") for kind in kinds]
    if titles := {c.limit.name: c.limit.title for c in best.assessment.checks if c.verdict == "not_checked"}:
        left.append(
            _(
                "Not checked, for the reasons that “pirca check” gives: {names}.",
                names=Joined(tuple(titles.values()), "; "),
            )
        )
    yield Bullets(left)


def drawings(option: Proved) -> list[list[tuple[Words, Drawing]]]:
    """The plans, then the details."""
    building = option.building
    storeys = sorted({part.storey for work in building.works for part in work.after})
    return [
        [
            (
                _("Storey {storey}: the interventions, by their numbers", storey=storey),
                marked_plan(building, storey),
            )
            for storey in storeys
        ],
        [
            (Joined((title, "(" + ", ".join(map(str, numbers)) + ")"), " "), drawing)
            for title, numbers, drawing in details_of(option.assessment.house)
        ],
    ]


def sheets(result: Retrofitted) -> list[TablesSheet]:
    summary = [
        tables.options_table(
            result, [result.existing, *result.options, *result.stages], _("The options compared")
        )
    ]
    summary += (
        [tables.checks_table(result.existing, result.best), tables.levels_table(result, result.best)]
        if result.best
        else []
    )
    return [
        TablesSheet(_("Summary"), summary, (46, 28, 28)),
        TablesSheet(
            _("Interventions"),
            [tables.works_table(result, option) for option in result.options],
            (6, 32, 12, 10, 80),
        ),
        TablesSheet(
            _("Assumptions"),
            [assumptions_table(_("Assumptions"), result.assumptions, result.units, counted=False)],
            (36, 110, 24),
        ),
    ]
