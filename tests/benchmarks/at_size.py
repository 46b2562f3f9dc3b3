"""The commands on a generated corpus of COUGHVID's size, and on a tenth of it, on all cores.

``data check`` starts from an empty cache. Each other command starts from a copy of what that left,
as it would for a user, and so shares no features with another.
"""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

from coughbook.chapter import read_results
from tests.benchmarks import large_corpus
from tests.benchmarks.chapters import full_run
from tests.benchmarks.large_corpus import LABELLED
from tests.benchmarks.trees import KEPT, today

TENTH = LABELLED // 10
STOPPED = "tessema2025"


def arguments(work, size):
    root = large_corpus.data_root(size)
    if work == "check":
        return ["-m", "coughbook", "data", "check", "coughvid", "--data", root]
    if work == "audit":
        return ["-m", "coughbook", "audit", "coughvid", "--data", root, "--out", "{out}/audit"]
    return full_run(work, root, dataset="coughvid", experiments="headline")


def checked(name, size):
    """The name of a cache that holds what ``data check`` left."""
    tree = today()
    measure("check", size)
    if not (tree.results / name / "measured.json").exists():
        shutil.rmtree(cache := tree.results / f"{name}-start" / "cache", ignore_errors=True)
        shutil.copytree(tree.results / f"check-{size}" / "cache", cache, copy_function=os.link)
    return f"{name}-start"


def measure(work, size):
    name = f"{work}-{size}"
    cache = None if work == "check" else checked(name, size)
    return today().once(name, arguments(work, size), cache=cache)


def same_scores(name):
    ours, plain = (read_results(today().results / n) for n in (name, f"{STOPPED}-{LABELLED}"))
    same = ours.scores.equals(plain.scores) and ours.predictions.equals(plain.predictions)
    return "the same scores and predictions" if same else "DIFFERENT results"


def resumed():
    tree, whole, run = today(), measure(STOPPED, LABELLED), arguments(STOPPED, LABELLED)
    cache = checked("resumed", LABELLED)
    if not (tree.results / "resumed" / "measured.json").exists():
        tree.run("killed", run, cache=cache, kill_after=whole.seconds / 2)
    rest = tree.once("resumed", run, cache=cache).seconds
    print(f"{STOPPED}, killed half-way: {rest:.0f} s more, with {same_scores('resumed')}")


@contextmanager
def two_workers(cache):
    """The address of a Dask cluster on this machine."""
    script = (
        "import sys, distributed\n"
        "with distributed.LocalCluster(n_workers=2, threads_per_worker=1, memory_limit=0,\n"
        "        host='127.0.0.1', dashboard_address=None) as cluster:\n"
        "    print(cluster.scheduler_address, flush=True)\n"
        "    sys.stdin.read()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    environment = os.environ | {"COUGHBOOK_CACHE": str(cache)}
    with subprocess.Popen([sys.executable, "-c", script], env=environment, **pipes) as cluster:
        if not (address := cluster.stdout.readline().strip()).startswith("tcp://"):
            raise RuntimeError("The Dask cluster did not start.")
        yield address


def on_dask():
    tree, cache = today(), checked("dask", LABELLED)
    with two_workers(tree.results / cache / "cache") as address:
        run = [*arguments(STOPPED, LABELLED), "--scheduler", address]
        seconds = tree.once("dask", run, cache=cache).seconds
    print(f"{STOPPED} on two Dask workers: {seconds:.0f} s, with {same_scores('dask')}")


def show(work):
    small, large = measure(work, TENTH), measure(work, LABELLED)
    print(
        f"{work}: {large.seconds / 60:.1f} min, {large.seconds / small.seconds:.1f} times a "
        f"tenth's; peak {large.peak:.1f} GB; no output for at most {large.silence:.0f} s",
        flush=True,
    )


def main():
    for work in ("check", "audit", STOPPED):
        show(work)
    resumed()
    on_dask()
    print(f"The corpus and all runs stay in {KEPT}.")


if __name__ == "__main__":
    main()
