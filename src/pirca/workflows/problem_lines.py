"""Problems as the command line and the library show them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import Joined, Text, Words, _, ngettext
from pirca.core.problems import Problem, problem_table

_SHOWN = 10


class NothingAssessedError(InputError):
    """Every row was rejected."""

    def __init__(self, problems: Sequence[Problem], lead: Words | None = None) -> None:
        self.lead = lead or _("No building could be assessed.")
        lines = self.lead, _first_lines(problems)
        super().__init__(_("{fault}", fault=Joined(lines, "\n")))
        self.found, self.problems = problems, errors_and_warnings(problems)


def errors_and_warnings(problems: Sequence[Problem]) -> pl.DataFrame:
    return problem_table((problem for problem in problems if problem.severity != "note"), "en").drop("detail")


def notes(problems: Sequence[Problem]) -> list[dict[str, Any]]:
    return problem_table((p for p in problems if p.severity == "note"), "en").drop("detail").to_dicts()


def row_line(read: int, assessed: int) -> Words:
    return _(
        "Rows read: {read}. Assessed: {assessed}. Rejected: {rejected}.",
        read=read,
        assessed=assessed,
        rejected=read - assessed,
    )


def problem_lines(problems: Sequence[Problem]) -> list[Words]:
    count = sum(problem.rows.height for problem in problems if problem.severity != "note")
    return [ngettext("{n} problem:", "{n} problems:", count), _first_lines(problems)] if count else []


def _first_lines(problems: Sequence[Problem]) -> Words:
    found = [problem for problem in problems if problem.severity != "note"]
    first = [replace(problem, rows=problem.rows.head(_SHOWN)) for problem in found]
    english, spanish = (problem_table(first, lang)["message"].head(_SHOWN) for lang in ("en", "es"))
    lines: list[Words] = [Text(f"  {en}", f"  {es}") for en, es in zip(english, spanish, strict=True)]
    more = sum(problem.rows.height for problem in found) - len(lines)
    return Joined((*lines, _("  … and {count} more.", count=more)) if more else tuple(lines), "\n")
