"""The governing check of each kind, step by step."""

from collections.abc import Iterator, Sequence

from pirca.codes.symbols import SYMBOLS, shown
from pirca.core.checks import Check, worst
from pirca.core.formulas import Step
from pirca.core.messages import Joined, _
from pirca.core.units import GRAVITY, UnitSystem
from pirca.core.working import Worked
from pirca.report.checks.values import VERDICTS, amount, by_name, place_of, plain, ratio_tag, ratio_text
from pirca.report.document import Block, Cell, Column, Heading, Number, Paragraph, Table

# Powers of force and of length.
_POWERS = {
    "number": (0, 0),
    "length": (0, 1),
    "area": (0, 2),
    "force": (1, 0),
    "moment": (1, 1),
    "stress": (1, -2),
    "unit_weight": (1, -3),
}
_BASES = {"tf": (GRAVITY, 0.01), "kN": (1, 0.001)}
_NAMES = {
    "tf": ("", "cm", "cm²", "kgf", "kgf·cm", "kgf/cm²", "kgf/cm³"),
    "kN": ("", "mm", "mm²", "N", "N·mm", "MPa", "N/mm³"),
}


def governing(checks: Sequence[Check]) -> list[tuple[Sequence[Check], Check]]:
    made = by_name(check for check in checks if check.verdict != "not_checked")
    return sorted(
        ((group, worst(group)) for group in made),
        key=lambda pair: (
            pair[1].verdict != "fail",
            pair[1].limit.kind == "detailing",
            -(pair[1].ratio or 0),
        ),
    )


def summary_table(checks: Sequence[Check], units: UnitSystem) -> Table:
    columns = [
        Column(_("Check"), 3.8, is_text=True),
        Column(_("Made"), 1.4),
        Column(_("Failed"), 1.1),
        Column(_("Governing"), 2.4, is_text=True),
        Column(_("Demand"), 2),
        Column(_("Capacity"), 2),
        Column(_("Ratio"), 1.2),
    ]
    rows: list[list[Cell]] = [
        [
            top.limit.title,
            Number(len(group)),
            Number(sum(check.verdict == "fail" for check in group)),
            place_of(top.where),
            *(amount(value, top.limit.demand, units) for value in (top.demand, top.capacity)),
            ratio_tag(top),
        ]
        for group, top in governing(checks)
    ]
    return Table(_("Every kind of check that was made"), columns, rows, _("The workbook has each one."))


def workings(checks: Sequence[Check], units: UnitSystem) -> Iterator[Block]:
    yield Heading(_("Working of the governing checks"))
    yield summary_table(checks, units)
    yield Paragraph(
        _(
            "Values are put into the formulas in {force} and {length}.",
            force=_NAMES[units][3],
            length=_NAMES[units][1],
        )
    )
    used: set[str] = set()
    for _group, check in governing(checks):
        limit = check.limit
        steps = check.working.steps(limit.demand, limit.capacity) if check.working else []
        used |= {
            limit.demand,
            limit.capacity,
            *(name for step in steps for name in (step.symbol, *step.values)),
        }
        yield Heading(Joined((limit.title, place_of(check.where)), ": "), 2)
        yield Paragraph(
            _(
                "{clause}. {demand} = {asked} against {capacity} = {offered}. Ratio {ratio}. {verdict}.",
                clause=limit.clause,
                demand=plain(limit.demand),
                asked=amount(check.demand, limit.demand, units),
                capacity=plain(limit.capacity),
                offered=amount(check.capacity, limit.demand, units),
                ratio=ratio_text(check),
                verdict=VERDICTS[check.verdict].text,
            )
        )
        yield from (_step(step, units) for step in steps)
    yield Heading(_("Symbols"), 2)
    cells: list[Cell] = [
        cell
        for name in sorted(used, key=lambda name: plain(name).lower())
        for cell in (plain(name), SYMBOLS[name][1])
    ]
    pair = [Column(_("Symbol"), 1.1), Column(_("Meaning"), 4, is_text=True)]
    yield Table(None, pair * 2, [[*cells, "", ""][i : i + 4] for i in range(0, len(cells), 4)])


def _step(worked: Worked, units: UnitSystem) -> Step:
    def converted(name: str, value: float) -> float:
        (force, length), (of_force, of_length) = _BASES[units], _POWERS[SYMBOLS[name][0]]
        return float(value / (force**of_force * length**of_length))

    dimension, label = SYMBOLS[worked.symbol]
    return Step(
        label,
        shown(worked.symbol),
        worked.formula,
        {name: shown(name) for name in worked.values},
        {name: converted(name, value) for name, value in worked.values.items()},
        converted(worked.symbol, worked.result),
        _NAMES[units][list(_POWERS).index(dimension)],
    )
