"""Price lists."""

import re
from functools import partial
from pathlib import Path

from pirca.core.data_files import at_key, check_format, parse_toml, validated
from pirca.core.messages import Joined, Language, Words, _, say
from pirca.core.spelling import suggestion
from pirca.files.reading import read_text
from pirca.retrofitting.items import ITEMS, VERSION, PriceFile, Prices, shipped_text
from pirca.survey.model import InputFile

GENERAL: dict[str, Words] = {
    "overheads_pct": _("Overheads and profit (%)"),
    "tax_pct": _("Tax (%)"),
    "rebuild_per_m2": _("Direct cost of building anew, per m²"),
}


def read_prices(path: Path) -> tuple[Prices, InputFile]:
    text, file = read_text(path)
    data = parse_toml(path.name, text)
    if doubtful := re.search(r"(?m)^\s*(\w+)\s*=[^#\n\"]*?(?<![\d.])([1-9]\d{0,2}\.\d{3})(?!\d)", text):
        message = _(
            "“{value}” could be read in two ways. Write it without a thousands separator, and with at most "
            "two decimals.",
            value=doubtful[2],
        )
        raise at_key(path.name, doubtful[1], message)
    check_format(path.name, data, "prices", VERSION)
    if isinstance(table := data.get("prices"), dict):  # a bare number is a quotation
        data = {
            **data,
            "prices": {
                name: each if isinstance(each, dict) else {"price": each} for name, each in table.items()
            },
        }
    content = validated(PriceFile, data, partial(at_key, path.name), "prices")
    for name in (name for name in ("overheads_pct", "tax_pct") if 0 < getattr(content, name) < 1):
        raise at_key(path.name, name, _("Give it in per cent: 18, not 0.18."))
    for name in (name for name in content.prices if name not in ITEMS):
        raise at_key(
            path.name,
            f"prices.{name}",
            _("Pirca does not know this key.{hint}", hint=suggestion(name, ITEMS)),
        )
    return Prices(path.name, content), file


def prices_template(country: str, lang: Language) -> str:
    about: dict[str, Words] = {
        name: Joined((item.title, " (", item.unit, ")"), "") for name, item in ITEMS.items()
    }
    about |= GENERAL

    def explained(line: re.Match[str]) -> str:
        return f"{line[0]:<68} # {say(about[line[1]], lang)}" if line[1] in about else line[0]

    lines = [
        _("Direct costs with labour, written without thousands separators. Edit them, then use --prices."),
        _("“illustrative” prices are invented. “published” ones are those of Rivera (2017) for Bogotá."),
        _("Mark yours “quoted”, and update the date."),
    ]
    heading = "".join(f"# {say(line, lang)}\n" for line in lines)
    return heading + re.sub(r"(?m)^(\w+) = .*", explained, re.sub(r"(?m)^#.*\n", "", shipped_text(country)))
