"""Summaries and comparisons as plain data."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from pirca.core.assumptions import assumptions_json
from pirca.screening.cenepred.assessment import CenepredSummary
from pirca.screening.comparison import Comparison
from pirca.screening.index.summary import IndexSummary
from pirca.screening.statistics import Share
from pirca.screening.summary import Summary


def summary_json(summary: Summary) -> dict[str, Any]:
    spec = summary.result.method.spec
    found: dict[str, Any] = {
        "method": spec.name,
        "warning": spec.warning and spec.warning.en,
        "buildings": summary.result.table.height,
        "bands": _bands(summary.bands),
        "by": {name: groups.to_dicts() for name, groups in summary.groups.items()},
        "assumptions": assumptions_json(summary.assumptions),
    }
    if isinstance(summary, IndexSummary):
        found["index_pct"] = dict(summary.index_pct)
        found["parameters"] = [
            {
                "parameter": parameter.key,
                "classes": {share.key or "unknown": share.count for share in parameter.classes},
                "mean_points": parameter.mean_points,
                "contribution": parameter.contribution,
            }
            for parameter in summary.parameters
        ]
    if isinstance(summary, CenepredSummary):
        method = summary.result.method
        found["limits"] = {name: method.limits(name) for name in summary.levels}
        found["levels"] = {name: _bands(shares) for name, shares in summary.levels.items()}
        found["weights"] = {
            key: {"weights": list(weighting.weights)}
            | {
                name: getattr(weighting.priorities, name)
                for name in ("lambda_max", "ci", "random_index", "cr")
                if weighting.priorities
            }
            for key, weighting in method.weightings.items()
        }
    return found


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    counts = ("paired", "both", "only_first", "only_second", "neither", "kappa", "mcnemar_p", "spearman")
    return {
        "methods": [comparison.first.method.name, comparison.second.method.name],
        "cross_table": [
            {"first_band": first, "second_band": second, "count": count}
            for (first, second), count in sorted(comparison.cross_table.items(), key=str)
        ],
        **{name: getattr(comparison, name) for name in counts},
        "agreement": comparison.agreement and _share(comparison.agreement),
        "flagged": [_share(share) for share in comparison.flagged or ()],
        "disagreements": comparison.disagreements.to_dicts(),
    }


def _share(share: Share) -> dict[str, Any]:
    return {key: value for key, value in asdict(share).items() if key != "key"}


def _bands(shares: Sequence[Share]) -> list[dict[str, Any]]:
    return [{"band": share.key, **_share(share)} for share in shares]
