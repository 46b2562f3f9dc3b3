"""A run that is killed, shares its cache, loses a worker or cannot write gives the right scores."""

import errno
import json
import os
import re
import signal
import socket
from contextlib import ExitStack, suppress
from pathlib import Path

import psutil
import pytest

import coughbook
from coughbook import CoughbookError, cluster, papers
from coughbook.chapter import Run
from coughbook.chapter.results import to_csv
from coughbook.cli.cache import KINDS
from coughbook.errors import StepFailedError
from coughbook.parallel import parallel_map
from tests.helpers import ROOT, command, finish, launch, status_of, wait_until

GIVEN = {
    "dataset": "synthetic",
    "dataset_options": "people=20,recordings=2",
    "profile": "full",
    "trials": 8,
    "experiments": "headline",
    "protocols": "strict",
}


def start(out, cache, *more):
    words = [word for pair in GIVEN.items() for word in ("-p", *pair)]
    return launch(
        "coughbook", "run", "tessema2025", *words, *more, "--out", out, COUGHBOOK_CACHE=str(cache)
    )


@pytest.fixture(scope="module")
def undisturbed():
    run = Run(papers.get("tessema2025", n_jobs=1, **GIVEN))
    run.headline()
    return to_csv(run.finish().scores)


def assert_right(process, out, undisturbed):
    done = finish(process)
    assert done.returncode == 0, done.stderr
    assert (out / "scores.csv").read_text() == undisturbed


def entries(cache, kind="*"):
    return {path: path.stat().st_mtime_ns for path in cache.glob(f"{kind}/*/*.npz")}


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.slow
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_killed_run_leaves_nobody_behind_and_its_rerun_goes_on(how, tmp_path, undisturbed):
    out, cache = tmp_path / "out", tmp_path / "cache"
    process = start(out, cache, "-p", "n_jobs", 2)
    wait_until(lambda: entries(cache, "folds") or process.poll() is not None)
    family = psutil.Process(process.pid).children(recursive=True)
    assert len(family) >= 3  # the kernel and two workers
    (kernel,) = (each for each in family if each.ppid() == process.pid and each.children())
    # Orphans take a second to notice, in which a quick machine would finish the folds.
    paused = kernel.children() if how == signal.SIGKILL else []
    for worker in paused:
        worker.suspend()
    try:
        process.send_signal(how)
        wait_until(lambda: is_gone(kernel), 60)
    finally:
        for worker in paused:
            with suppress(psutil.NoSuchProcess):
                worker.resume()
    wait_until(lambda: all(map(is_gone, family)), 60)
    stopped = finish(process)
    if how == signal.SIGINT:
        assert stopped.returncode == 130
        assert stopped.stderr.endswith("Stopped. Run it again to go on from the cache.\n")
    assert not list(out.iterdir())
    kept = entries(cache)
    assert 0 < len(entries(cache, "folds")) < 15
    assert_right(start(out, cache, "-p", "n_jobs", 1), out, undisturbed)
    assert kept.items() < entries(cache).items()  # none was written again


@pytest.mark.slow
def test_two_runs_share_a_cache(tmp_path, undisturbed):
    both = {name: start(tmp_path / name, tmp_path / "cache", "-p", "n_jobs", 1) for name in "ab"}
    for name, process in both.items():
        assert_right(process, tmp_path / name, undisturbed)


def stop(process):
    process.kill()
    process.communicate()


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    """The address of a scheduler on loopback, the scheduler, and its two worker processes."""
    folder = tmp_path_factory.mktemp("dask")
    card = folder / "scheduler.json"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    local += ["--scheduler-file", card]
    quiet = {"DASK_LOGGING__DISTRIBUTED": "error", "cwd": folder}
    with ExitStack() as stack:
        scheduler = launch("dask", "scheduler", "--port", 0, *local, **quiet)
        stack.callback(stop, scheduler)
        wait_until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        workers = []
        for _ in range(2):
            workers.append(launch("dask", "worker", "--nthreads", 1, "--no-nanny", *local, **quiet))
            stack.callback(stop, workers[-1])
        address = json.loads(card.read_text())["address"]
        cluster.connect(address).wait_for_workers(2, timeout=300)
        yield address, scheduler, workers


