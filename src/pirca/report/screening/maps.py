"""Each screening result as something to map."""

from pirca.core.messages import Joined
from pirca.core.problems import ROW
from pirca.report.maps.layout import Mapped
from pirca.report.screening.cenepred_tables import level_tags, outcome_names
from pirca.report.screening.labels import band_tags
from pirca.screening.results import MethodResult
from pirca.screening.screening import Screening


def mapped_results(screening: Screening, result: MethodResult) -> dict[str, Mapped]:
    """By outcome: the vulnerability and, for CENEPRED, the hazard and the risk."""
    table, name = screening.described(result), f"({result.method.name})"
    is_index = result.method.spec.kind == "benedetti-petrini"
    found = {}
    for outcome in ("vulnerability", "hazard", "risk"):
        if outcome == "vulnerability":
            band, tags = "band", band_tags(result.method)
            values = ["index_pct_min", "index_pct_max"] if is_index else ["index_min", "index_max"]
        elif f"{outcome}_band" in result.table.columns:
            band, tags, values = f"{outcome}_band", level_tags(outcome), [outcome]
        else:
            continue
        found[outcome] = Mapped(
            Joined((outcome_names()[outcome], name), " "),
            {key: tag for key, tag in tags.items() if key},
            table.select(ROW, *values, key=band),
            values,
            *((1, " %") if is_index else (3, "")),
        )
    return found
