"""The site and its spectrum."""

from collections.abc import Sequence

import numpy as np

from pirca.codes.sites import CODES
from pirca.codes.spectra import Spectrum
from pirca.core.messages import _
from pirca.report.colours import distinct
from pirca.report.document import Cell, Column, Line, Lines, Number, Table


def site_table(spectrum: Spectrum) -> Table:
    site, is_colombian = spectrum.site, spectrum.site.code == "nsr-10"
    names = [f"{name} (s)" if name.startswith("T") else name for name in spectrum.parameters]
    columns = [
        Column(_("Code"), 1.7),
        Column("Av·Fv" if is_colombian else _("Zone")),
        Column(_("Soil"), 1.7),
        Column(_("Category"), 1.4),
    ]
    row: list[Cell] = [
        CODES[site.code],
        Number(site.av_fv, 3) if is_colombian else str(site.zone),
        site.microzone or site.soil,
        spectrum.category,
    ]
    return Table(
        _("Seismic parameters"),
        [*columns, *map(Column, names)],
        [[*row, *(Number(value, 3) for value in spectrum.parameters.values())]],
    )


def spectrum_chart(spectrum: Spectrum, reductions: Sequence[float], marks: Sequence[float] = ()) -> Lines:
    periods = np.linspace(0, max([3, *marks]), 601)
    lines = [
        Line(
            _("Elastic") if r == 1 else f"R = {r:.3g}",
            distinct(i),
            periods.tolist(),
            (spectrum.modal(periods) / r).tolist(),
        )
        for i, r in enumerate(dict.fromkeys([1, *reductions]))
    ]
    return Lines(lines, _("Period (s)"), "Sa (g)", marks=marks)
