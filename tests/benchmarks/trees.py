"""Running a command with this checkout's code, from an empty cache.

These runs are long, so each one's figures and files stay under ``_build/bench/``, by the code that
made them. A benchmark that was stopped goes on from there. Delete the folder to measure afresh.
"""

import json
import os
import shutil
import sys
import time
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

import psutil

from coughbook.building.page_cache import files_digest
from coughbook.cache import digest, package_digest

CHECKOUT = Path(__file__).parents[2]
KEPT = CHECKOUT / "_build" / "bench"


@dataclass(frozen=True)
class Measured:
    """``peak`` is in GB, over all processes. ``silence`` is the longest wait for any output."""

    seconds: float
    peak: float
    silence: float


@dataclass(frozen=True)
class Tree:
    """A folder with lib/, book/ and notebooks/, and where its results go."""

    sources: Path
    results: Path

    def once(self, name, arguments, *, cache=None, cores=None, **variables):
        """Measure ``python ARGUMENTS`` unless that is done. ``{out}`` stands for its own folder.

        It starts from an empty cache, or from what the run called ``cache`` has left.
        """
        out = self.results / name
        record = out / "measured.json"
        if not record.exists():
            shutil.rmtree(out, ignore_errors=True)
            found = self.run(name, arguments, cache=cache, cores=cores, **variables)
            record.write_text(json.dumps(asdict(found)))
        return Measured(**json.loads(record.read_text()))

    def run(self, name, arguments, *, cache=None, cores=None, kill_after=None, **variables):
        """The same in any case, on these ``cores``, and killed after so many seconds."""
        out = self.results / name
        out.mkdir(parents=True, exist_ok=True)
        environment = os.environ | {
            "PYTHONPATH": str(self.sources / "lib"),
            "COUGHBOOK_CACHE": str(self.results / (cache or name) / "cache"),
            "COUGHBOOK_PROGRESS": "stderr",
        }
        command = [sys.executable, *(str(each).format(out=out) for each in arguments)]
        with (out / "log.txt").open("ab") as log:
            process = psutil.Popen(
                command, cwd=self.sources, env=environment | variables, stdout=log, stderr=log
            )
        if cores:
            process.cpu_affinity(cores)
        found = watch(process, out / "log.txt", kill_after)
        if process.returncode and not kill_after:
            raise RuntimeError(f"{name} failed. See {out / 'log.txt'}.")
        return found


def watch(process, log, kill_after=None):
    """Wait for a process, reading its family's memory and the size of its log as it goes."""
    start = heard = time.perf_counter()
    peak = silence = size = 0
    while True:
        with suppress(psutil.TimeoutExpired):
            process.returncode = process.wait(0.5)
            return Measured(time.perf_counter() - start, peak / 1e9, silence)
        now = time.perf_counter()
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        if size != (size := log.stat().st_size):
            heard = now
        silence = max(silence, now - heard)
        if kill_after and now - start > kill_after:
            process.kill()


def today():
    """This checkout."""
    pages = files_digest([*CHECKOUT.glob("notebooks/*.py"), *CHECKOUT.glob("book/*.py")])
    return Tree(CHECKOUT, KEPT / digest(package_digest(), pages)[:12])
