"""The tables that describe a CENEPRED tree: weights, matrices, level limits and the matrices of risk."""

from collections.abc import Iterator, Mapping, Sequence

from pirca.core.messages import Joined, Words, _
from pirca.report.colours import UNKNOWN, official_levels
from pirca.report.document import Cell, Column, Number, Table, Tag
from pirca.screening.cenepred.assessment import ACCEPTABILITY, CONTROL, PRIORITIES, risk_matrix
from pirca.screening.cenepred.method import LEVELS, RANKS, CenepredMethod
from pirca.screening.cenepred.weighting import Weighting

_SYMBOLS = {"vulnerability": "V", "hazard": "P", "risk": "R"}


def outcome_names() -> dict[str, Words]:
    return {"vulnerability": _("Vulnerability"), "hazard": _("Hazard"), "risk": _("Risk")}


def level_tags(outcome: str) -> dict[str | None, Tag]:
    """In Spanish, vulnerability is feminine, and hazard and risk are masculine."""
    labels = (_("Low"), _("Medium"), _("High"), _("Very high"))
    if outcome != "vulnerability":
        labels = (_("Low level"), _("Medium level"), _("High level"), _("Very high level"))
    tags: dict[str | None, Tag] = {
        key: Tag(*pair) for key, pair in zip(LEVELS, zip(labels, official_levels(), strict=True), strict=True)
    }
    return tags | {None: Tag(_("Undetermined"), UNKNOWN)}


def control_labels() -> dict[str, Tag]:
    labels = (_("Acceptable"), _("Tolerable"), _("Unacceptable"), _("Inadmissible"))
    return {
        key: Tag(*pair)
        for key, pair in zip(ACCEPTABILITY, zip(labels, official_levels(), strict=True), strict=True)
    }


def weight_tables(method: CenepredMethod, *keys: str) -> Iterator[Table]:
    """For these nodes and all under them: each group's weights, then the descriptors."""
    for key in method.below(*keys):
        group = method.spec.groups.get(key)
        if group and len(group.parts) > 1:
            yield group_table(method, key)
    leaves = method.leaves(*keys)
    sharing: dict[int, list[str]] = {}
    for key in leaves:
        sharing.setdefault(id(method.weightings[key]), []).append(key)
    for same in sharing.values():
        weighting = method.weightings[same[0]]
        ranks = [_("Rank {rank}", rank=rank) for rank in range(1, RANKS + 1)]
        subject = method.label(same[0]) if len(same) == 1 else _("the parameters of the next table")
        if weighting.priorities:
            yield _weights(_("Weights of the descriptors: {subject}", subject=subject), ranks, weighting)
        columns = [Column(_("Parameter"), 1.3, is_text=True)]
        columns += [
            Column(Joined((rank, f"({weight:.3f})"), " "))
            for rank, weight in zip(ranks, weighting.weights, strict=True)
        ]
        rows: list[list[Cell]] = [
            [method.label(key), *(d.label for d in method.spec.parameters[key].descriptors)] for key in same
        ]
        yield Table(
            _("Descriptors and their weights: {subject}", subject=[method.label(key) for key in keys]),
            columns,
            rows,
        )


def group_table(method: CenepredMethod, key: str) -> Table:
    group = method.spec.groups[key]
    names = [method.label(part) for part in group.parts]
    if group.combine == "weighted":
        return _weights(_("Weights: {subject}", subject=group.label), names, method.weightings[key])
    how = _("Added") if group.combine == "sum" else _("Multiplied")
    return Table(
        group.label,
        [Column(_("Part"), 4, is_text=True), Column(_("Combined"))],
        [[name, how] for name in names],
    )


