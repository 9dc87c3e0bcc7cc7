"""All that a plan is made with."""

from dataclasses import dataclass

from pirca.core.messages import Words
from pirca.planning.hazard import Hazard
from pirca.retrofitting.items import Prices
from pirca.risk.mechanical.model import Mechanical
from pirca.risk.setup import Setup
from pirca.risk.shaking import Shaking
from pirca.risk.totals import Tally

BENEFITS = {"lives": "deaths", "money": "loss"}


@dataclass(frozen=True)
class Terms:
    setup: Setup  # of the scenario
    model: Mechanical
    prices: Prices
    budget: float
    benefit: str  # one of BENEFITS
    per_year: bool
    target: Shaking  # up to which a retrofit is to be safe for life
    hazard: Hazard
    hazard_scale: Shaking | None  # what the curve is in multiples of; None if it is in g
    hazard_basis: Words
    seed: int

    @property
    def harm(self) -> str:
        return BENEFITS[self.benefit]

    @property
    def tally(self) -> Tally:
        return self.setup.tally
