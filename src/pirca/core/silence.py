"""Keeps what compiled libraries print off the standard output."""

import ctypes
import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_OUTPUT = 1
_TURN = threading.RLock()  # two threads at once would each put back the other's sink


@contextmanager
def silenced() -> Iterator[None]:
    with _TURN, ExitStack() as undoing:
        with suppress(OSError):  # a program without a console has no output
            kept = os.dup(_OUTPUT)
            undoing.callback(os.close, kept)
            undoing.callback(os.dup2, kept, _OUTPUT)
            # C holds back what it prints to a file or a pipe, and would let it out at the end.
            flush = ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush
            flush(None)
            undoing.callback(flush, None)
            with Path(os.devnull).open("wb") as sink:
                os.dup2(sink.fileno(), _OUTPUT)
        yield
