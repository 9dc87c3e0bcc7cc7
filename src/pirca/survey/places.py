"""Where each building is, and which coordinates deserve a second look."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import polars as pl

from pirca.core.assumptions import Assumption
from pirca.core.errors import InputError, words_of
from pirca.core.fields import Table
from pirca.core.messages import Message, _
from pirca.core.problems import ROW, Problem
from pirca.survey.model import Survey, column_or_null

KM_PER_DEGREE = 111.2
_LON, _LAT = pl.col("lon"), pl.col("lat")
_PROJECTED = ("easting", "northing")


@dataclass(frozen=True)
class Places:
    # A row per building and then per house of a row block: ROW, id, block, row_block, lon, lat, far, and
    # with lots the outline as WKB.
    frame: pl.DataFrame
    other_lots: pl.Series = field(default_factory=lambda: pl.Series(dtype=pl.Binary))
    problems: Sequence[Problem] = ()
    assumptions: Sequence[Assumption] = ()

    @property
    def placed(self) -> int:
        return self.frame["lon"].count()


def distance_km(lon: pl.Expr, lat: pl.Expr, other_lon: pl.Expr, other_lat: pl.Expr) -> pl.Expr:
    """Close enough to tell near from far."""
    east = (lon - other_lon) * other_lat.radians().cos()
    return KM_PER_DEGREE * (east**2 + (lat - other_lat) ** 2).sqrt()


def in_south_america(lon: Any, lat: Any) -> Any:
    """For numbers, arrays or expressions."""
    return (lon > -92) & (lon < -34) & (lat > -56) & (lat < 13.5)


def located(survey: Survey, crs: str | None) -> Places:
    """From the survey's own coordinates. `crs` is the system of eastings whose row does not name one."""
    table, rows = survey.buildings, survey.buildings.frame
    if survey.members.height:
        rows = pl.concat([rows, survey.members], how="diagonal")
    lon, lat = (
        pl.coalesce(column_or_null(rows, name), column_or_null(rows, f"{name}_deg"))
        for name in ("lon", "lat")
    )
    texts = {name: column_or_null(rows, name, pl.String) for name in ("block", "row_block")}
    frame = rows.select(ROW, "id", **texts, lon=lon, lat=lat)
    work = _Locating(table, frame)
    if frame["lon"].count() or frame["lat"].count():
        work.check_degrees()
        if "datum" in rows.columns:
            work.shift_datum(rows)
    if set(_PROJECTED) <= set(rows.columns):
        work.add_projected(rows, crs)
    return Places(work.frame, problems=work.problems, assumptions=work.assumptions)


def checked(places: Places, table: Table) -> Places:
    """With each row block at the centre of its houses, and the buildings that are far or nowhere reported."""
    frame = places.frame
    if not places.placed:
        return replace(places, frame=frame.with_columns(far=False))
    if frame["row_block"].count():
        centres = frame.group_by(id="row_block").agg(_lon=_LON.mean(), _lat=_LAT.mean())
        frame = frame.join(centres, "id", "left", maintain_order="left").with_columns(
            lon=pl.coalesce("lon", "_lon"), lat=pl.coalesce("lat", "_lat")
        )
    centre = _LON.median(), _LAT.median()
    distance = frame.select(distance_km(_LON, _LAT, *centre)).to_series()
    middle, most = (distance.quantile(share, "lower") or 0 for share in (0.5, 0.9))
    reach = min(max(2, 5 * most), max(100, 50 * middle))  # km; the second catches a large minority
    frame = frame.drop("_lon", "_lat", strict=False).with_columns(far=(distance > reach).fill_null(False))
    far = frame.with_columns(km=distance, swapped=distance_km(_LAT, _LON, *centre) <= reach).filter("far")
    nowhere = frame.filter(_LON.is_null() & pl.col("row_block").is_null())
    messages = {
        True: _("“{id}” lies {km} km from the rest. Its latitude and longitude seem to be swapped."),
        False: _("“{id}” lies {km} km from the rest. Check its coordinates, their signs and their zone."),
    }
    problems = [
        problem
        for swapped, message in messages.items()
        for problem in table.problem(
            "warning", message, None, far.filter(swapped=swapped), km=pl.col("km").round(1)
        )
    ]
    lon, lat = frame.select(*centre).row(0)
    if not in_south_america(lon, lat):
        message = _(
            "The buildings lie around latitude {lat:.2f}, longitude {lon:.2f}, outside South America. If "
            "that is wrong, check the signs, the axes and the zone.",
            lat=lat,
            lon=lon,
        )
        problems.append(Problem("warning", table.place, message))
    message = _("“{id}” has neither usable coordinates nor a lot, so it is not on the map.")
    problems += table.problem("warning", message, None, nowhere)
    return replace(places, frame=frame, problems=[*places.problems, *problems])


