"""What a plan's figures rest on."""

from pirca.core.assumptions import Assumption
from pirca.core.messages import Message, Words, _
from pirca.planning.terms import Terms


def scaled_from_scenario(exponent: float) -> Message:
    return _("The scenario's PGA is taken as that of 475 years, and scaled with T ^ {k:g}.", k=exponent)


def plan_assumptions(terms: Terms, buildings: int) -> list[Assumption]:
    prices, tally = terms.prices.file, terms.tally
    is_invented = any(each.source == "illustrative" for each in prices.prices.values())
    listed: Words = _(
        "In {currency}, of {date}, with overheads and tax. The survey's values are taken to be in the same "
        "currency.",
        currency=prices.currency,
        date=str(prices.date),
    )
    inputs: list[tuple[Words, Words]] = [
        *((_("Shaking"), note) for note in terms.setup.shakings[0].notes),
        (_("Hazard curve"), terms.hazard_basis),
        (_("Prices"), listed),
        *[(_("Prices"), _("Some are illustrative, that is, invented. Replace them with quotations."))]
        * is_invented,
        (
            _("Time of day"),
            _("{share:g} % of the occupants are taken to be inside.", share=100 * tally.occupancy),
        ),
    ]
    packages = _(
        "Mesh and confinement cover all the walls of a storey and direction. A new wall is 3 m long and 23 "
        "cm thick, on a footing of 6 × 1.5 m, and is taken to find a place. With jackets, the beams are "
        "only as strong as the old columns."
    )
    return [
        *(Assumption(subject, text, buildings, True) for subject, text in inputs),
        Assumption(_("Packages"), packages, buildings),
        terms.model.grading.costs.assumption(_("Repair ratio of each grade"), buildings),
        tally.consequences.assumption(_("Uninhabitable houses and casualties"), buildings),
    ]
