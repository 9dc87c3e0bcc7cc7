"""Published, recomputed and Pirca's values, side by side."""

import csv
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pirca

ROOT = Path(__file__).parent.parent
Value = float | str | None


@dataclass(frozen=True)
class Case:
    name: str
    published: Value
    recomputed: Value
    pirca: Value


@dataclass(frozen=True)
class Comparison:
    title: str
    cases: Sequence[Case]
    decimals: int = 0  # to which the recomputed values are given
    published_decimals: int | None = None
    note: str = ""

    def agrees(self, value: Value, other: Value, decimals: int | None = None) -> bool:
        """Equal, or the same number to the decimals printed."""
        if isinstance(value, str) or isinstance(other, str) or value is None or other is None:
            return value == other
        return abs(value - other) <= 0.5 * 10 ** -(self.decimals if decimals is None else decimals) + 1e-9

    @property
    def failures(self) -> list[Case]:
        return [case for case in self.cases if not self.agrees(case.recomputed, case.pirca)]


def published(name: str) -> list[dict[str, str]]:
    with (ROOT / "validation" / "published" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


Rows = Sequence[Mapping[str, object]]


@contextmanager
def survey_of(**tables: Rows) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        for name, rows in tables.items():
            with Path(folder, f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, list(rows[0]))
                writer.writeheader()
                writer.writerows(rows)
        yield folder


def run(method: str | Path, **tables: Rows) -> pirca.ScreenResult:
    """Pirca's result for a survey with these tables."""
    with survey_of(**tables) as folder:
        return pirca.screen(folder, method)


def screened(rows: Rows, method: str | Path) -> dict[str, dict[str, Any]]:
    return by_id(run(method, buildings=rows))


def by_id(result: pirca.ScreenResult) -> dict[str, dict[str, Any]]:
    return {row["id"]: row for row in result.results.to_dicts()}
