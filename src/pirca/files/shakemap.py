"""A USGS ShakeMap's grid.xml."""

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.units import find_unit
from pirca.files.xml import parse_xml
from pirca.risk.shaking import INTENSITY, MAX_PGA, PGA, Array, measure_named, too_strong


def shakemap_at(file: str, data: bytes, lon: Array, lat: Array) -> dict[str, Array]:
    """Each measure at these points, in g or in degrees of intensity: bilinear, and NaN outside the grid."""
    root = parse_xml(file, data)
    try:
        fields = {field.attrib["name"].upper(): field for field in root.iter("grid_field")}
        nodes = np.array(root.findtext("grid_data", "").split(), float).reshape(-1, len(fields))
        columns = {name: nodes[:, int(field.attrib["index"]) - 1] for name, field in fields.items()}
        (lons, across), (lats, up) = (
            np.unique(columns[name], return_inverse=True) for name in ("LON", "LAT")
        )
        size = next(root.iter("grid_specification"), root)
        is_whole = (
            len(nodes)
            == len(lons) * len(lats)
            == int(size.get("nlon", len(lons))) * int(size.get("nlat", len(lats)))
        )
        measures = {name: measure for name in fields if (measure := measure_named(name))}
        scales = {name: _scale(measure, fields[name].get("units", "")) for name, measure in measures.items()}
        if not (is_whole and measures and min(len(lons), len(lats)) > 1) or any(
            (columns[name] < 0).any() for name in measures
        ):
            raise ValueError
    except (ValueError, KeyError, IndexError) as error:
        raise InputError(
            _(
                "{file} is not a whole ShakeMap grid with PGA or MMI. Download the event's “grid.xml” again.",
                file=file,
            )
        ) from error
    found = {}
    for name, measure in measures.items():
        grid = np.full((len(lons), len(lats)), np.nan)
        grid[across, up] = columns[name] * scales[name]
        if measure == PGA and grid.max() > 2 * MAX_PGA:
            raise InputError(_("{symbol}: {meaning}", symbol=file, meaning=too_strong(grid.max())))
        found[measure] = RegularGridInterpolator((lons, lats), grid, bounds_error=False)((lon, lat))
    return found


def _scale(measure: str, units: str) -> float:
    if measure == INTENSITY:
        return 1
    unit = find_unit(units)
    if unit is None or unit.dimension != "acceleration":
        raise ValueError
    return unit.in_si
