"""Long runs that write reports. They outlast their page, and are shown only while they are current."""

import asyncio
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

from nicegui import background_tasks, ui

from pirca.app.frame import Changes, Notice, box, button, file_link, hint
from pirca.app.session import said, session
from pirca.app.workers import fault_of
from pirca.app.workspace import Work, read_record, write_record
from pirca.core.messages import Words, _
from pirca.report.common import FILE_TITLES

Record: TypeAlias = dict[str, Any]  # has "files": paths within the run's folder
_RECORD = "run.json"


@dataclass
class _Run:
    task: "asyncio.Task[None] | None" = None
    started: float = field(default_factory=time.monotonic)
    doing: Words = ""
    share: float | None = None
    fault: Words = ""
    key: str = ""  # of the files and options that it was given

    @property
    def is_going(self) -> bool:
        return self.task is not None and not self.task.done()


_runs: dict[Path, _Run] = {}  # the last into each folder


class RunPanel:
    """A button that starts `job(folder, out, options)`; then its progress; then its files."""

    def __init__(
        self,
        work: Work,
        name: str,
        text: Words,
        job: Callable[[Path, Path, Mapping[str, Any]], Record],
        options: Callable[[], Mapping[str, Any]],
        changes: Changes,
        on_result: Callable[[Record | None], None] = lambda _record: None,
    ) -> None:
        self._work, self.out, self._job, self._on_result = work, work.results / name, job, on_result
        self._own_options = options
        self._was_going = False
        with box("run"):
            with box("line"):
                self._start = button(text, self._begin, "play_arrow", is_main=True)
                self._cancel = button(_("Cancel"), self._end, "stop")
                self._state = hint("")
            self._bar = ui.linear_progress(show_value=False, size="8px")
            self._fault = Notice()
            self._files = box("files")
        ui.timer(0.3, self._follow)
        changes.listeners.append(self.refresh)

    def _options(self) -> dict[str, Any]:
        return {**self._own_options(), "lang": session.lang}

    def refresh(self) -> None:
        run = _runs.get(self.out, _Run())
        self._was_going = run.is_going
        self._start.visible = not run.is_going
        self._cancel.visible = self._bar.visible = run.is_going
        record, key = read_record(self.out / _RECORD), self._work.key(self._options())
        self._fault.show(run.fault if run.key == key else "")
        is_current = bool(record) and not run.is_going and record["key"] == key
        is_old = bool(record) and not is_current and not run.is_going
        self._state.text = (
            said(_("Something has changed since the last run. Run it again.")) if is_old else ""
        )
        with self._files.clear():
            for name in sorted(
                record["files"] if is_current else [], key=lambda name: name not in FILE_TITLES
            ):
                file_link(self.out / name, FILE_TITLES.get(name))
        self._on_result(record if is_current else None)

    def _begin(self) -> None:
        if not _runs.get(self.out, _Run()).is_going:
            _runs[self.out] = run = _Run(doing=_("Waiting for another run") if session.slow.is_busy else "")
            run.task = background_tasks.create(self._carry_out(run, self._options()))
        self.refresh()

    def _end(self) -> None:
        if task := _runs[self.out].task:
            task.cancel()

    async def _carry_out(self, run: _Run, options: Mapping[str, Any]) -> None:
        def watch(doing: Words, share: float) -> None:
            run.doing, run.share = doing, share

        try:
            stamp, run.key = self._work.stamp, self._work.key(options)
            # Its files are about to be replaced, and would otherwise pass for those of the last run.
            (self.out / _RECORD).unlink(missing_ok=True)
            record = await session.slow.run(partial(self._job, self._work.folder, self.out, options), watch)
            write_record(self.out / _RECORD, record | {"key": run.key if stamp == self._work.stamp else None})
        except Exception as error:
            run.fault = fault_of(error)

    def _follow(self) -> None:
        run = _runs.get(self.out, _Run())
        if run.is_going != self._was_going:
            self.refresh()
        if run.is_going:
            self._state.text = f"{said(run.doing or _('Computing'))}… {time.monotonic() - run.started:.0f} s"
            self._bar.value = run.share or 0
            self._bar.props["indeterminate"] = not 0 < (run.share or 0) < 1
