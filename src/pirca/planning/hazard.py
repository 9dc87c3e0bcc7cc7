"""How often each shaking is exceeded, and so how often a house reaches a state of damage."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pirca.codes.sites import DESIGN_YEARS
from pirca.risk.mechanical.model import reached
from pirca.risk.shaking import Array

SCALED_YEARS = (10, 10_000)
_MEDIANS = np.geomspace(1e-3, 1e3, 1200)


@dataclass(frozen=True, eq=False)
class Hazard:
    """Weaker shaking than its first point is left out, and stronger than its last counts as the last."""

    pgas: Array  # rising
    rates: Array  # a year, falling

    @classmethod
    def scaled(cls, exponent: float) -> "Hazard":
        """In multiples of the PGA at 475 years."""
        years = np.array(SCALED_YEARS, float)
        return cls((years / DESIGN_YEARS) ** exponent, 1 / years)

    def extended(self) -> "Hazard":
        """Along its end slopes, over SCALED_YEARS: most loss comes in frequent shaking."""
        pgas, rates = list(self.pgas), list(self.rates)
        for end, inner, rate in ((0, 1, 1 / SCALED_YEARS[0]), (-1, -2, 1 / SCALED_YEARS[1])):
            beyond = np.log(rate / rates[end]) / np.log(rates[end] / rates[inner])
            if beyond > 0:
                at = len(pgas) if end else 0
                pgas.insert(at, pgas[end] * (pgas[end] / pgas[inner]) ** beyond)
                rates.insert(at, rate)
        return Hazard(np.array(pgas), np.array(rates))

    def pga_at(self, years: float) -> float:
        """NaN outside the curve."""
        return float(np.exp(np.interp(np.log(years), -np.log(self.rates), np.log(self.pgas), np.nan, np.nan)))

    def yearly(self, log_medians: Array) -> Array:
        """The rate at which states with these medians are reached."""
        # The table is evenly spaced, which spares np.interp's search.
        first, last = np.log(_MEDIANS[[0, -1]])
        places = ((log_medians - first) * ((len(_MEDIANS) - 1) / (last - first))).clip(0, len(_MEDIANS) - 1)
        below = np.fmax(places, 0).astype(np.intp)  # a house without a site stays NaN
        return np.asarray(self._table[below] + (places - below) * np.diff(self._table, append=0)[below])

    @cached_property
    def _table(self) -> Array:
        edges = np.geomspace(self.pgas[0], self.pgas[-1], 401)
        rates = np.exp(np.interp(np.log(edges), np.log(self.pgas), np.log(self.rates)))
        return np.asarray(
            reached(_MEDIANS[:, None], np.append(np.sqrt(edges[1:] * edges[:-1]), edges[-1]))
            @ -np.diff(rates, append=0)
        )
