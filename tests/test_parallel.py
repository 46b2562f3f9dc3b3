"""What workers must have set, some of it by names that a new library may drop without notice."""

import os
import platform
import subprocess
import sys

import pytest
from joblib.externals.loky import process_executor
from threadpoolctl import threadpool_info

from coughbook.parallel import one_thread, parallel_map

NAME = "_MAX_MEMORY_LEAK_SIZE"


def test_lokys_workers_still_read_the_limit_on_their_growth():
    assert NAME in vars(process_executor)
    assert NAME in process_executor._process_worker.__code__.co_names


def test_our_workers_have_the_higher_limit():
    def limit(_):
        from joblib.externals.loky import process_executor

        return os.getpid(), process_executor._MAX_MEMORY_LEAK_SIZE

    found = dict(parallel_map(limit, [1, 2], n_jobs=2, label="", local=True))
    assert os.getpid() not in found
    assert set(found.values()) == {2 * 10**9}


def test_one_thread_holds_every_library_and_lets_go():
    before = [each["num_threads"] for each in threadpool_info()]
    with one_thread():
        assert {each["num_threads"] for each in threadpool_info()} == {1}
    assert [each["num_threads"] for each in threadpool_info()] == before


FAULTS = """
import pickle, resource
from coughbook import cluster
from coughbook.cache import package_digest

def faults(_):
    before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
    for _ in range(100):
        bytearray(2**20)
    return resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before

print(faults(None), cluster._work(package_digest(), pickle.dumps((faults, None))))
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="Only glibc reads the variable.")
def test_a_task_reuses_its_memory_under_the_setting_that_dask_gives_its_workers():
    dasks = os.environ | {"MALLOC_TRIM_THRESHOLD_": "65536"}
    outside, inside = map(
        int, subprocess.check_output([sys.executable, "-c", FAULTS], env=dasks).split()
    )
    assert inside < outside / 10


COMPUTING = """
import importlib, os, pkgutil
import coughbook
from coughbook.parallel import parallel_map

names = [each.name for each in pkgutil.walk_packages(coughbook.__path__, "coughbook.")]
sent = {"audio", "decoding", "evaluation", "features", "models", "search", "selection"}
modules = [importlib.import_module(name) for name in names if name.split(".")[1] in sent]
code = [each for one in modules for each in vars(one).values() if callable(each)]
own = [each for each in code if getattr(each, "__module__", "") in names]
workers = parallel_map(lambda _: os.getpid(), [own, []], n_jobs=2, label="")
print(len(own) > 300, os.getpid() in workers)
"""


def test_a_worker_agrees_with_its_parent_on_all_the_code_that_computes():
    """If it does not, work that uses that code is done on one core."""
    done = subprocess.run(
        [sys.executable, "-c", COMPUTING], capture_output=True, text=True, check=False
    )
    assert done.stdout.split() == ["True", "False"], done.stderr
