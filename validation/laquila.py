"""Predicted against observed damage in L'Aquila, 2009. Nothing is fitted.

Run: python -m validation.laquila BUILDINGS.csv, and then python -m validation.verify
The table is not in this project. It needs building_id, municipality_code, building_class (A-L, C1-MH),
sa03_g and damage_grade, as in the data of github.com/bodlukas/BayesFrag.
"""

import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import polars as pl

import pirca

SECTION = Path(__file__).with_suffix(".md")
SA_OVER_PGA = 2.5
CLASSES = {"A": "EMS-A", "B": "EMS-B", "C1": "EMS-C"}
BAND_LIMITS = (0.05, 0.1, 0.2, 0.3)
MODELS = ("macroseismic", "yepez", "guagenti-petrini")
RELATIONS = (
    "guagenti-petrini",
    "lagomarsino-giovinazzi",
    "murphy-obrien",
    "faenza-michelini",
    "worden",
    "wald",
)
UNINSPECTED = (66006, 66067, 66084, 66099)
_INTRODUCTION = """\
## Observed damage: L'Aquila 2009

Written by `python -m validation.laquila`, on {count:,} masonry buildings inspected for Italy's Civil
Protection Department (Da.D.O., Dolce et al. 2019), as prepared by Bodenmann, Baker and Stojadinovic (2023).
Nothing was fitted.

Assumed: PGA = Sa(0.3 s) / 2.5; classes A, B and C1 are EMS-98's A, B and C, which is Iv = 50, 25 and 0 %;
and Pirca's defaults. The shaking is an estimate, not a record. These are Italian stone and brick buildings,
like those on which the models were calibrated, so agreement here says little about Andean confined masonry,
and nothing about the index.
"""


def predicted(buildings: pl.DataFrame, model: str, relation: str) -> pl.DataFrame:
    """The buildings with the mean of their predicted grades, and the probabilities of D3 or worse
    and of D5.
    """
    with tempfile.TemporaryDirectory() as folder:
        survey = Path(folder, "buildings.csv")
        buildings.select("id", "typology", "pga_g").write_csv(survey)
        results = pirca.scenario(survey, shaking=survey, models=model, relation=relation).results
    if results.height != buildings.height:
        sys.exit("Some buildings have no result.")
    mean = pl.sum_horizontal(grade * pl.col(f"p_d{grade}") for grade in range(6))
    return buildings.join(
        results.select("id", mean=mean, heavy=pl.sum_horizontal("^p_d[345]$"), collapse="p_d5"), "id"
    )


def table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> Iterator[str]:
    header = list(header)
    return (f"| {' | '.join(cells)} |" for cells in [header, ["---"] * len(header), *rows])


def shown(rows: pl.DataFrame) -> str:
    return (
        f"{rows['mean'].mean():.2f} / {100 * rows['heavy'].mean():.0f} / {100 * rows['collapse'].mean():.0f}"
    )


def by_cell(observed: pl.DataFrame, runs: dict[str, pl.DataFrame]) -> Iterator[list[str]]:
    names = [
        f"< {BAND_LIMITS[0]}",
        *map("{}–{}".format, BAND_LIMITS, BAND_LIMITS[1:]),
        f"≥ {BAND_LIMITS[-1]}",
    ]
    for name, band, count in observed.group_by("class", "band").len().sort("class", "band").rows():
        cells = (
            shown(rows.filter(pl.col("class") == name, band=band)) for rows in (observed, *runs.values())
        )
        yield [name, names[band], f"{count:,}", *cells]


def errors(rows: pl.DataFrame) -> list[str]:
    """Of the mean grade, over the cells of class and band, each weighted by its buildings."""
    error = (pl.col("mean") - pl.col("damage_grade")).mean().over("class", "band")
    bias, size = rows.select(bias=error.mean(), size=error.abs().mean()).row(0)
    return [f"{bias:+.2f}", f"{size:.2f}"]


def reading(observed: pl.DataFrame, default: pl.DataFrame) -> Iterator[str]:
    weak = pl.col("pga_g") < BAND_LIMITS[1]
    for title, rows in [("All buildings", True), ("Below 0.1 g", weak), ("From 0.1 g", ~weak)]:
        seen, found = observed.filter(rows), default.filter(rows)
        yield (
            f"- {title}: the default model gives a mean grade of {found['mean'].mean():.2f} against "
            f"{seen['mean'].mean():.2f} observed, and {found['collapse'].mean():.1%} of collapses against "
            f"{seen['collapse'].mean():.1%}."
        )


def section(path: Path) -> str:
    grade, pga = pl.col("damage_grade"), pl.col("sa03_g") / SA_OVER_PGA
    name = pl.col("building_class").str.extract("^([^-]+)")
    buildings = pl.read_csv(path).with_columns(
        name.alias("class"),
        id=pl.col("building_id").cast(pl.String),
        typology=name.replace_strict(CLASSES),
        pga_g=pga.round(5),
        band=pl.sum_horizontal(pga >= limit for limit in BAND_LIMITS),
    )
    observed = buildings.with_columns(mean=grade, heavy=grade >= 3, collapse=grade == 5)
    cases = [(model, RELATIONS[0]) for model in MODELS] + [
        (MODELS[0], relation) for relation in RELATIONS[1:]
    ]
    runs = {case: predicted(buildings, *case) for case in cases}
    inspected = ~pl.col("municipality_code").is_in(UNINSPECTED)
    lines = [
        _INTRODUCTION.format(count=buildings.height),
        *reading(observed, runs[MODELS[0], RELATIONS[0]]),
        "\nEach cell is the mean grade / per cent at D3 or worse / per cent at D5.\n",
        *table(
            ["Class", "PGA (g)", "Buildings", "Observed", *(f"`{model}`" for model in MODELS)],
            by_cell(observed, {model: runs[model, RELATIONS[0]] for model in MODELS}),
        ),
        "\nPredicted minus observed mean grade, over those cells, weighted by their buildings. The last two "
        "columns leave",
        "out four municipalities that hold only grade 0, and were probably not inspected.\n",
        *table(
            ["Model", "Relation", "Bias", "Mean error", "Bias, inspected", "Mean error, inspected"],
            (
                [
                    f"`{model}`",
                    f"`{relation}`" if model == MODELS[0] else "–",
                    *errors(rows),
                    *errors(rows.filter(inspected)),
                ]
                for (model, relation), rows in runs.items()
            ),
        ),
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    SECTION.write_text(section(Path(sys.argv[1])), encoding="utf-8", newline="\n")
