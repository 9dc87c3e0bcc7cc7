"""Each parameter's rank, from a typed rank, a label, a raw value or the survey's other columns."""

import re

import polars as pl

from pirca.core.expressions import Scope
from pirca.core.fields import Field, Table
from pirca.core.messages import Joined, _
from pirca.core.problems import Problem
from pirca.core.spelling import NO_ANSWER, fold
from pirca.screening.cenepred.method import RANKS, CenepredMethod, answer_column, condition, raw_column
from pirca.survey.model import column_or_null, look_up

TYPED, WORST_RANK, BEST_RANK = "typed:", "worst_rank:", "best_rank:"  # rank 1 is the worst
_NUMBER = re.compile(r"(\d{1,9}(?:[.,]\d+)?)\s*(.*)")
_TWO_READINGS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_SIGNS = {"<=": " le ", "≤": " le ", ">=": " ge ", "≥": " ge ", "<": " lt ", ">": " gt "}


def read_answers(table: Table, method: CenepredMethod) -> tuple[pl.DataFrame, list[Problem]]:
    """The buildings with each TYPED rank, and with raw values moved to their own columns."""
    frame, problems = table.frame, []
    for key in method.leaves(*method.roots):
        parameter = method.spec.parameters[key]
        name, raw_name = answer_column(key, parameter), raw_column(key, parameter)
        if name not in frame.columns:
            continue
        raw = method.fields[raw_name] if raw_name and name == key else None
        texts = [
            text for text in frame[name].drop_nulls().unique() if descriptor_words(text) not in NO_ANSWER
        ]
        ranks, values = _meanings(texts, method.fields[name], raw)
        either = [text for text in ranks if text in values and _is_bare(text)]
        is_mixed = any(text not in ranks and _is_bare(text) for text in values)
        values = {text: value for text, value in values.items() if text not in ranks}
        answer, unknown = pl.col(name), [text for text in texts if text not in ranks and text not in values]
        listed = Joined(
            tuple(Joined((rank, c.label), " ") for rank, c in method.fields[name].choices.items()), "; "
        )
        message = _(
            "“{value}” is not a descriptor here. Write its rank or its label: {descriptors}.",
            descriptors=listed,
        )
        problems += table.problem("error", message, name, frame.filter(answer.is_in(unknown)), value=answer)
        if raw and either and is_mixed:
            message = _(
                "“{value}” could be a rank or a measured value, as this column has other numbers. Write "
                "“rank {value}”, or put the measured values under “{name}”.",
                name=raw.heading,
            )
            problems += table.problem(
                "error", message, name, frame.filter(answer.is_in(either)), value=answer
            )
        elif raw and either:
            message = _(
                "Numbers from 1 to 5 in this column were read as ranks. Put measured values under “{name}”.",
                name=raw.heading,
            )
            problems += table.problem("warning", message, name, frame.filter(answer.is_in(either)).head(1))
        frame = frame.with_columns(look_up(answer, ranks).cast(pl.Int32).alias(TYPED + key))
        if raw and values:
            frame = frame.with_columns(
                pl.coalesce(column_or_null(frame, raw.name), look_up(answer, values)).alias(raw.name)
            )
    return frame, problems


def rank_range(key: str, method: CenepredMethod, working: pl.DataFrame, scope: Scope) -> list[pl.Expr]:
    """WORST_RANK and BEST_RANK. A typed rank stands unless the other columns show a worse one."""
    parameter = method.spec.parameters[key]
    formulas = [condition(key, parameter, descriptor) for descriptor in parameter.descriptors]
    # Where the last descriptor has no condition it takes what the others leave; else that stays unknown.
    is_ladder = formulas[-1] is None and any(formulas)
    worst, best = pl.lit(RANKS if is_ladder else 1), pl.lit(RANKS)
    for rank, formula in reversed(list(enumerate(formulas, 1))):
        if formula:
            holds = scope.condition(formula)
            holds = pl.repeat(None, pl.len(), dtype=pl.Boolean) if holds is None else holds
            best = pl.when(holds).then(rank).otherwise(best)
            worst = (
                pl.when(holds).then(rank).when(~holds).then(worst).otherwise(pl.min_horizontal(worst, rank))
            )
    typed = column_or_null(working, TYPED + key, pl.Int32)
    stands = typed <= best
    worst, best = (pl.when(stands).then(typed).otherwise(end) for end in (worst, best))
    if parameter.fallback:
        is_open = (worst == 1) & (best == RANKS)
        others = rank_range(parameter.fallback, method, working, scope)
        worst, best = (
            pl.when(is_open).then(other).otherwise(end)
            for other, end in zip(others, (worst, best), strict=True)
        )
    return [worst.cast(pl.Int32).alias(WORST_RANK + key), best.cast(pl.Int32).alias(BEST_RANK + key)]


def descriptor_words(text: str) -> str:
    """Folded, but "> 5" is not "< 5"."""
    for sign, word in _SIGNS.items():
        text = text.replace(sign, word)
    return fold(text)


def _is_bare(text: str) -> bool:
    return text[-1].isdigit()


def _meanings(texts: list[str], answer: Field, raw: Field | None) -> tuple[dict[str, int], dict[str, float]]:
    """Which texts can be ranks, and which raw values. A number from 1 to 5 can be both."""
    known: dict[str, int] = {}
    for rank, choice in answer.choices.items():
        labels = [choice.label.en, choice.label.es, *choice.aliases]
        labels += [label.partition(":")[0] for label in labels]
        known |= dict.fromkeys(
            map(
                descriptor_words,
                [*labels, *(f"{rank} {label}" for label in labels), f"rank {rank}", f"rango {rank}"],
            ),
            int(rank),
        )
    ranks = {text: known[descriptor_words(text)] for text in texts if descriptor_words(text) in known}
    headings = (
        f"{raw.name} {raw.heading.en} {raw.heading.es} {answer.label.en} {answer.label.es}" if raw else ""
    )
    units = set(fold(f"{headings} ano year piso g").split())
    numbers = {
        text: (float(found[1].replace(",", ".")), fold(found[2]))
        for text in texts
        if text not in ranks and (found := _NUMBER.fullmatch(text)) and not _TWO_READINGS.fullmatch(found[1])
    }
    bare = {text: number for text, (number, unit) in numbers.items() if _is_bare(text) and not unit}
    ranks |= {text: int(number) for text, number in bare.items() if number in range(1, RANKS + 1)}
    low, high = (raw and raw.limits) or (1, 0)
    scale = raw.unit.in_si if raw and raw.unit else 1
    return ranks, {
        text: number * scale
        for text, (number, unit) in numbers.items()
        if (not unit or unit in units) and low <= number <= high
    }
