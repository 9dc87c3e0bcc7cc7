"""What a report of checks opens with: the verdict, what fails, what to test and what was not checked."""

from collections import Counter
from collections.abc import Iterator, Sequence

from pirca.core.checks import Check, Kind, Turning, verdict_of, worst
from pirca.core.messages import Joined, Words, _, ngettext, say
from pirca.core.problems import Problem
from pirca.core.units import UnitSystem
from pirca.report.checks.values import (
    KINDS,
    VERDICTS,
    amount,
    by_name,
    place_of,
    places_of,
    plain,
    ratio_tag,
    ratio_text,
    reason_of,
)
from pirca.report.document import (
    Block,
    Callout,
    Cell,
    Column,
    Heading,
    KeyFigure,
    KeyFigures,
    Number,
    Paragraph,
    Table,
)

_MOST_WARNINGS = 6


def verdict_lines(checks: Sequence[Check]) -> list[Words]:
    counts = Counter(check.verdict for check in checks if check.limit.kind == "strength")
    numbers = {
        "failed": counts["fail"],
        "made": counts["fail"] + counts["pass"],
        "open": counts["not_checked"],
    }
    strength = {
        "fail": _(
            "It does not meet the code: {failed} of {made} checks of strength and stiffness fail.", **numbers
        ),
        "pass": _("It meets the {made} checks of strength and stiffness that could be made.", **numbers),
        "not_checked": _(
            "No verdict: none of {made} checks of strength and stiffness fails, but essential ones could "
            "not be made.",
            **numbers,
        ),
    }[verdict_of(checks, "strength")]
    lines: list[Words] = [strength]
    if failed := len(_failures(checks, "detailing")):
        lines.append(ngettext("{n} check of detailing fails.", "{n} checks of detailing fail.", failed))
    if left := sum(check.verdict == "not_checked" for check in checks):
        lines.append(ngettext("{n} check could not be made.", "{n} checks could not be made.", left))
    return lines


def brief(checks: Sequence[Check]) -> list[Words]:
    """For the terminal."""

    def lines(kind: Kind) -> list[Words]:
        return [
            _(
                "  {title}: {count} (worst {ratio}: {place})",
                title=top.limit.title,
                count=len(group),
                ratio=ratio_text(top),
                place=place_of(top.where),
            )
            for group, top in _ranked(_failures(checks, kind))
        ]

    first, *rest = verdict_lines(checks)
    open_ = by_name(check for check in checks if check.essential and check.verdict == "not_checked")
    rest += (Joined(("  ", group[0].limit.title, ": ", reason_of(group[0]) or ""), "") for group in open_)
    return [first, *lines("strength"), *rest[:1], *lines("detailing"), *rest[1:]]


def findings(checks: Sequence[Check], problems: Sequence[Problem], units: UnitSystem) -> Iterator[Block]:
    yield Heading(_("Verdict"))
    kinds: tuple[Kind, ...] = ("strength", "detailing")
    tags = {kind: VERDICTS[verdict_of(checks, kind)] for kind in kinds}
    left = sum(check.verdict == "not_checked" for check in checks)
    figures = [KeyFigure(tag.text, KINDS[kind], tag.colour) for kind, tag in tags.items()]
    yield KeyFigures([*figures, KeyFigure(str(left), _("Checks not made"), VERDICTS["not_checked"].colour)])
    ratios = _(
        "A ratio is demand over capacity: above 1 the check fails. ∞ means that there is no capacity, or "
        "that a footing lifts or overturns."
    )
    yield Paragraph(Joined((*verdict_lines(checks), ratios), " "))
    yield from (
        Callout(problem.words) for problem in [p for p in problems if p.severity != "note"][:_MOST_WARNINGS]
    )
    yield _failure_table(_("What fails in strength and stiffness"), _failures(checks, "strength"))
    yield _failure_table(_("What fails in detailing"), _failures(checks, "detailing"))
    yield _turning_table(checks, units)
    yield _unchecked_table(checks)


def _failures(checks: Sequence[Check], kind: Kind) -> list[Check]:
    return [check for check in checks if check.verdict == "fail" and check.limit.kind == kind]


def _ranked(checks: Sequence[Check]) -> list[tuple[Sequence[Check], Check]]:
    return sorted(
        ((group, worst(group)) for group in by_name(checks)), key=lambda pair: -(pair[1].ratio or 0)
    )


def _failure_table(caption: Words, failures: Sequence[Check]) -> Table:
    columns = [
        Column(_("Check"), 3.6, is_text=True),
        Column(_("Clause"), 2.2, is_text=True),
        Column(_("Where"), 4.6, is_text=True),
        Column(_("Worst ratio"), 1.3),
    ]
    return Table(
        caption,
        columns,
        [
            [top.limit.title, top.limit.clause, places_of(group), ratio_tag(top)]
            for group, top in _ranked(failures)
        ],
    )


def _turning_table(checks: Sequence[Check], units: UnitSystem) -> Table:
    """For each untested strength: the first check to fail as it falls, and the last of each kind to
    pass as it rises.
    """
    found: dict[tuple[str, str, str], list[tuple[Turning, Check]]] = {}
    for check in checks:
        for turning in check.turnings:
            key = turning.material, turning.symbol, check.limit.name if check.verdict == "fail" else ""
            found.setdefault(key, []).append((turning, check))
    rows: list[list[Cell]] = []
    for (material, symbol, name), pairs in sorted(found.items()):
        turning, check = max(pairs, key=lambda pair: pair[0].value)
        value, failing = (
            amount(turning.value, symbol, units),
            sum(c.limit.name == name and c.verdict == "fail" for c in checks),
        )
        outcome = (
            _("{count} of {failing} failures go at {value}", count=len(pairs), failing=failing, value=value)
            if name
            else _("First new failure below {value}", value=value)
        )
        rows.append(
            [
                f"{material}: {plain(symbol)}",
                amount(turning.used, symbol, units),
                Joined((check.limit.title, place_of(check.where)), ": "),
                outcome,
            ]
        )
    columns = [
        Column(_("Strength"), 2, is_text=True),
        Column(_("Value used"), 2),
        Column(_("Check"), 4.4, is_text=True),
        Column(_("Turning point"), 3.6, is_text=True),
    ]
    note = _(
        "Test these strengths first. Each was varied alone, from 0.4 to 2.5 times, with the forces "
        "unchanged. Run the check again with the tested value, which may also change R."
    )
    return Table(_("Verdicts that rest on an untested strength"), columns, rows, note)


def _unchecked_table(checks: Sequence[Check]) -> Table:
    groups: dict[tuple[str, str], list[Check]] = {}
    for check in checks:
        if reason := reason_of(check):
            groups.setdefault((check.limit.name, say(reason, "en")), []).append(check)
    columns = [
        Column(_("Check"), 3, is_text=True),
        Column(_("Count"), 1.2),
        Column(_("Where"), 3.2, is_text=True),
        Column(_("Why"), 5, is_text=True),
    ]
    rows: list[list[Cell]] = [
        [group[0].limit.title, Number(len(group)), places_of(group, 4), reason_of(group[0])]
        for group in groups.values()
    ]
    return Table(_("What could not be checked"), columns, rows)
