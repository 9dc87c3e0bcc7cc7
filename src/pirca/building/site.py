"""From the file's [site] to its spectrum."""

from dataclasses import replace

from pirca.building.remarks import Remarks
from pirca.building.schema import SiteEntry
from pirca.codes import e030_2018, nsr10, soils
from pirca.codes.sites import Site, find_site
from pirca.codes.spectra import Spectrum
from pirca.core.errors import InputError, words_of
from pirca.core.messages import _


def spectrum_of(entry: SiteEntry, remarks: Remarks) -> Spectrum | None:
    try:
        site = _site(entry, remarks)
        spectrum = design_spectrum(site, entry.category)
    except InputError as error:
        remarks.mistake(("site",), words_of(error))
        return None
    if site.basis:
        remarks.note(_("Seismic zone"), site.basis)
    if site.doubt:
        remarks.doubt(("site",), site.doubt)
    if not entry.category:
        remarks.note(_("Category"), _("Not stated, so taken as housing."))
    return spectrum


def design_spectrum(site: Site, category: str | None) -> Spectrum:
    is_colombian = site.code == "nsr-10"
    known, name = (
        nsr10.IMPORTANCE if is_colombian else e030_2018.USE_FACTOR,
        category or ("I" if is_colombian else "C"),
    )
    if name.upper() not in known:
        raise InputError(
            _(
                "{name} cannot be “{value}”. Choose from: {allowed}.",
                name="category",
                value=name,
                allowed=list(known),
            )
        )
    if is_colombian and not site.av_fv:
        raise InputError(_("The spectrum needs Av as well as Aa."))
    return Spectrum(site, name.upper())


def _site(entry: SiteEntry, remarks: Remarks) -> Site:
    peruvian = [entry.zone, entry.province and f"{entry.province}/{entry.district or ''}"]
    colombian = [entry.microzone, None if entry.microzone else entry.city, entry.aa]
    own, foreign = (colombian, peruvian) if entry.code == "nsr-10" else (peruvian, colombian)
    places = [str(place) for place in own if place]
    if not places or any(foreign):
        raise InputError(
            _(
                "For E.030 give “zone”, or “province” and “district”. For NSR-10 give “city”, “microzone”, "
                "or “aa” and “av”."
            )
        )
    soil, vs30 = _soil(entry, remarks)
    if entry.study and entry.code == "nsr-10":
        raise InputError(_("“study” is for E.030. For NSR-10 give the microzone or the soil."))
    first, *others = (
        find_site(entry.code, place, *(("S1", None) if entry.study else (soil, vs30)), entry.av)
        for place in places
    )
    for other in (other for other in others if other.rock_pga != first.rock_pga):
        raise InputError(
            _(
                "The zone or Aa does not agree with the place: {first:g} g against {second:g} g. Give only "
                "the right one.",
                first=first.rock_pga,
                second=other.rock_pga,
            )
        )
    if not entry.study:
        return first
    remarks.note(_("Soil"), _("S, TP and TL are those of the site study given."))
    return replace(
        first, soil=soil, soil_factor=entry.study.s, short_period=entry.study.tp, long_period=entry.study.tl
    )


def _soil(entry: SiteEntry, remarks: Remarks) -> tuple[str | None, float | None]:
    """The profile, or Vs30."""
    if not (entry.layers or entry.rock_strength):
        return entry.soil, entry.vs30
    if entry.soil or entry.vs30 or (entry.layers and entry.rock_strength):
        raise InputError(_("Describe the soil in one way: “soil” or “vs30”, “layers”, or “rock_strength”."))
    if entry.rock_strength:
        if entry.rock_strength < soils.SOFTEST_ROCK:
            raise InputError(_("Below 500 kPa it is not rock. Give the soil's layers."))
        remarks.note(_("Soil"), _("From the rock's strength, without a measured wave velocity."))
        return soils.on_rock(entry.code), None
    tops = [sum(layer.thickness for layer in entry.layers[:i]) for i in range(len(entry.layers))]
    layers = [
        (min(bottom, soils.DEPTH) - top, layer)
        for top, bottom, layer in zip(tops, [*tops[1:], soils.DEPTH], entry.layers, strict=True)
        if top < soils.DEPTH
    ]
    if (depth := sum(layer.thickness for layer in entry.layers)) < soils.DEPTH:
        extended = _("The last layer is taken to continue down to 30 m.")
        remarks.note(_("Soil"), extended)
        if depth < soils.DEPTH / 2:
            remarks.doubt(("site", "layers"), extended)
    if all(layer.vs for _thickness, layer in layers):
        return None, soils.harmonic_mean([(thickness, layer.vs or 0) for thickness, layer in layers])
    if not all(layer.n60 or layer.su for _thickness, layer in layers):
        raise InputError(_("Give “vs” for every layer, or else “n60” or “su” for every layer."))
    granular, cohesive = (
        [(thickness, value) for thickness, layer in layers if (value := getattr(layer, name))]
        for name in ("n60", "su")
    )
    remarks.note(
        _("Soil"),
        _("From N60 and Su. Check separately for liquefaction, and for over 3 m of soft plastic clay."),
    )
    return soils.by_strength(
        entry.code, *(soils.harmonic_mean(found) if found else None for found in (granular, cohesive))
    ), None
