"""Writes docs/verification.md. Run: python -m validation.verify"""

import sys
from collections.abc import Iterator, Sequence

from validation import (
    damage_studies,
    index_studies,
    laquila,
    linear_cases,
    pushover_cases,
    retrofit_cases,
    sacsamarca,
    socabaya_house,
    standards,
)
from validation.comparison import ROOT, Comparison, Value

PAGE = ROOT / "docs" / "verification.md"
_MODULES = (
    index_studies,
    sacsamarca,
    standards,
    damage_studies,
    linear_cases,
    socabaya_house,
    pushover_cases,
    retrofit_cases,
)
STUDIES = [study for module in _MODULES for study in module.STUDIES]
_INTRODUCTION = """\
# Verification

Written by `python -m validation.verify`; the tests fail if this page is out of date.

*Published* is what a study prints. *Recomputed* is what its own inputs give, worked out independently of
Pirca; where the two differ, the study has a slip or used another scale. Numbers agree when they are equal
to the decimals printed. The figures and their credits are in
[validation/published](../validation/published/README.md).

This shows that Pirca computes each method as defined. It does not show that an index predicts damage:
only the damage models are [compared with an earthquake](#observed-damage-laquila-2009), and the pushover
[with OpenSees and laboratory tests](#pushover). The studies publish classes but few observations,
 so the other class rules are tested only against their stated limits.
"""


def comparisons() -> list[Comparison]:
    return [comparison for study in STUDIES for comparison in study()]


def page(found: Sequence[Comparison]) -> str:
    lines = [
        _INTRODUCTION,
        "| Quantity | Pirca = recomputed | Pirca = published | Why the published values differ |",
        "|---|---|---|---|",
    ]
    lines += map(_summary, found)
    lines += [
        "",
        *(
            path.read_text(encoding="utf-8")
            for path in (
                laquila.SECTION,
                *(ROOT / "validation" / name for name in ("pushover.md", "quick_model.md")),
            )
        ),
        "## Case by case",
    ]
    return "\n".join([*lines, *(line for comparison in found for line in _details(comparison))]) + "\n"


def _summary(comparison: Comparison) -> str:
    cases = comparison.cases
    printed = [
        comparison.agrees(c.published, c.pirca, comparison.published_decimals)
        for c in cases
        if c.published is not None
    ]
    against_published = f"{sum(printed)} of {len(printed)}" if printed else "–"
    against_recomputed = f"{len(cases) - len(comparison.failures)} of {len(cases)}"
    return f"| {comparison.title} | {against_recomputed} | {against_published} | {comparison.note} |"


def _details(comparison: Comparison) -> Iterator[str]:
    def shown(value: Value, decimals: int | None = None) -> str:
        if value is None or isinstance(value, str):
            return value or "–"
        return f"{value:.{comparison.decimals if decimals is None else decimals}f}"

    yield f"\n<details><summary>{comparison.title.replace('`', '')}</summary>\n"
    yield "| Case | Published | Recomputed | Pirca |\n|---|---|---|---|"
    for case in comparison.cases:
        values = (
            shown(case.published, comparison.published_decimals),
            shown(case.recomputed),
            shown(case.pirca),
        )
        yield f"| {case.name} | {' | '.join(values)} |"
    yield "\n</details>"


if __name__ == "__main__":
    found = comparisons()
    PAGE.write_text(page(found), encoding="utf-8", newline="\n")
    sys.exit(any(comparison.failures for comparison in found))