class _Locating:
    def __init__(self, table: Table, frame: pl.DataFrame) -> None:
        self.table, self.frame = table, frame
        self.problems: list[Problem] = []
        self.assumptions: list[Assumption] = []

    def check_degrees(self) -> None:
        column = "lat" if "lat" in self.table.headers else "lat_deg"
        # A phone without a fix writes zeros.
        usable = (_LON != 0).or_(_LAT != 0) & _LON.is_not_null() & _LAT.is_not_null()
        swapped = in_south_america(_LAT, _LON) & ~in_south_america(_LON, _LAT)
        message = _("Latitude and longitude are swapped, and were read the other way round.")
        self._warn(message, column, self.frame.filter(swapped))
        self.frame = self.frame.with_columns(
            lon=pl.when(swapped).then(_LAT).when(usable).then(_LON),
            lat=pl.when(swapped).then(_LON).when(usable).then(_LAT),
        )

    def shift_datum(self, rows: pl.DataFrame) -> None:
        old = self.frame.filter(rows["datum"].str.contains("(?i)psad")).drop_nulls("lon")
        if old.height:
            from pirca.survey.coordinates import system_named, to_degrees

            lon, lat = to_degrees(system_named("PSAD56"))(old["lon"].to_numpy(), old["lat"].to_numpy())
            self.frame = self.frame.update(old.select(ROW, lon=lon, lat=lat), on=ROW, maintain_order="left")

    def add_projected(self, rows: pl.DataFrame, crs: str | None) -> None:
        zone, datum, epsg = (column_or_null(rows, name, pl.String) for name in ("utm_zone", "datum", "epsg"))
        # "Zona" may head the name of a neighbourhood instead.
        zone = pl.when(zone.str.contains(r"(?:^|\D)(?:1[6-9]|2[0-5])(?:\D|$)|(?i)utm|\d ?[a-z]$")).then(zone)
        with_datum = pl.concat_str(
            datum, pl.coalesce(zone, pl.lit(crs, pl.String)), separator=" ", ignore_nulls=True
        )
        named = pl.coalesce(epsg, pl.when(zone.is_not_null() | pl.lit(crs is not None)).then(with_datum))
        points = rows.select(ROW, "id", *_PROJECTED, system=named).filter(self.frame["lon"].is_null())
        found = [
            self._converted(group, system, crs)
            for (system,), group in points.drop_nulls(_PROJECTED).group_by("system", maintain_order=True)
        ]
        if found := [each for each in found if each.height]:
            self.frame = self.frame.update(pl.concat(found), on=ROW, maintain_order="left")

    def _converted(self, points: pl.DataFrame, name: str | None, crs: str | None) -> pl.DataFrame:
        import numpy as np

        from pirca.survey.coordinates import is_utm, states_datum, system_named, to_degrees

        x, y = map(pl.col, _PROJECTED)
        if name is None:
            message = _(
                "The coordinates have no system. Add a column “UTM zone”, or give --crs, such as 18S."
            )
            self._warn(message, "easting", points)
            return points.clear()
        try:
            # A zone in the table takes the datum of --crs.
            is_old = crs is not None and "psad" in crs.lower() and not states_datum(name)
            name = f"PSAD56 {name}" if is_old else name
            system = system_named(name, points.select(pl.max_horizontal(x, y).median()).item())
            convert = to_degrees(system)
        except InputError as error:
            self._warn(_("{fault}", fault=words_of(error)), "easting", points)
            return points.clear()
        east, north = (points[name].to_numpy() for name in _PROJECTED)
        (lon, lat), other = convert(east, north), convert(north, east)
        swapped = in_south_america(*other) & ~in_south_america(lon, lat)
        usable = np.True_
        if is_utm(system):
            usable, fits_swapped = (abs(axis - 5e5) <= 4e5 for axis in (east, north))
            swapped = fits_swapped & ~usable
            if not states_datum(name):
                text = _("Not stated, so taken as WGS 84. In PSAD56 the same figures lie about 400 m away.")
                self.assumptions.append(
                    Assumption(_("Datum of {name}", name=name), text, points.height, True)
                )
        self._warn(
            _("Easting and northing are swapped, and were read the other way round."),
            "easting",
            points.filter(swapped),
        )
        lon, lat = np.where(swapped, other, np.where(usable, (lon, lat), np.nan))
        message = _(
            "These coordinates do not fit the system {name}. Write them in metres, without separators.",
            name=name,
        )
        self._warn(message, "easting", points.filter(np.isnan(lon)))
        return points.select(ROW, lon=pl.Series(lon).fill_nan(None), lat=pl.Series(lat).fill_nan(None))

    def _warn(self, message: Message, column: str, rows: pl.DataFrame) -> None:
        self.problems += self.table.problem("warning", message, column, rows)
