"""Writing a set of files whole or not at all, and never over an input."""

import contextlib
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from pirca.core.errors import InputError
from pirca.core.messages import _

Writer = Callable[[Path], object]


def write_all(
    writers: Mapping[Path, Writer], inputs: Iterable[Path] = (), stale: Iterable[Path] = ()
) -> list[Path]:
    """Each writer fills a draft beside its target; the drafts take their places once all are complete.

    `stale` are outputs of an earlier run that this one has no need of, and that would mislead if left.
    """
    inputs = list(inputs)
    drafts = {target: target.with_name(f".{os.getpid()}.{target.name}") for target in writers}
    target = Path()
    try:
        for target in writers:
            if target.exists():
                if any(target.samefile(path) for path in inputs):
                    raise InputError(
                        _(
                            "“{path}” is an input, and would be overwritten. Choose another folder.",
                            path=target,
                        )
                    )
                # Fails now, rather than half-way, if Excel or Word has the file open.
                target.open("ab").close()
        for target, write in writers.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            write(drafts[target])
        for target, draft in drafts.items():
            draft.replace(target)
        for target in stale:
            if target.exists() and not any(target.samefile(path) for path in inputs):
                target.unlink()
    except OSError as error:
        raise InputError(
            _(
                "“{path}” cannot be written ({reason}). Close it if it is open, or choose another folder.",
                path=target,
                reason=error.strerror or error,
            )
        ) from error
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()
    return list(writers)
