"""The elastic design spectrum, 5 % damped, in g."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pirca.codes import e030_2018, nsr10
from pirca.codes.sites import Site


@dataclass(frozen=True)
class Spectrum:
    site: Site
    category: str

    @property
    def use_factor(self) -> float:
        """U, or NSR-10's I."""
        return (nsr10.IMPORTANCE if self.site.code == "nsr-10" else e030_2018.USE_FACTOR)[self.category]

    @property
    def plateau(self) -> float:
        return 2.5 * self.site.rock_pga * self.site.soil_factor * self.use_factor

    @property
    def parameters(self) -> dict[str, float]:
        """By the code's symbols. The last two are in seconds."""
        site = self.site
        names = ("Aa", "Fa", "I", "Tc", "TL") if site.code == "nsr-10" else ("Z", "S", "U", "TP", "TL")
        values = site.rock_pga, site.soil_factor, self.use_factor, site.short_period, site.long_period
        return dict(zip(names, values, strict=True))

    def static(self, periods: Any) -> Any:
        """For the static method, which keeps the plateau down to T = 0."""
        site, periods = self.site, np.maximum(periods, 1e-9)
        one_second = (
            1.2 * site.av_fv * self.use_factor if site.code == "nsr-10" else self.plateau * site.short_period
        )
        falling = one_second / periods * np.minimum(site.long_period / periods, 1)
        return np.where(periods <= site.short_period, self.plateau, falling)

    def modal(self, periods: Any) -> Any:
        if self.site.code != "e030-2026":
            return self.static(periods)
        return np.minimum(
            self.static(periods), self.plateau / 2.5 * (1 + 7.5 * periods / self.site.short_period)
        )
