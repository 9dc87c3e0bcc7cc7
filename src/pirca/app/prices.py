"""The tab in which a survey or a house gets its own price list."""

from collections.abc import Callable
from typing import Any

import tomlkit

from pirca.app.frame import Changes, Notice, box, button, file_link, grid, hint
from pirca.app.session import said, session
from pirca.app.workspace import Work
from pirca.core.errors import InputError
from pirca.core.messages import Words, _
from pirca.core.quantities import read_amount
from pirca.files.prices import GENERAL, prices_template, read_prices
from pirca.files.reading import read_text
from pirca.retrofitting.items import ITEMS, Price, shipped_prices

_SOURCES = {"published": _("Published"), "illustrative": _("Invented"), "quoted": _("Quoted")}
_TEXTS = {"currency": _("Currency"), "date": _("Date")}


def prices_tab(work: Work, changes: Changes, country: Callable[[], str]) -> None:
    def edit(row: dict[str, Any], _field: str, typed: str) -> None:
        changes.make(lambda: _set(work, country(), row["key"], typed), errors)

    def rows() -> list[dict[str, str]]:
        with own.clear():
            if work.prices.exists():
                button(
                    _("Go back to Pirca's prices"),
                    lambda: changes.make(lambda: work.change({work.prices: None}), errors),
                )
                file_link(work.prices)
        found = []
        with faults.catching():
            prices = (read_prices(work.prices)[0] if work.prices.exists() else shipped_prices(country())).file
            found += [_row(key, title, getattr(prices, key)) for key, title in (_TEXTS | GENERAL).items()]
            for key, item in ITEMS.items():
                price = prices.prices.get(key, Price())
                found.append(_row(key, item.title, price.price, item.unit, _SOURCES[price.source]))
        return found

    hint(_("Direct costs with labour. Click a price to replace it with your quotation."))
    errors, faults, area, own = Notice(), Notice(), box("stack fill"), box("line")
    columns = [
        {"field": "title", "headerName": said(_("Item")), "flex": 4},
        {"field": "unit", "headerName": said(_("Unit")), "flex": 1},
        {
            "field": "value",
            "headerName": said(_("Price")),
            "flex": 1.5,
            "editable": True,
            "cellClass": "editable",
        },
        {"field": "source", "headerName": said(_("Source")), "flex": 1.5},
    ]
    with area:
        table = grid(columns, rows(), edit, singleClickEdit=True, **{":getRowId": "row => row.data.key"})
    changes.listeners.append(lambda: table.run_grid_method("setGridOption", "rowData", rows()))


def _row(key: str, title: Words, value: object, unit: Words = "", source: Words = "") -> dict[str, str]:
    text = "" if value is None else f"{value:.15g}" if isinstance(value, float | int) else str(value)
    return {"key": key, "title": said(title), "value": text, "unit": said(unit), "source": said(source)}


def _set(work: Work, country: str, key: str, typed: str) -> None:
    document: Any = tomlkit.parse(
        read_text(work.prices)[0] if work.prices.exists() else prices_template(country, session.lang)
    )
    if key in ITEMS:
        entry = tomlkit.inline_table()
        entry.update(price=amount_of(typed), source="quoted")
        document["prices"][key] = entry
    else:
        document[key] = typed if key in _TEXTS else amount_of(typed)
    content = tomlkit.dumps(document).encode()
    with session.workspace.draft() as folder:
        (folder / work.prices.name).write_bytes(content)
        read_prices(folder / work.prices.name)
    work.change({work.prices: content})


def amount_of(typed: str) -> float:
    """Of money."""
    if (amount := read_amount(typed)) is None or amount < 0:
        raise InputError(
            _(
                "“{value}” is not a clear amount. Write it without thousands separators, as 1500 or 12.5.",
                value=typed,
            )
        )
    return amount
