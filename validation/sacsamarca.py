"""The Hirosawa and CENEPRED study of Sacsamarca, and Saaty's matrices."""

import json
from collections.abc import Iterator
from fractions import Fraction

import pirca
from pirca.screening.cenepred.saaty import priorities
from pirca.screening.kinds import built_in_method
from validation.comparison import ROOT, Case, Comparison, published

SURVEY = ROOT / "examples" / "sacsamarca.xlsx"
FIGURES = ROOT / "validation" / "published"


def hirosawa() -> Iterator[Comparison]:
    rows = pirca.screen(SURVEY, "hirosawa-sacsamarca").details["by_storey"].to_dicts()
    ours = {f"{row['id']}, storey {row['storey']}": row for row in rows}
    storeys = {f"{row['id']}, storey {row['storey']}": row for row in published("sacsamarca_storeys")}
    for title, name, column in (("E0", "e0", "e0"), ("Is", "is", "index")):
        cases = [
            Case(key, float(s[f"published_{name}"]), float(s[f"recomputed_{name}"]), ours[key][column])
            for key, s in storeys.items()
        ]
        yield Comparison(f"Sacsamarca, {title} of each storey, against the annex", cases, 5, 3)
    cases = [
        Case(key, s["published_status"], s["recomputed_status"], ours[key]["band"])
        for key, s in storeys.items()
    ]
    yield Comparison("Sacsamarca, verdict of each storey, against the annex", cases)


def cenepred() -> Iterator[Comparison]:
    method = built_in_method("cenepred-sacsamarca")
    ours, corrected = (
        pirca.screen(SURVEY, name).details["trees"].row(0, named=True)
        for name in (method.name, FIGURES / "sacsamarca-corrected.toml")
    )
    cases = []
    for answer in published("sacsamarca_answers"):
        factor, key = f"{answer['dimension']}_{answer['factor']}", answer["parameter"]
        weight = method.weightings[factor].weights[method.spec.groups[factor].parts.index(key)]
        subtotal = weight * method.value(key, ours.get(key) or ours[f"{key}_rank"])
        cases.append(
            Case(
                f"{factor}, {key}",
                float(answer["published_subtotal"]),
                float(answer["recomputed_subtotal"]),
                subtotal,
            )
        )
    yield Comparison("Sacsamarca, CENEPRED subtotals", cases, 6, 3)
    groups = {
        "_".join(filter(None, (row["dimension"], row["factor"]))) or "vulnerability": row
        for row in published("sacsamarca_vulnerability")
    }
    cases = [
        Case(key, float(row["published_value"]), float(row["recomputed_value"]), ours[key])
        for key, row in groups.items()
    ]
    yield Comparison(
        "Sacsamarca, CENEPRED factors, dimensions and total", cases, 6, 3, "The study adds rounded factors."
    )
    cases = [
        Case(key, None, float(row["corrected_value_equal_weights"]), corrected[key])
        for key, row in groups.items()
    ]
    yield Comparison("Sacsamarca, the same with corrected weights, weighted as the method asks", cases, 6)


def matrices() -> Iterator[Comparison]:
    weights, consistency, verdicts = [], [], []
    for entry in json.loads((FIGURES / "saaty_matrices.json").read_text(encoding="utf-8")):
        name, ours = entry["id"], priorities([[Fraction(cell) for cell in row] for row in entry["matrix"]])
        triples = zip(entry["published_weights"], entry["recomputed_weights"], ours.weights, strict=True)
        weights += [Case(f"{name}, {i}", *values) for i, values in enumerate(triples, 1)]
        consistency.append(Case(f"{name}, λmax", None, entry["recomputed_lambda_max"], ours.lambda_max))
        consistency.append(Case(f"{name}, CR", None, entry["recomputed_cr"], ours.cr))
        verdicts.append(
            Case(
                name,
                None,
                *("accepted" if ok else "refused" for ok in (entry["within_limit"], ours.is_consistent)),
            )
        )
    yield Comparison("Saaty matrices, weights", weights, 5, 3)
    yield Comparison("Saaty matrices, consistency", consistency, 5)
    yield Comparison("Saaty matrices, accepted or refused", verdicts)


STUDIES = (hirosawa, cenepred, matrices)
