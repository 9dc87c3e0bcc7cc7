"""Independent jobs, on every core once they are long enough to pay for starting processes."""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from pirca.core.messages import Words
from pirca.core.progress import Progress

_In = TypeVar("_In")
_Out = TypeVar("_Out")
_WORTH_IT = 4  # s of work left
_MOST_THREADS = 4


def each_of(
    job: Callable[[_In], _Out],
    items: Sequence[_In],
    progress: Progress,
    doing: Words,
    here: Callable[[_In], _Out] | None = None,
) -> list[_Out]:
    """In order. `here` does the same job in this process, where it may reuse what is already at hand."""
    found: list[_Out] = []
    start = time.perf_counter()
    while len(found) < len(items):
        found.append((here or job)(items[len(found)]))
        left = items[len(found) :]
        if (time.perf_counter() - start) / len(found) * len(left) > _WORTH_IT:
            return [*found, *all_at_once(job, left, progress, doing)]
    return found


def all_at_once(
    job: Callable[[_In], _Out], items: Sequence[_In], progress: Progress, doing: Words
) -> list[_Out]:
    """In order, for jobs that are known to be long."""
    results = _spread(job, items) if len(items) > 1 else map(job, items)
    return [result for _item, result in zip(progress.over(items, doing), results, strict=True)]


def on_threads(job: Callable[[_In], _Out], items: Iterable[_In]) -> Iterator[_Out]:
    """In order, for work on large arrays, in which numpy lets threads run side by side."""
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as threads:
        yield from threads.map(job, items)


def _spread(job: Callable[[_In], _Out], items: Sequence[_In]) -> Iterator[_Out]:
    # Unlike multiprocessing, joblib does not run the user's script again in each worker.
    from joblib import Parallel, delayed

    yield from Parallel(n_jobs=-1, return_as="generator")(delayed(job)(item) for item in items)
