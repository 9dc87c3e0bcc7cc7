"""OpenQuake's NRML: fragility in and out, and exposure out."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

import numpy as np

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.core.spelling import fold
from pirca.files.xml import parse_xml
from pirca.risk.fragility import (
    Curves,
    FragilitySet,
    Lognormal,
    Tabulated,
    grades_of,
    mean_and_deviation,
    median_and_beta,
)
from pirca.risk.shaking import INTENSITY, measure_named

_NAMESPACE = "http://openquake.org/xmlns/nrml/0.5"
_WIDEST = (1e-6, 100)  # NRML wants limits on every lognormal


def nrml_fragility(file: str, data: bytes) -> FragilitySet:
    """Versions 0.4 and 0.5, continuous or discrete."""
    root = parse_xml(file, data)
    states = root.findtext(".//limitStates", "").split()
    curves: dict[str, Curves] = {}
    for function in [*root.iter("fragilityFunction"), *root.iter("ffs")]:
        name = (function.get("id") or function.findtext("taxonomy", "")).strip()
        try:
            if name in curves:
                raise ValueError
            curves[name] = _curves(function, states)
        except (ValueError, KeyError, StopIteration, OverflowError) as error:
            raise InputError(
                _(
                    "{file}: the function “{name}” cannot be used. It must be listed once, in PGA or SA (g) "
                    "or in MMI, with each state's positive mean and deviation, or its rising "
                    "probabilities.",
                    file=file,
                    name=name,
                )
            ) from error
    if not (states and curves):
        raise InputError(_("{file} holds no fragility model. Give the NRML file that has one.", file=file))
    return FragilitySet(file, states, grades_of(states), curves)


def _curves(function: Element, states: Sequence[str]) -> Curves:
    levels = next(element for element in function if element.tag in ("imls", "IML"))
    measure = measure_named(levels.get("imt") or levels.get("IMT", ""))
    if measure is None or (measure != INTENSITY and levels.get("imlUnit", "g") != "g"):
        raise ValueError
    limit = float(levels.get("noDamageLimit") or function.get("noDamageLimit") or 0)
    by_state = {element.get("ls"): element for element in function}
    entries = [next(iter(by_state[state]), by_state[state]) for state in states]
    if "mean" in next(iter(entries)).attrib:
        moments = [(float(entry.attrib["mean"]), float(entry.attrib["stddev"])) for entry in entries]
        within = float(levels.get("minIML") or 0), float(levels.get("maxIML") or 0) or math.inf
        if (
            not all(0 < mean < 20 and 0 < deviation < 1e3 for mean, deviation in moments)
            or within[0] >= within[1]
        ):
            raise ValueError
        medians, betas = zip(*(median_and_beta(*pair) for pair in moments), strict=True)
        return Lognormal(measure, limit, medians, betas, within)
    at, *rows = np.array([(element.text or "").split() for element in (levels, *entries)], float)
    if not (len(at) and (np.diff(at) > 0).all() and (np.diff(rows, prepend=0, append=1) >= -1e-6).all()):
        raise ValueError
    return Tabulated(measure, limit, at.tolist(), [row.clip(0, 1).tolist() for row in rows])


def nrml_name(text: str) -> str:
    """OpenQuake's taxonomies are ASCII, without spaces, quotes or “#”."""
    return re.sub(
        r"[^!$-&(-~]+", lambda found: fold(found[0]).encode("ascii", "ignore").decode() or "_", text
    )


def write_fragility(fragility: FragilitySet, path: Path) -> None:
    root, model = _model("fragilityModel", assetCategory="buildings", lossCategory="structural")
    states = [re.sub(r"\W", "_", nrml_name(state)) for state in fragility.states]
    SubElement(model, "limitStates").text = " ".join(states)
    for name, curves in fragility.curves.items():
        function = SubElement(model, "fragilityFunction", id=nrml_name(name))
        measure = "MMI" if curves.measure == INTENSITY else curves.measure
        levels = SubElement(
            function, "imls", imt=measure, noDamageLimit=f"{max(curves.no_damage_up_to, 1e-10):g}"
        )
        if isinstance(curves, Lognormal):
            function.attrib |= {"format": "continuous", "shape": "logncdf"}
            levels.attrib |= dict(
                zip(("minIML", "maxIML"), _texts(np.clip(curves.held_within, *_WIDEST)), strict=True)
            )
            for state, *pair in zip(states, curves.medians, curves.betas, strict=True):
                mean, deviation = _texts(mean_and_deviation(*pair))
                SubElement(function, "params", ls=state, mean=mean, stddev=deviation)
        elif isinstance(curves, Tabulated):
            function.set("format", "discrete")
            levels.text = " ".join(_texts(curves.levels))
            for state, row in zip(states, curves.probabilities, strict=True):
                SubElement(function, "poes", ls=state).text = " ".join(_texts(row))
    _write(root, path)


def write_exposure(assets: str, columns: Sequence[str], currency: str, path: Path) -> None:
    """The header of an exposure whose assets are in that CSV file, with those columns."""
    root, model = _model("exposureModel", category="buildings", taxonomySource="Pirca")
    costs = SubElement(SubElement(model, "conversions"), "costTypes")
    SubElement(costs, "costType", name="structural", type="aggregated", unit=nrml_name(currency) or "-")
    for tag, column in (("occupancyPeriods", "night"), ("tagNames", "block")):
        if column in columns:
            SubElement(model, tag).text = column
    SubElement(model, "assets").text = assets
    _write(root, path)


def _model(tag: str, **attributes: str) -> tuple[Element, Element]:
    root = Element("nrml", xmlns=_NAMESPACE)
    model = SubElement(root, tag, {"id": "pirca", **attributes})
    SubElement(model, "description").text = "Written by Pirca"
    return root, model


def _texts(values: Iterable[float]) -> Iterator[str]:
    return (f"{value:.9g}" for value in values)


def _write(root: Element, path: Path) -> None:
    indent(root)
    ElementTree(root).write(path, "utf-8", xml_declaration=True)
