"""A scenario's buildings and its leading model, as the exposure and fragility that OpenQuake reads."""

from functools import partial

import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.problems import ROW
from pirca.files.nrml import nrml_name, write_exposure, write_fragility
from pirca.files.outputs import Writer
from pirca.risk.fragility import Curves, FragilitySet
from pirca.risk.profiles import as_fragility
from pirca.risk.scenario import Scenario
from pirca.survey.places import Places


def openquake_writers(scenario: Scenario, places: Places, currency: str) -> dict[str, Writer]:
    setup, lead = scenario.setup, scenario.lead
    shaking = next(shaking for shaking in setup.shakings if scenario.total(shaking, lead))
    # The houses of a row block have no parameter: their block stands for them.
    results = scenario.results_under(shaking, lead).drop_nulls("_parameter")
    rows = results.select(
        ROW, "id", "model", "_count", "_value", "_occupants", pl.col("_parameter").round(3)
    ).collect()
    rows = rows.join(places.frame.select(ROW, "lon", "lat", "block"), ROW, maintain_order="left")
    if (rows := rows.drop_nulls("lon")).is_empty():
        raise InputError(
            _("No building has a place, so there is no map to export. Add coordinates, or give --lots.")
        )
    curves: dict[str, Curves] = {}
    classes = []
    for model in dict.fromkeys([lead, setup.fallback]):
        found = rows.filter(model=model.name).select("model", "_parameter").unique().sort("_parameter")
        if found.height:
            curves |= as_fragility(scenario, model, found["_parameter"].to_numpy())
            names = [nrml_name(model.class_name(parameter)) for parameter in found["_parameter"]]
            classes.append(found.with_columns(taxonomy=pl.Series(names)))
    assets = _assets(rows.join(pl.concat(classes), ["model", "_parameter"], maintain_order="left"))
    return {
        "openquake/exposure.xml": partial(write_exposure, "exposure.csv", assets.columns, currency),
        "openquake/exposure.csv": assets.write_csv,
        "openquake/fragility.xml": partial(write_fragility, FragilitySet("", lead.states[1:], None, curves)),
    }


def _assets(rows: pl.DataFrame) -> pl.DataFrame:
    """OpenQuake takes only plain ids and no blanks. An id that had to change ends in its row's number."""

    def plain(name: str) -> pl.Expr:
        return pl.col(name).str.replace_all(r"[^A-Za-z0-9_-]|^-", "_").str.head(35)

    ids = pl.when(plain("id") == pl.col("id")).then("id").otherwise(pl.format("{}_{}", plain("id"), ROW))
    assets = rows.select(
        ids,
        "lon",
        "lat",
        "taxonomy",
        number="_count",
        structural="_value",
        night="_occupants",
        block=plain("block"),
    )
    unused = [name for name in ("night", "block") if not assets[name].count()]
    return assets.with_columns(
        pl.col("structural", "night").fill_null(0), pl.col("block").fill_null("none")
    ).drop(unused)
