"""The one place where work is spread over processes."""

import gc
import os
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import Any, TypeVar

import numpy as np
from joblib import Parallel, delayed, effective_n_jobs
from joblib.externals.loky import process_executor
from threadpoolctl import ThreadpoolController

from coughbook import cluster, loaded_code
from coughbook.backend import RARE_COLLECTION
from coughbook.errors import CoughbookError, StepFailedError
from coughbook.progress import notify, progress_bar, ticking

T = TypeVar("T")
R = TypeVar("R")

_NOT_IN_FILES: list[loaded_code.Definitions] = []  # what fresh workers were found to lack


class OtherCodeError(CoughbookError):
    """A worker's code differs from that of the process which sent the work."""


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
    number of threads and results must not depend on ``n_jobs``. Code that was patched, or edited
    and not reloaded, exists only in this process, which then does the work itself.
    """
    if n_jobs == 0:
        raise CoughbookError("n_jobs must not be 0. Use 1 for one process, -1 for all cores.")
    batches = [items[start : start + batch] for start in range(0, len(items), batch)]
    results: dict[int, list[R]] = {}
    with ticking(progress_bar(label, len(items))) as bar, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "A worker stopped while some jobs")  # it is replaced
        if not local and (address := cluster.scheduler()):
            work = partial(_apply_same, loaded_code.definitions((function, items)), function)
            finished = cluster.cluster_map(work, batches, address)
        else:
            finished = _local_map(function, batches, effective_n_jobs(n_jobs))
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


def _local_map(
    function: Callable[[T], R], batches: list[Sequence[T]], workers: int
) -> Iterator[tuple[int, list[R]]]:
    """Each batch's number and results: from waiting workers, else from fresh ones, else here."""
    done = 0
    if workers > 1 and len(batches) > 1:
        code = loaded_code.definitions((function, batches))
        task = delayed(partial(_apply_same, code, function))
        watched = {"initializer": _follow, "initargs": (os.getpid(),)}
        for _ in range(0 if code in _NOT_IN_FILES else 2):
            pool = Parallel(workers, return_as="generator", batch_size=1, **watched)
            try:  # after any error, joblib replaces its workers
                for results in pool(map(task, batches[done:])):
                    yield done, results
                    done += 1
                return
            except process_executor.TerminatedWorkerError:
                raise
            except (OtherCodeError, process_executor.BrokenProcessPool):  # or a name is missing
                continue
        if code not in _NOT_IN_FILES:
            _NOT_IN_FILES.append(code)
            notify("Code in memory differs from its files, so this runs on one core.")
    for number in range(done, len(batches)):
        yield number, _apply(function, batches[number])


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


def _apply_same(
    code: loaded_code.Definitions, function: Callable[[T], R], items: Sequence[T]
) -> list[R]:
    if not loaded_code.has(code):
        raise OtherCodeError(
            "A worker has other code than this process, which holds a patch or an edit. Save and "
            "load the same code everywhere, and restart the workers."
        )
    return _apply(function, items)


def _follow(parent: int) -> None:
    """Start a worker, which ends soon after its parent does, however that was killed."""
    gc.set_threshold(*RARE_COLLECTION)
    os.environ["COUGHBOOK_PROGRESS"] = "off"  # the parent has the bar
    # joblib replaces a worker that has grown by 300 MB, which importing TensorFlow alone does.
    process_executor._MAX_MEMORY_LEAK_SIZE = 2 * 10**9

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    if os.name == "posix":  # elsewhere an orphan keeps its parent's number
        threading.Thread(target=watch, daemon=True).start()
