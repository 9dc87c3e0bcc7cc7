"""A house's page: the plan, and beside it a tab."""

from collections.abc import Callable
from functools import partial

from pirca.app.frame import Tabs, box, frame_of
from pirca.app.house.editor import Editor
from pirca.app.house.members_tab import MembersTab
from pirca.app.house.properties_tab import PropertiesTab, text_tab
from pirca.app.house.result_tabs import check_tab, pushover_tab, retrofit_tab
from pirca.app.prices import prices_tab
from pirca.app.session import session
from pirca.core.messages import Words, _


def house_page(name: str) -> None:
    def leave() -> None:
        editor.changes.anew()
        editor.on_select = lambda: None
        editor.show_results(())

    def country() -> str:
        return "colombia" if "nsr" in str(editor.data.get("site")).lower() else "peru"

    work = session.workspace.work("houses", name)
    bar = frame_of(work)
    with box("panes building"):
        with box("stack"):
            editor = Editor(work)
        side = box("stack")
    tabs: dict[str, tuple[Words, Callable[[], object]]] = {
        "members": (_("Members"), partial(MembersTab, editor)),
        "properties": (_("Site and materials"), partial(PropertiesTab, editor)),
        "text": (_("Text"), partial(text_tab, editor)),
        "check": (_("Code check"), partial(check_tab, editor)),
        "pushover": ("Pushover", partial(pushover_tab, editor)),
        "retrofit": (_("Retrofit"), partial(retrofit_tab, editor)),
        "prices": (_("Prices"), partial(prices_tab, work, editor.changes, country)),
    }
    with bar:
        Tabs(work, side, tabs, leave)
