"""The method and its scale, as a thesis needs them stated."""

from collections.abc import Iterator

from pirca.core.messages import Words, _
from pirca.core.units import UnitSystem
from pirca.report.document import Block, Cell, Column, Number, Paragraph, Table
from pirca.report.screening.labels import band_tags, for_method, grade_tags, plain_symbol
from pirca.screening.index.explanation import explain, formulas, index_formulas
from pirca.screening.index.method import IndexMethod
from pirca.screening.index.scoring import IndexResult
from pirca.survey.vocabulary import GRADES


def method_section(result: IndexResult, units: UnitSystem, several: bool) -> Iterator[Block]:
    method = result.method
    yield Paragraph(
        _(
            "Each of {count} parameters gets a class, A being the best. Its points P are the score K of "
            "that class times the weight W. The index is their sum, from 0 to {maximum:g}, and is also "
            "given as a percentage.",
            count=len(method.parameters),
            maximum=method.maximum,
        )
    )
    example = result.table["index"].arg_max()
    steps = [] if example is None else next(explain(result, [example], units)).index_steps
    if steps and example is not None:
        yield Paragraph(_("For example, for building {id}:", id=result.table["id"][example]))
    yield from steps or index_formulas(method)
    yield _scale(method)
    yield _bands(method, several)
    if used := formulas(result):
        yield Paragraph(
            _(
                "Classes follow from the observations by the rules in the annex, with the formulas below. "
                "Where a typed class and the observations disagree, the worse is used and the case is "
                "reported."
            )
        )
        yield from (step for step, _fields in used)
        symbols = {field.name: field for _step, fields in used for field in fields}
        defined = {step.symbol for step, _fields in used}
        legend = [
            _("{symbol}: {meaning}", symbol=plain_symbol(f.symbol), meaning=f.label)
            for f in symbols.values()
            if f.symbol not in defined
        ]
        yield Paragraph(_("Symbols. {legend}.", legend=legend))


def rules_table(method: IndexMethod, several: bool) -> Table:
    columns = [
        Column(_("Parameter"), 3, is_text=True),
        Column(_("Class"), 0.7),
        Column(_("When it applies"), 8, is_text=True),
    ]
    rows: list[list[Cell]] = [
        [method.title_of(key) if rank == 0 else "", grade_tags()[GRADES[rank]], parameter.meaning(rank)]
        for key, parameter in method.parameters.items()
        for rank in range(len(parameter.scores) if parameter.rules else 0)
    ]
    note = _("Where conditions of several classes hold, the worst governs.")
    return Table(for_method(_("Rules for each class"), method, several), columns, rows, note)


def _scale(method: IndexMethod) -> Table:
    grades = GRADES[: max(len(parameter.scores) for parameter in method.parameters.values())]
    columns = [
        Column(_("Parameter"), 6, is_text=True),
        *(Column(f"K ({grade})") for grade in grades),
        Column(_("Weight W"), 1.3),
    ]
    rows: list[list[Cell]] = [
        [
            method.title_of(key),
            *(Number(score, 0 if score.is_integer() else 2) for score in parameter.scores),
            *[None] * (len(grades) - len(parameter.scores)),
            Number(parameter.weight, 2),
        ]
        for key, parameter in method.parameters.items()
    ]
    return Table(_("Scores and weights of the scale “{name}”", name=method.name), columns, rows)


def _bands(method: IndexMethod, several: bool) -> Table:
    name, unit = ("Iv", "") if method.spec.bands_in == "points" else ("Ivn", " %")
    has_actions = any(band.action for band in method.spec.bands)
    rows: list[list[Cell]] = []
    start = ""
    for band in method.spec.bands:
        end = "" if band.limit is None else f" {'≤' if band.below is None else '<'} {band.limit:g}{unit}"
        action: list[Words | None] = [band.action] if has_actions else []
        rows.append([band_tags(method)[band.key], start + name + end, *action])
        start = f"{band.limit or 0:g}{unit} {'<' if band.below is None else '≤'} "
    columns = [
        Column(_("Vulnerability")),
        Column(_("Index")),
        Column(_("Recommended action"), 1.5, is_text=True),
    ]
    return Table(for_method(_("Vulnerability bands"), method, several), columns[: len(rows[0])], rows)