@pytest.mark.slow
def test_the_work_is_done_by_the_workers_and_their_errors_come_back(dask, monkeypatch):
    address, _, workers = dask
    monkeypatch.setenv("COUGHBOOK_SCHEDULER", address)
    where = parallel_map(lambda n: (n, os.getpid()), range(40), n_jobs=1, label="", batch=3)
    assert [n for n, _ in where] == list(range(40))
    assert {pid for _, pid in where} <= {worker.pid for worker in workers}
    with pytest.raises(CoughbookError, match="Unknown chapter 'x'"):
        parallel_map(papers.get, ["x"], n_jobs=1, label="")
    monkeypatch.setattr(cluster, "package_digest", lambda: "another version")
    with pytest.raises(CoughbookError, match="other coughbook code"):
        parallel_map(abs, [1], n_jobs=1, label="")


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_local_scores(dask, tmp_path, undisturbed):
    address, _, (victim, _) = dask
    process = start(tmp_path / "out", tmp_path / "cache", "--scheduler", address)
    wait_until(lambda: entries(tmp_path / "cache", "folds") or process.poll() is not None)
    victim.kill()
    assert len(entries(tmp_path / "cache", "folds")) < 14
    assert_right(process, tmp_path / "out", undisturbed)


@pytest.mark.slow
def test_a_lost_scheduler_gets_a_clear_error(dask, monkeypatch):
    address, scheduler, _ = dask
    monkeypatch.setenv("COUGHBOOK_SCHEDULER", address)
    pid = scheduler.pid
    with pytest.raises(StepFailedError, match="Lost the scheduler"):
        parallel_map(lambda _: os.kill(pid, signal.SIGKILL), [0], n_jobs=1, label="")


@pytest.mark.slow
@pytest.mark.parametrize("address", ["tcp://127.0.0.1:{port}", "nonsense://127.0.0.1:{port}"])
def test_an_unreachable_scheduler_stops_the_run_before_any_work(address, tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = address.format(port=closed.getsockname()[1])
        done = finish(start(tmp_path / "out", tmp_path / "cache", "--scheduler", address))
    assert done.returncode == 2
    assert done.stderr.startswith(f"coughbook: Cannot reach a Dask scheduler at {address}")
    assert done.stderr.count("\n") == 1
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_a_worker_that_dies_gets_a_clear_error():
    with pytest.raises(StepFailedError, match="lack of memory"):
        parallel_map(os._exit, [1, 1], n_jobs=2, label="")


def test_a_damaged_synthetic_recording_is_generated_again(empty_cache):
    empty_cache()
    first = coughbook.load("synthetic", people=2)
    path = Path(first.table["path"].iloc[0])
    path.write_bytes(path.read_bytes()[:-100] + bytes(100))
    assert coughbook.load("synthetic", people=2).digest() == first.digest()


def test_a_disk_that_fills_up_leaves_the_earlier_results_whole(tmp_path, monkeypatch):
    given = GIVEN | {"protocols": "metadata", "profile": "quick", "out_dir": tmp_path, "n_jobs": 1}
    Run(papers.get("tessema2025", **given)).finish()
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    run, write = Run(papers.get("tessema2025", **given)), Path.write_bytes
    run.headline()

    def cramped(path, content):
        write(path, content[:2000])
        if len(content) > 2000:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(Path, "write_bytes", cramped)
    with pytest.raises(CoughbookError, match=r"Cannot write to .*No space left"):
        run.finish()
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_cache_that_cannot_be_written_names_the_variable(tmp_path, monkeypatch, capsys):
    (tmp_path / "file").touch()
    monkeypatch.setenv("COUGHBOOK_CACHE", f"{tmp_path}/file/x")
    assert status_of("data", "check", "synthetic", "-o", "people=2") == 2
    assert "COUGHBOOK_CACHE" in capsys.readouterr().err


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize(
    "words",
    [pytest.param("data check synthetic -o people=2", marks=pytest.mark.slow), "cache", "--help"],
)
def test_output_to_a_full_disk_gets_one_message(words):
    done = command("python", "-c", f"import os; os.system('coughbook {words} >/dev/full; echo $?')")
    assert done.stdout == "2\n"
    assert done.stderr == "coughbook: Cannot write the output: No space left on device.\n"


def test_the_cache_command_knows_every_kind_of_entry():
    code = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "lib").rglob("*.py"))
    assert set(re.findall(r'cache_root\(\) / "([\w-]+)"', code)) == set(KINDS)


def test_the_cache_command_shows_and_clears_only_what_is_ours(tmp_path, monkeypatch, capsys):
    def cache(*words):
        return status_of("cache", *words), capsys.readouterr().out

    monkeypatch.setenv("COUGHBOOK_CACHE", str(tmp_path))
    coughbook.extract(coughbook.load("synthetic", people=2), "tessema2025")
    (tmp_path / "features/thesis").mkdir()
    sizes = {line.split()[0]: line.split()[1] for line in cache()[1].splitlines()[1:]}
    assert {kind for kind, size in sizes.items() if size != "0"} == {
        path.name for path in tmp_path.iterdir()
    }
    assert cache("clear", "feature")[0] == 2
    assert cache("clear", "features")[0] == 0
    assert entries(tmp_path, "screening")
    assert not entries(tmp_path, "features")
    cache("clear")
    assert [path.name for path in tmp_path.glob("*/*")] == ["thesis"]
