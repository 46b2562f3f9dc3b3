"""The one place where work is spread over processes."""

import gc
import os
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from typing import Any, TypeVar

import numpy as np
from joblib import Parallel, delayed, effective_n_jobs
from joblib.externals.loky import process_executor
from threadpoolctl import ThreadpoolController

from coughbook import cluster
from coughbook.backend import RARE_COLLECTION
from coughbook.errors import CoughbookError, StepFailedError
from coughbook.progress import progress_bar, ticking

T = TypeVar("T")
R = TypeVar("R")


def parallel_map(
    function: Callable[[T], R],
    items: Sequence[T],
    *,
    n_jobs: int,
    label: str,
    batch: int = 1,
    local: bool = False,
) -> list[R]:
    """``[function(item) for item in items]`` on ``n_jobs`` processes (-1: all cores).

    With a scheduler, the cluster does the work, unless it is ``local``. Items travel in batches
    of ``batch``. Each runs on one thread, because a threaded sum rounds differently with the
    number of threads and results must not depend on ``n_jobs``.
    """
    if n_jobs == 0:
        raise CoughbookError("n_jobs must not be 0. Use 1 for one process, -1 for all cores.")
    batches = [items[start : start + batch] for start in range(0, len(items), batch)]
    work, results = partial(_apply, function), dict[int, list[R]]()
    finished: Iterable[tuple[int, list[R]]]
    with ticking(progress_bar(label, len(items))) as bar, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "A worker stopped while some jobs")  # it is replaced
        if not local and (address := cluster.scheduler()):
            finished = cluster.cluster_map(work, batches, address)
        else:
            workers = effective_n_jobs(n_jobs) if len(batches) > 1 else 1
            watched = {"initializer": _follow, "initargs": (os.getpid(),)}
            pool = Parallel(workers, return_as="generator", batch_size=1, **watched)
            finished = enumerate(pool(delayed(work)(part) for part in batches))
        try:
            for number, done in finished:
                results[number] = done
                bar.update(len(done))
        except process_executor.TerminatedWorkerError as error:
            raise StepFailedError(
                "A worker process died, perhaps for lack of memory. Run again, with a lower "
                "n_jobs, to go on from the cache."
            ) from error
    return [result for number in sorted(results) for result in results[number]]


def one_thread() -> Any:
    """A context in which BLAS and OpenMP use one thread."""
    return _libraries(len(sys.modules)).limit(limits=1)


@lru_cache(maxsize=1)
def _libraries(modules: int) -> Any:
    """Finding them takes longer than a small fit, so it is done again only after an import."""
    # Once a block this large has been freed, glibc keeps smaller ones for reuse. Handing them
    # back and faulting them in again takes a third of the time of much array code.
    np.empty(30 * 2**20, dtype=np.uint8)
    return ThreadpoolController()


def _apply(function: Callable[[T], R], items: Sequence[T]) -> list[R]:
    with one_thread():
        return [function(item) for item in items]


def _follow(parent: int) -> None:
    """Start a worker, which ends soon after its parent does, however that was killed."""
    gc.set_threshold(*RARE_COLLECTION)
    # joblib replaces a worker that has grown by 300 MB, which importing TensorFlow alone does.
    process_executor._MAX_MEMORY_LEAK_SIZE = 2 * 10**9

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    if os.name == "posix":  # elsewhere an orphan keeps its parent's number
        threading.Thread(target=watch, daemon=True).start()
