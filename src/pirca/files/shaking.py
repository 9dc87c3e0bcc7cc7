"""Reads `--shaking` in each of its forms, and finds every building's part of it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import polars as pl

from pirca.core.errors import InputError
from pirca.core.fields import EXTRA, REJECTED, Field, Table
from pirca.core.messages import Message, Words, _
from pirca.core.problems import ROW, Problem
from pirca.files import gis, ground_motion_fields
from pirca.files.reading import input_file, read_bytes
from pirca.files.shaking_tables import shaking_columns, shaking_fields, shaking_score
from pirca.files.single_tables import likeliest_sheet
from pirca.files.survey_hints import with_lot_ids
from pirca.files.tables import Grid, open_file, read_table
from pirca.files.tables.grid import MAX_BYTES
from pirca.files.xml import is_xml, zipped
from pirca.risk.shaking import NO_SITE, PGA, Array, Positions, Shaking
from pirca.survey.groupings import groupings_of
from pirca.survey.model import InputFile, Survey
from pirca.survey.places import KM_PER_DEGREE, Places
from pirca.survey.vocabulary import building_fields

_REACH_KM = 15  # of a site, as in OpenQuake


@dataclass(frozen=True)
class ShakingFile:
    shaking: Shaking
    problems: Sequence[Problem]
    files: Sequence[InputFile]


def read_shaking(
    path: Path, survey: Survey, places: Places, sites: Path | None, crs: str | None
) -> ShakingFile:
    data = read_bytes(path, MAX_BYTES)
    reader = _Reader(
        path, survey, places.frame.head(survey.buildings.frame.height), [input_file(path, data)], []
    )
    grids = zipped(path.name, data, "grid.xml") if path.suffix.lower() == ".zip" else {}
    if grids:
        shaking = reader.shakemap(next(iter(grids.values())))
    elif path.suffix.lower() in gis.SUFFIXES:
        shaking = reader.zones(crs)
    elif is_xml(data):
        shaking = reader.shakemap(data)
    elif rows := ground_motion_fields.as_exported(data):
        shaking = reader.fields(rows, sites)
    else:
        del data
        grid = likeliest_sheet(open_file(path), shaking_score)
        is_fields = shaking_score(grid) and ground_motion_fields.has_events(grid)
        shaking = (
            reader.fields(ground_motion_fields.as_saved(grid), sites) if is_fields else reader.table(grid)
        )
    return ShakingFile(shaking, reader.problems, reader.files)


@dataclass(frozen=True)
class _Reader:
    path: Path
    survey: Survey
    places: pl.DataFrame
    files: list[InputFile]
    problems: list[Problem]

    def shakemap(self, data: bytes) -> Shaking:
        from pirca.files.shakemap import shakemap_at

        values = shakemap_at(self.path.name, data, *self._points())
        missing = _("“{id}” is outside {file}, or has no place. Check its coordinates.", file=self.path.name)
        note = _("A ShakeMap's estimates, interpolated between its nodes, without their uncertainty.")
        return self._shaking(values, np.arange(self.places.height), missing, note)

    def fields(self, rows: ground_motion_fields.Rows, sites_path: Path | None) -> Shaking:
        sites, file = ground_motion_fields.read_sites(self.path, sites_path)
        self.files.append(file)
        values = ground_motion_fields.by_site_and_event(self.path.name, rows, sites["site_id"])
        return self._nearest(values, sites["lon"].to_numpy(), sites["lat"].to_numpy())

    def zones(self, crs: str | None) -> Shaking:
        import shapely

        from pirca.files.gis.layers import read_layers
        from pirca.survey.lots import Layer, containing

        def grid_of(layer: Layer) -> Grid:
            cells = layer.attributes.select(pl.selectors.string())
            cells = pl.concat([pl.DataFrame([cells.columns], cells.schema, orient="row"), cells])
            return Grid(layer.place, cells.select(pl.nth(i).alias(str(i)) for i in range(cells.width)))

        layer = max(read_layers(self.path, crs)[0], key=lambda layer: shaking_score(grid_of(layer)))
        table, values = self._read(grid_of(layer), ())
        shapes = layer.shapes[table.frame[ROW].to_numpy() - 2]
        if not shapely.area(shapes).any():
            return self._nearest(values, *shapely.get_coordinates(shapely.centroid(shapes)).T)
        placed = np.flatnonzero(~np.isnan(self._points()[0]))
        points, zones = containing(shapes, *(axis[placed] for axis in self._points()))
        order = np.argsort(
            np.nan_to_num(values.get(PGA, next(iter(values.values()))), nan=-1)[zones], kind="stable"
        )
        sites = np.full(self.places.height, NO_SITE)
        sites[placed[points[order]]] = zones[order]
        missing = _("“{id}” is outside {file}, or has no place. Check its coordinates.", file=self.path.name)
        return self._shaking(
            values, sites, missing, _("By zone. Where zones overlap, the stronger shaking is used.")
        )

    def table(self, grid: Grid) -> Shaking:
        known = building_fields()
        table, values = self._read(
            grid, [replace(known["id"], required=False), known["block"], known["lat"], known["lon"]]
        )
        if "id" in table.headers:
            table = with_lot_ids(table)
        key = next(self._shared_columns(table), None)
        if {"lat", "lon"} <= set(table.headers) and not (key and key[0] == "id"):
            usable = table.frame.select(pl.col("lat", "lon").is_not_null()).to_numpy().all(axis=1)
            lon, lat = (table.frame[name].to_numpy()[usable] for name in ("lon", "lat"))
            return self._nearest({name: column[usable] for name, column in values.items()}, lon, lat)
        if not key:
            raise InputError(
                _(
                    "{place} does not say where each value applies. Add “id”, or “lat” and “lon”, or "
                    "another column of the survey such as “block”, with the same values as there.",
                    place=table.place.words,
                )
            )
        return self._by_key(table, values, *key)

    def _read(self, grid: Grid, more: Sequence[Field]) -> tuple[Table, dict[str, Array]]:
        if not shaking_score(grid):
            raise InputError(
                _(
                    "{place} has no column “pga_g” or “intensity”. Add it, or rename it.",
                    place=grid.place.words,
                )
            )
        table = read_table(grid, [*shaking_fields(grid), *more])
        values, unread = shaking_columns(table)
        # The buildings that such a row leaves without shaking get their own error.
        errors = [problem for problem in table.problems if problem.severity == "error"]
        self.problems.extend(replace(problem, severity="warning") for problem in (*errors, *unread))
        return table, {
            name: np.where(table.frame[REJECTED], np.nan, column) for name, column in values.items()
        }

    def _shared_columns(self, table: Table) -> Iterator[tuple[str, pl.Series]]:
        """The table's columns that the survey has too, the id first, each with the survey's values."""
        for column in ("id", "block", *(name for name in table.frame.columns if name.startswith(EXTRA))):
            try:
                (grouping,) = groupings_of(self.survey, [column.removeprefix(EXTRA)])
            except InputError:
                continue
            theirs = self.survey.buildings.frame[grouping.column].cast(pl.String)
            if (
                column in table.frame.columns
                and table.frame[column].hash().is_in(theirs.drop_nulls().hash().implode()).any()
            ):
                yield column, theirs

    def _by_key(self, table: Table, values: Mapping[str, Array], column: str, theirs: pl.Series) -> Shaking:
        header = table.headers.get(column, column.removeprefix(EXTRA))
        missing = _(
            "{file} has no usable shaking for “{id}”. Add or mend its row there.", file=self.path.name
        )
        # Millions of ids in the survey's own order need no join.
        is_aligned = column == "id" and theirs.equals(table.frame[column])
        sites = np.arange(len(theirs)) if is_aligned else self._matched(table, values, column, theirs)
        return self._shaking(values, sites, missing, _("By “{name}”.", name=header))

    def _matched(
        self, table: Table, values: Mapping[str, Array], column: str, theirs: pl.Series
    ) -> Positions:
        rows = table.frame.select(
            ROW, key=table.frame[column], **{name: pl.Series(v) for name, v in values.items()}
        )
        rows = rows.with_row_index("site").drop_nulls("key").with_columns(code=pl.col("key").hash())
        rows = rows.filter(pl.struct("code", *values).hash().is_first_distinct())
        codes, is_double = theirs.hash(), pl.col("code").is_duplicated()
        for failed, message in [
            (is_double, _("“{value}” is listed with different values, so none was used. Keep one.")),
            (
                ~pl.col("code").is_in(codes.implode()),
                _("No building has “{value}”, so this row was not used."),
            ),
        ]:
            at = column.removeprefix(EXTRA)
            self.problems.extend(
                table.problem("warning", message, at, rows.filter(failed), value=pl.col("key"))
            )
        rows = rows.select("code", "site").filter(~is_double)
        return codes.replace_strict(
            rows["code"], rows["site"], default=NO_SITE, return_dtype=pl.Int64
        ).to_numpy()

    def _nearest(self, values: Mapping[str, Array], lon: Array, lat: Array) -> Shaking:
        from scipy.spatial import KDTree

        points = _on_sphere(*self._points())
        placed = ~np.isnan(points[:, 0])
        reach = np.radians(_REACH_KM / KM_PER_DEGREE)
        distance, nearest = KDTree(_on_sphere(lon, lat), balanced_tree=False).query(
            points[placed], distance_upper_bound=reach
        )
        sites = np.full(len(points), NO_SITE)
        sites[placed] = np.where(np.isfinite(distance), nearest, NO_SITE)
        missing = _(
            "“{id}” has no usable site of {file} within {km} km, or has no place. Check its coordinates.",
            file=self.path.name,
            km=_REACH_KM,
        )
        farthest = np.degrees(distance[np.isfinite(distance)].max(initial=0)) * KM_PER_DEGREE
        return self._shaking(
            values, sites, missing, _("From the nearest site, at most {km:.2f} km away.", km=farthest)
        )

    def _points(self) -> tuple[Array, Array]:
        if not self.places["lon"].count():
            raise InputError(
                _(
                    "{file} gives shaking by place, and no building has one. Add coordinates, or give "
                    "--lots.",
                    file=self.path.name,
                )
            )
        return self.places["lon"].to_numpy(), self.places["lat"].to_numpy()

    def _shaking(
        self, values: Mapping[str, Array], sites: Positions, missing: Message, note: Words
    ) -> Shaking:
        given = {
            measure: column.reshape(len(column), -1) for measure, column in values.items() if len(column)
        }
        if not given:
            raise InputError(_("{place} has a header but no rows. Fill it in.", place=self.path.name))
        is_blank = np.all([np.isnan(column[:, 0]) for column in given.values()], axis=0)
        return Shaking(
            self.path.stem, self.path.name, given, np.where(is_blank[sites], NO_SITE, sites), missing, [note]
        )


def _on_sphere(lon: Array, lat: Array) -> Array:
    lon, lat = np.radians(lon), np.radians(lat)
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
