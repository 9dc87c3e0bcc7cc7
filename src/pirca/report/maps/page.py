"""What the page's script needs to draw a map."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl

from pirca.core.messages import Language, _
from pirca.report.document import Map, MapLayer, text_of
from pirca.report.maps.layout import no_result
from pirca.report.maps.shapes import extent, outlines_of, rings_of

_PER_DEGREE = 1e6  # coordinates go as whole numbers from a corner, to about 10 cm


def map_data(chart: Map, lang: Language) -> dict[str, Any]:
    outlines = outlines_of(chart)
    origin, corner = extent(chart, outlines)

    def packed(points: Any) -> list[int]:
        return list(np.rint((points - origin) * _PER_DEGREE).astype(int).ravel().tolist())

    def all_packed(shapes: Sequence[Sequence[Any]]) -> list[list[list[int]]]:
        return [[packed(ring[:-1]) for ring in rings] for rings in shapes]

    texts = {
        "layer": _("Result on the map"),
        "zoomIn": _("Zoom in"),
        "zoomOut": _("Zoom out"),
        "home": _("Show everything"),
        "streets": _("Streets (needs the internet)"),
        "find": _("Find an ID"),
        "close": _("Close"),
        "otherLots": _("Not surveyed"),
        "more": _("More at this place"),
        "hint": _("Click a building for its results. Click the map, then scroll to zoom."),
    }
    return {
        "origin": origin.tolist(),
        "perDegree": _PER_DEGREE,
        "corner": packed(corner),
        "ids": chart.places["id"].to_list(),
        "points": packed(chart.places.select("lon", "lat").to_numpy()),
        "outlines": all_packed(outlines),
        "otherLots": all_packed(rings_of(chart.other_lots)),
        "layers": [_layer(layer, lang) for layer in chart.layers],
        "facts": [
            [
                text_of(label, lang),
                values.replace({key: text_of(text, lang) for key, text in shown.items()}).to_list(),
            ]
            for label, values, shown in chart.facts
        ],
        "texts": {key: text_of(text, lang) for key, text in texts.items()},
    }


def _layer(layer: MapLayer, lang: Language) -> dict[str, Any]:
    """Class 0 is that of no result."""
    finite = (pl.select(pl.when(values.is_finite()).then(values)).to_series() for values in layer.values)
    return {
        "name": text_of(layer.name, lang),
        "classes": [[text_of(tag, lang), tag.colour] for tag in (no_result(), *layer.classes)],
        "ranks": (layer.ranks + 1).fill_null(0).to_list(),
        "values": [values.round(layer.decimals).to_list() for values in finite],
        "decimals": layer.decimals,
        "unit": layer.unit,
    }
