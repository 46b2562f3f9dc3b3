"""The Jupyter kernels that execute notebooks: starting our own, and stopping them at once."""

import json
import logging
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import psutil
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from traitlets.config import Config

from coughbook.backend import RARE_COLLECTION
from coughbook.files import write_whole
from coughbook.progress import notify

R = TypeVar("R")

# ipykernel logs an ordinary shutdown as errors, and can hang for 15 s while it closes its sockets.
# Exit handlers run last in, first out, so this one ends the process after the notebook's own.
_QUIET_END = (
    "__import__('logging').getLogger('asyncio').setLevel(50);"
    "__import__('atexit').register(__import__('os')._exit, 0);"
)
_RARE_COLLECTION = f"__import__('gc').set_threshold{RARE_COLLECTION};"


class _KeptKernel(AsyncKernelManager):
    """A kernel that serves one notebook after another. nbclient then leaves its client open."""

    last_client: Any = None

    def client(self, **options: Any) -> Any:
        self.last_client = super().client(**options)
        return self.last_client

    def clear(self) -> None:
        """Forget the notebook's names, history and cell numbers, but not its imports."""
        client = self.last_client
        run_sync(client.execute_interactive)("get_ipython().reset()", silent=True, timeout=30)
        client.stop_channels()

    def end(self) -> None:
        if self.last_client:
            self.last_client.stop_channels()
        if self.has_kernel:
            run_sync(self.shutdown_kernel)(now=True)


@dataclass(frozen=True)
class Kernels:
    """The kernels of one command. Each has its files under ``folder``."""

    folder: Path
    stopping: threading.Event = field(default_factory=threading.Event)
    _kept: dict[int, _KeptKernel] = field(default_factory=dict)

    @contextmanager
    def kept(self) -> Iterator[AsyncKernelManager]:
        """This thread's lasting kernel. Imports take longer than most pages do."""
        thread = threading.get_ident()
        if thread not in self._kept:
            config = self.config(Path(tempfile.mkdtemp(dir=self.folder)))
            self._kept[thread] = _KeptKernel(kernel_name="python3", config=config)
        yield self._kept[thread]
        self._kept[thread].clear()

    def close(self) -> None:
        """End the lasting kernels."""
        while self._kept:
            self._kept.popitem()[1].end()

    def config(self, private: Path) -> Config:
        """Talk to a kernel through sockets in a private folder, where the system has them."""
        manager = {
            "connection_file": str(private / "kernel.json"),
            "shutdown_wait_time": 30.0,  # lets a busy kernel close its workers
        }
        if os.name == "posix" and len(bytes(private)) <= 90:  # a socket's path holds about 100
            manager |= {"transport": "ipc", "ip": str(private / "kernel")}
        return Config({"KernelManager": manager})

    def kill(self) -> None:
        """End every kernel. Its workers follow."""
        self.stopping.set()
        logging.getLogger("papermill").setLevel(logging.CRITICAL)  # would report their deaths
        for child in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                if any(self.folder.name in word for word in child.cmdline()):
                    child.kill()


def with_kernels(jobs: Sequence[Callable[[Kernels], R]], *, at_once: int = 1) -> list[R]:
    """Call each job, and stop them all at Ctrl-C or at the first failure.

    Jobs run in threads, since in the main one nbclient would take Ctrl-C for a crash.
    """
    with (
        tempfile.TemporaryDirectory(prefix="coughbook-") as scratch,
        _own_kernel(Path(scratch)),
        closing(Kernels(Path(scratch))) as kernels,
        ThreadPoolExecutor(at_once) as pool,
    ):
        futures = []
        try:
            futures += [pool.submit(job, kernels) for job in jobs]
            for future in wait(futures, return_when=FIRST_EXCEPTION).done:
                future.result()
        except BaseException as error:
            if isinstance(error, KeyboardInterrupt):
                notify("Stopped. Run it again to go on from the cache.")
            running = [future for future in futures if not future.cancel()]
            while not all(future.done() for future in running):
                kernels.kill()
                wait(running, timeout=0.3)
            raise
    return [future.result() for future in futures]


@contextmanager
def _own_kernel(folder: Path) -> Iterator[None]:
    """Make ``python3`` mean this interpreter, whatever kernels the user has registered.

    The kernel leaves the process's standard error alone, so progress bars reach the terminal
    and stay out of the notebook.
    """
    launch = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    launch += ["--IPKernelApp.capture_fd_output=False"]
    launch += ["--IPKernelApp.log_level=CRITICAL"]
    launch += [f"--IPKernelApp.code_to_run={_QUIET_END}{_RARE_COLLECTION}"]
    spec: dict[str, object] = {"argv": launch, "display_name": "Python 3", "language": "python"}
    # After a kill, joblib clears up behind the workers, and would warn that it does.
    filters = filter(None, [os.environ.get("PYTHONWARNINGS"), "ignore:resource_tracker"])
    spec["env"] = {"PYTHONWARNINGS": ",".join(filters)}
    write_whole(folder / "kernels" / "python3", {"kernel.json": json.dumps(spec).encode()})
    path = os.pathsep.join(filter(None, [str(folder), os.environ.get("JUPYTER_PATH")]))
    with variable("JUPYTER_PATH", path):
        yield


@contextmanager
def variable(name: str, value: str) -> Iterator[None]:
    """Set an environment variable for the kernels that start meanwhile."""
    before = os.environ.get(name)
    os.environ[name] = value
    try:
        yield
    finally:
        del os.environ[name]
        if before is not None:
            os.environ[name] = before
