"""The codes' long tables.

e030_zones: Annex II of E.030-2026, by province.
nsr10_capitals: tables A.2.3-2, A.10.3-2 and A.12.2-2 of NSR-10, from one public transcription.
bogota_microzones: Decree 523 of 2010, from two that agree.
steel_sections: European rolled sections and square tubes, by their usual sizes. Unconfirmed.
"""

import csv
from functools import cache
from pathlib import Path


@cache
def rows_of(table: str) -> list[dict[str, str]]:
    with Path(__file__).with_name(f"{table}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
