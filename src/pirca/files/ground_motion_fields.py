"""OpenQuake's ground-motion fields: a row per site and event, with the sites in a file of their own."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.files.shaking_tables import MAX_SIMULATED, shaking_columns, shaking_fields
from pirca.files.single_tables import refuse, whole_table
from pirca.files.tables import Grid, open_file, read_table, recognised_columns
from pirca.risk.shaking import INTENSITY, MAX_PGA, Array, measure_named
from pirca.survey.model import InputFile
from pirca.survey.vocabulary import building_fields, method_fields

_EVENT, _SITE = ("event_id", "eid"), ("site_id", "sid", "custom_site_id")
_MAX_VALUES = 200_000_000  # sites times events

Rows = tuple[pl.Series, pl.Series, Mapping[str, Array]]  # site, event, and each measure


def as_exported(data: bytes) -> Rows | None:
    """The rows of a file just as OpenQuake writes it, which may have millions; None for any other."""
    header = next((line for line in data[:4000].split(b"\n") if not line.startswith(b"#")), b"")
    names = header.decode(errors="replace").strip().split(",")
    event, site = (next((name for name in names if name in known), None) for known in (_EVENT, _SITE))
    measures = {
        name: measure for name in names if name.startswith("gmv_") and (measure := measure_named(name))
    }
    if not (event and site and measures) or INTENSITY in measures.values():
        return None
    types = {event: pl.Int64, site: pl.Categorical if site == "custom_site_id" else pl.Int64} | dict.fromkeys(
        measures, pl.Float64
    )
    try:
        rows = pl.read_csv(
            data, comment_prefix="#", columns=list(types), schema_overrides=types, infer_schema=False
        )
    except pl.exceptions.PolarsError:
        return None
    values = {measure: rows[name].to_numpy() for name, measure in measures.items()}
    if rows.is_empty() or any(column.has_nulls() for column in rows):
        return None
    is_plausible = all(
        v.min() >= 0 and v.max() <= MAX_SIMULATED and v.mean() <= MAX_PGA for v in values.values()
    )
    return (rows[site], rows[event], values) if is_plausible else None


def has_events(grid: Grid) -> bool:
    return recognised_columns(grid, [method_fields("curves")[name] for name in ("event_id", "site_id")]) == 2


def as_saved(grid: Grid) -> Rows:
    known = method_fields("curves")
    table = read_table(grid, [known["event_id"], known["site_id"], *shaking_fields(grid)])
    values, problems = shaking_columns(table, MAX_SIMULATED)
    blank = table.frame.filter(pl.any_horizontal(pl.Series(column).is_nan() for column in values.values()))
    refuse([*table.problems, *problems])
    refuse(
        table.problem(
            "error", _("This cell is empty, and the row cannot be used without it. Fill it in."), None, blank
        )
    )
    if table.frame.is_empty():
        raise InputError(_("{place} has a header but no rows. Fill it in.", place=table.place.words))
    return table.frame["site_id"], table.frame["event_id"], values


def read_sites(fields: Path, given: Path | None) -> tuple[pl.DataFrame, InputFile]:
    """site_id, lon and lat."""
    path = given or _sites_beside(fields)
    source = open_file(path)
    wanted = [
        method_fields("curves")["site_id"],
        *(replace(building_fields()[name], required=True, lenient=False) for name in ("lon", "lat")),
    ]
    table = whole_table(source, wanted)
    again = table.frame.filter(~pl.col("site_id").is_first_distinct())
    refuse(table.problem("error", _("This point is incomplete, or listed twice. Mend it."), "site_id", again))
    return table.frame, InputFile(path, source.sha256)


def by_site_and_event(file: str, rows: Rows, sites: pl.Series) -> dict[str, Array]:
    """OpenQuake leaves out shaking below its threshold, so a pair without a row has none."""
    site, event, values = rows
    ids = site.unique()
    places = ids.cast(pl.String).replace_strict(sites, pl.int_range(len(sites), eager=True), default=None)
    if places.has_nulls():
        raise InputError(
            _(
                "{file}: the site “{name}” is not in the file of sites. Give the sites of the same "
                "calculation with --sites.",
                file=file,
                name=ids.filter(places.is_null())[0],
            )
        )
    events = event.unique().sort()
    if len(sites) * len(events) > _MAX_VALUES:
        raise InputError(_("{file} has too many sites and events. Split it by events.", file=file))
    cells = site.replace_strict(ids, places).to_numpy() * len(events)
    cells += event.replace_strict(events, pl.int_range(len(events), eager=True)).to_numpy()
    seen = np.zeros(len(sites) * len(events), bool)
    seen[cells] = True
    if seen.sum() < len(cells):
        raise InputError(
            _("{file} lists a site twice for one event. Give each realisation its own event.", file=file)
        )
    found = {measure: np.full(len(seen), float(measure == INTENSITY)) for measure in values}
    for measure, column in values.items():
        found[measure][cells] = column
    return {measure: grid.reshape(len(sites), -1) for measure, grid in found.items()}


def _sites_beside(fields: Path) -> Path:
    """gmf-data_12.csv goes with sitemesh_12.csv."""
    found = sorted(fields.parent.glob("site*.csv"))
    found = [path for path in found if path.stem.partition("_")[2] == fields.stem.partition("_")[2]] or found
    if len(found) != 1:
        raise InputError(
            _("{file} needs the places of its sites. Give their file with --sites.", file=fields.name)
        )
    return found[0]
