"""`parallel_map` sets a private name of loky, which a new joblib may drop without notice."""

import os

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
