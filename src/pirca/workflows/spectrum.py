"""`pirca spectrum`: the code's spectrum as a table, as a file for ETABS and as a plot."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl

from pirca.building.site import design_spectrum
from pirca.codes.sites import CODES, find_site
from pirca.codes.spectra import Spectrum
from pirca.core.errors import InputError
from pirca.core.messages import Language, _, say
from pirca.files.csv_output import write_csv
from pirca.files.outputs import Writer, write_all
from pirca.workflows.options import PathLike, language, one_of

_LONGEST = 10  # s


@dataclass(frozen=True)
class SpectrumResult:
    #: period_s; sa_g, elastic; design_g, divided by R; and static_g, the elastic one of the static method.
    values: pl.DataFrame
    parameters: dict[str, float]
    warnings: Sequence[str]
    files: Sequence[Path]


def spectrum(
    code: str,
    site: str | float,
    *,
    soil: str | None = None,
    vs30: float | None = None,
    av: float | None = None,
    category: str | None = None,
    r: float = 1,
    out: PathLike | None = None,
    lang: Language | None = None,
) -> SpectrumResult:
    """The 5 % spectrum of "e030-2026", "e030-2018" or "nsr-10". Files are written only if `out` is given.

    `site` is Peru's zone or "Province/District"; or a Colombian capital, a microzone, or Aa with `av`.
    """
    lang, found = language(lang), spectrum_at(code, site, soil, vs30, category, av)
    if not 1 <= r <= 8:
        raise InputError(_("R should be from 1 to 8."))
    place = found.site
    corners = [0.2 * place.short_period, place.short_period, place.long_period]
    periods = np.unique(np.round([*np.arange(0, 2, 0.02), *np.arange(2, _LONGEST + 0.05, 0.1), *corners], 4))
    elastic = found.modal(periods)
    values = pl.DataFrame(
        {"period_s": periods, "sa_g": elastic, "design_g": elastic / r, "static_g": found.static(periods)}
    )
    pairs = "".join(
        f"{period:.4f}\t{value:.6f}\n" for period, value in values.select("period_s", "design_g").rows()
    )
    writers: dict[str, Writer] = {
        "spectrum.png": partial(_plot, found, r, lang),
        "spectrum.csv": partial(write_csv, values),
        "spectrum.txt": partial(Path.write_text, data=pairs, encoding="ascii"),
    }
    files = [] if out is None else write_all({Path(out, name): write for name, write in writers.items()})
    warnings = [say(words, lang) for words in [place.doubt or place.basis] if words]
    return SpectrumResult(values, found.parameters | {"R": r}, warnings, files)


def spectrum_at(
    code: str,
    site: str | float | None,
    soil: str | None,
    vs30: float | None,
    category: str | None,
    av: float | None = None,
) -> Spectrum:
    if site is None:
        raise InputError(_("Give the site with --site, and its soil."))
    if av is not None and not (code == "nsr-10" and 0.05 <= av <= 0.5):
        raise InputError(_("Av is for NSR-10, from 0.05 to 0.5."))
    return design_spectrum(find_site(one_of("code", code, list(CODES)), str(site), soil, vs30, av), category)


def _plot(found: Spectrum, r: float, lang: Language, path: Path) -> None:
    from pirca.report.charts import draw
    from pirca.report.checks.spectrum import spectrum_chart

    path.write_bytes(draw(spectrum_chart(found, [r]), lang))
