"""Price lists."""

import re
from functools import partial
from pathlib import Path

from pirca.core.data_files import at_key, check_format, validated
from pirca.core.messages import Language, _, say
from pirca.core.spelling import suggestion
from pirca.files.reading import read_toml
from pirca.retrofitting.items import ITEMS, VERSION, PriceFile, Prices, shipped_text
from pirca.survey.model import InputFile


def read_prices(path: Path) -> tuple[Prices, InputFile]:
    data, file = read_toml(path)
    check_format(path.name, data, "prices", VERSION)
    if isinstance(table := data.get("prices"), dict):  # a bare number is a quotation
        data = {
            **data,
            "prices": {
                name: each if isinstance(each, dict) else {"price": each} for name, each in table.items()
            },
        }
    content = validated(PriceFile, data, partial(at_key, path.name), "prices")
    for name in (name for name in content.prices if name not in ITEMS):
        raise at_key(
            path.name,
            f"prices.{name}",
            _("Pirca does not know this key.{hint}", hint=suggestion(name, ITEMS)),
        )
    return Prices(path.name, content), file


def prices_template(country: str, lang: Language) -> str:
    def explained(line: re.Match[str]) -> str:
        item = ITEMS.get(line[1])
        return f"{line[0]:<68} # {say(item.title, lang)} ({say(item.unit, lang)})" if item else line[0]

    lines = [
        _("Direct costs with labour, written without thousands separators. Edit them, then use --prices."),
        _("“illustrative” prices are invented. “published” ones are those of Rivera (2017) for Bogotá."),
        _("Mark yours “quoted”, and update the date."),
    ]
    heading = "".join(f"# {say(line, lang)}\n" for line in lines)
    return heading + re.sub(r"(?m)^(\w+) = .*", explained, re.sub(r"(?m)^#.*\n", "", shipped_text(country)))
