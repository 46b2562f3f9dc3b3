"""Running batches on a Dask cluster, whose scheduler ``COUGHBOOK_SCHEDULER`` names."""

import atexit
import ctypes
import logging
import os
import pickle
import platform
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from functools import cache
from typing import Any

from coughbook.cache import package_digest
from coughbook.errors import CoughbookError, StepFailedError
from coughbook.progress import notify

VARIABLE = "COUGHBOOK_SCHEDULER"
_CONNECT_SECONDS = 5
_ONE_AT_A_TIME = threading.Lock()  # thread limits and compiled networks belong to a whole process
_working = threading.local()


def scheduler() -> str:
    """The scheduler's address; empty if there is none, or if this is a worker's task already."""
    return "" if getattr(_working, "now", False) else os.environ.get(VARIABLE, "").strip()


@cache
def connect(address: str) -> Any:
    """A client of the scheduler, or a clear error within seconds."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import dask
        from distributed import Client
        from distributed.comm.addressing import get_address_host_port

        logging.getLogger("distributed").setLevel(logging.CRITICAL)  # it would stay in a page
        dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 TB"})
        try:
            get_address_host_port(address)  # a client of a malformed address cannot be closed
            client: Any = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise CoughbookError(
                f"Cannot reach a Dask scheduler at {address}: {error}. Check that it runs, and "
                "that the address has the form tcp://HOST:PORT."
            ) from error
    atexit.register(client.close)
    return client


def cluster_map(
    function: Callable[[Any], Any], items: Sequence[Any], address: str
) -> Iterator[Any]:
    """Each item's number and result, as they finish. A lost worker's items go to the others.

    Only a few items are under way for each worker, since one may hold a whole feature table.
    """
    import cloudpickle

    client = connect(address)
    from distributed import KilledWorker, as_completed

    waiting, numbers = list(enumerate(items))[::-1], dict[Any, int]()
    running: Any = as_completed(loop=client.loop)
    try:
        if waiting and not client.nthreads():
            notify(f"The scheduler at {address} has no workers yet. Waiting for one.")
        while waiting or numbers:
            room = 2 * max(1, len(client.nthreads())) - len(numbers)
            for number, item in (waiting.pop() for _ in range(min(room, len(waiting)))):
                parcel = cloudpickle.dumps((function, item))
                future = client.submit(_work, package_digest(), parcel, pure=False)
                numbers[future] = number
                running.add(future)
            future = next(running)
            yield numbers.pop(future), future.result()
    except KilledWorker as error:
        raise StepFailedError(
            "One task killed every worker that tried it, perhaps for lack of memory."
        ) from error
    except (OSError, CancelledError) as error:
        if client.status == "running" and not isinstance(error, CancelledError):
            raise
        connect.cache_clear()
        raise StepFailedError(
            f"Lost the scheduler at {address}. Run again to go on from the cache."
        ) from error
    finally:
        for future in numbers:
            future.release()


def _work(code: str, parcel: bytes) -> Any:
    if code != package_digest():
        raise CoughbookError(
            "A Dask worker has other coughbook code than this run, so its scores could differ. "
            "Install the same version everywhere, and restart the workers."
        )
    _keep_freed_memory()
    with _ONE_AT_A_TIME:
        _working.now = True
        try:
            function, item = pickle.loads(parcel)
            return function(item)
        finally:
            _working.now = False


@cache
def _keep_freed_memory() -> None:
    """Undo ``MALLOC_TRIM_THRESHOLD_``, with which Dask starts its workers.

    With it, glibc gets every large array from the system afresh, and features take over three
    times as long. These are the most that glibc would choose by itself.
    """
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_threshold = -1, -3  # of malloc.h
        ctypes.CDLL(None).mallopt(mmap_threshold, 32 * 2**20)
        ctypes.CDLL(None).mallopt(trim_threshold, 64 * 2**20)
