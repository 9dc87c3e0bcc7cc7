"""Long jobs on this machine's cores or on a Dask cluster, each handed over as soon as it is done."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from importlib import import_module
from typing import Any, TypeVar

from pirca.core.errors import InputError
from pirca.core.messages import _

_In = TypeVar("_In")
_Out = TypeVar("_Out")
_PATIENCE = 15  # s, for a cluster to answer and to have a worker


def as_done(
    job: Callable[[_In], _Out], items: Sequence[_In], scheduler: str | None
) -> Iterator[tuple[int, _Out | None]]:
    """Each item's position with its result, or with None if it kept killing its workers."""
    return _on_cluster(job, items, scheduler) if scheduler else _on_cores(job, items)


def _numbered(job: Callable[[_In], _Out], position: int, item: _In) -> tuple[int, _Out]:
    return position, job(item)


def _on_cores(job: Callable[[_In], _Out], items: Sequence[_In]) -> Iterator[tuple[int, _Out | None]]:
    from joblib import Parallel, cpu_count, delayed

    left, is_alone = dict(enumerate(items)), False
    while left:
        # A lost worker takes the pool with it, so the first that is left then runs alone, to see if it was
        # the cause.
        tried = list(left)[:1] if is_alone else list(left)
        try:
            for position, result in Parallel(
                max(cpu_count(), 2), return_as="generator_unordered", batch_size=1
            )(delayed(_numbered)(job, i, left[i]) for i in tried):
                del left[position]
                yield position, result
            is_alone = False
        except BrokenExecutor:
            if is_alone:
                del left[tried[0]]
                yield tried[0], None
            is_alone = not is_alone


def _on_cluster(
    job: Callable[[_In], _Out], items: Sequence[_In], scheduler: str
) -> Iterator[tuple[int, _Out | None]]:
    try:
        distributed: Any = import_module("distributed")
    except ImportError as error:
        raise InputError(
            _('--scheduler needs Dask. Install it with: pip install "pirca[cluster]"')
        ) from error
    try:
        with distributed.Client(scheduler, timeout=_PATIENCE, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=_PATIENCE)
            futures = distributed.as_completed(loop=client.loop)
            positions = {}
            for position, item in enumerate(items):
                futures.add(future := client.submit(job, item, pure=False))
                positions[future.key] = position
            for future in futures:
                try:
                    yield positions[future.key], future.result()
                except distributed.KilledWorker:
                    yield positions[future.key], None
    except (OSError, ValueError, ImportError, CancelledError) as error:
        raise InputError(
            _(
                "The cluster at “{address}” cannot do the work ({reason}). Check the address, and that its "
                "workers have this Pirca. What was finished is kept.",
                address=scheduler,
                reason=str(error).partition("\n")[0] or type(error).__name__,
            )
        ) from error