def limits_table(method: CenepredMethod, outcome: str, typical: Mapping[str, Mapping[str, int]]) -> Table:
    """With what is typical of each level among the lots assessed."""
    limits, decimals = method.limits(outcome), 4 if outcome == "risk" else 3
    rows: list[list[Cell]] = []
    for i, level in reversed(list(enumerate(LEVELS))):
        upper = method.spec.upper_limit_inclusive
        signs = "<" if upper and i else "≤", "≤" if upper or i == len(LEVELS) - 1 else "<"
        span = (
            f"{limits[i]:.{decimals}f} {signs[0]} {_SYMBOLS[outcome]} {signs[1]} {limits[i + 1]:.{decimals}f}"
        )
        found = tuple(
            _(
                "{symbol}: {meaning}",
                symbol=method.label(key),
                meaning=method.spec.parameters[key].descriptors[rank - 1].label,
            )
            for key, rank in typical.get(level, {}).items()
        )
        rows.append(
            [level_tags(outcome)[level], span, *([Joined(found, ". ") if found else None] if typical else [])]
        )
    columns = [
        Column(_("Level"), 1.3),
        Column(_("Range"), 2.2),
        Column(_("Commonest descriptors in the lots of this level"), 7, is_text=True),
    ]
    return Table(_("Levels: {outcome}", outcome=outcome_names()[outcome]), columns[: len(rows[0])], rows)


def risk_matrix_table(method: CenepredMethod) -> Table:
    hazard, vulnerability, risk = (
        list(level_tags(name).values()) for name in ("hazard", "vulnerability", "risk")
    )
    columns = [Column(_("Hazard ↓  Vulnerability →"), 1.4)]
    columns += [
        Column(Joined((tag.text, f"{limit:.3f}"), " "))
        for tag, limit in zip(vulnerability, method.limits("vulnerability")[1:], strict=False)
    ]
    rows: list[list[Cell]] = [
        [
            Joined((tag.text, f"{limit:.3f}"), " "),
            *(
                Tag(Joined((f"{value:.3f}", risk[level].text), " "), risk[level].colour)
                for value, level in cells
            ),
        ]
        for tag, limit, cells in zip(hazard, method.limits("hazard")[1:], risk_matrix(method), strict=False)
    ]
    note = _("Each cell is the worst that its two levels can reach. A lot is classed by its own P · V.")
    return Table(_("Risk matrix"), columns, rows[::-1], note)


def control_table() -> Table:
    labels = list(control_labels().values())
    columns = [Column(_("Consequences ↓  Frequency →"), 1.4), *(Column(str(level)) for level in range(1, 5))]
    rows: list[list[Cell]] = [
        [
            str(consequences),
            *(
                Tag(Joined((labels[level].text, f"({PRIORITIES[level]})"), " "), labels[level].colour)
                for level in levels
            ),
        ]
        for consequences, levels in enumerate(CONTROL, 1)
    ]
    return Table(_("Acceptability of the risk, and priority of intervention"), columns, rows[::-1])


def _weights(caption: Words, names: Sequence[Words], weighting: Weighting) -> Table:
    found = weighting.priorities
    judgements = [[str(cell) for cell in row] for row in found.matrix] if found else [[] for _name in names]
    numbers = [f"({i})" for i in range(1, len(names) + 1)] if found else []
    rows: list[list[Cell]] = [
        [Joined((*numbers[i : i + 1], name), " "), *cells, Number(weight, 3)]
        for i, (name, cells, weight) in enumerate(
            zip(names, judgements, (found or weighting).weights, strict=True)
        )
    ]
    columns = [
        Column(_("Part"), 5, is_text=True),
        *map(Column, numbers),
        Column(_("Priority vector") if found else _("Weight"), 2),
    ]
    note: Words = (
        _("Typed weights, with no comparison matrix.")
        if weighting.is_given
        else _("Equal weights, since none were given.")
    )
    if found and found.cr is not None:
        note = _(
            "λmax = {lambda_max:.3f}; CI = {ci:.3f}; random index RI = {random_index:.3f}; CR = CI / RI = "
            "{cr:.3f}, under the limit of {limit:.2f}.",
            **vars(found),
        )
    elif found:
        note = _("Consistency is not defined for two items.")
    return Table(caption, columns, rows, note)
