"""A process that computes, so that the pages never wait and a run can be cancelled."""

import asyncio
import contextlib
import multiprocessing
import os
import signal
import threading
import traceback
from collections.abc import Callable
from multiprocessing.process import BaseProcess
from typing import Any, TypeAlias, TypeVar

import psutil

from pirca.core import progress
from pirca.core.errors import InputError, words_of
from pirca.core.messages import Words, _

_T = TypeVar("_T")
Watcher: TypeAlias = Callable[[Words, float], None]


class Worker:
    """Does one job at a time. Cancelling one stops the process, and the next starts another."""

    def __init__(self) -> None:
        self._turn = asyncio.Lock()
        self._process: BaseProcess | None = None
        self._pipe: Any = None

    @property
    def is_busy(self) -> bool:
        return self._turn.locked()

    async def run(self, job: Callable[[], _T], watcher: Watcher | None = None) -> _T:
        async with self._turn:
            self.start()
            try:
                await asyncio.to_thread(self._pipe.send, job)
                while (answer := await asyncio.to_thread(self._pipe.recv))[0] == "progress":
                    if watcher:
                        watcher(*answer[1])
            except asyncio.CancelledError:
                self.stop()
                raise
            except (EOFError, OSError) as error:
                self.stop()
                raise InputError(
                    _("The calculation stopped, perhaps for lack of memory. Your work is saved.")
                ) from error
        if answer[0] == "failed":
            raise InputError(_("{fault}", fault=answer[1]))
        result: _T = answer[1]
        return result

    def start(self) -> None:
        if self._process is None or not self._process.is_alive():
            context = multiprocessing.get_context("spawn")
            self._pipe, theirs = context.Pipe()
            self._process = context.Process(target=_work, args=(theirs,))
            self._process.start()
            theirs.close()

    def stop(self) -> None:
        if self._process is not None and self._process.pid:
            _kill(self._process.pid)
        self._process = None


def fault_of(error: Exception) -> Words:
    if isinstance(error, InputError):
        return words_of(error)
    traceback.print_exception(error)
    return _(
        "Pirca failed through a fault of its own ({error}). Please report it.",
        error=traceback.format_exception_only(error)[0].splitlines()[0][:300],
    )


def _work(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then stops this
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    progress.watchers.append(lambda doing, share: pipe.send(("progress", (doing, share))))
    with contextlib.suppress(EOFError, OSError):
        while True:
            job = pipe.recv()
            try:
                pipe.send(("done", job()))
            except Exception as error:
                pipe.send(("failed", fault_of(error)))
    _kill(os.getpid())


def _end_with_the_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        _kill(os.getpid())


def _kill(pid: int) -> None:
    """With the processes that it has started."""
    with contextlib.suppress(psutil.Error):
        root = psutil.Process(pid)
        for process in (*root.children(recursive=True), root):
            with contextlib.suppress(psutil.Error):
                process.kill()
