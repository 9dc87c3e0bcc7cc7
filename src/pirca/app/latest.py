"""Keeps a part of a page up to date with a calculation that takes time."""

from collections.abc import Callable
from typing import Generic, TypeVar

from nicegui import background_tasks, ui

from pirca.app.session import session
from pirca.app.workers import fault_of
from pirca.core.messages import Words

_T = TypeVar("_T")


class Latest(Generic[_T]):
    """Shows only the answer to the last request. Until it comes, `area` is dimmed."""

    def __init__(
        self,
        area: ui.element,
        job: Callable[[], Callable[[], _T]],
        show: Callable[[_T], object],
        fail: Callable[[Words], None],
    ) -> None:
        self._area, self._job, self._show, self._fail = area, job, show, fail
        self._is_wanted = self._is_running = False

    def request(self) -> None:
        self._is_wanted = True
        if not self._is_running:
            self._is_running = True
            self._area.classes(add="busy")
            background_tasks.create(self._answer())

    async def _answer(self) -> None:
        while self._is_wanted and not self._area.is_deleted:
            self._is_wanted = False
            try:
                found = await session.quick.run(self._job())
                if not self._is_wanted and not self._area.is_deleted:
                    with self._area:
                        self._show(found)
            except Exception as error:
                if not self._is_wanted and not self._area.is_deleted:
                    with self._area:
                        self._fail(fault_of(error))
        self._is_running = False
        if not self._area.is_deleted:
            self._area.classes(remove="busy")
