"""Downloads, against a server on the loopback address that misbehaves on request."""

import hashlib
import io
import random
import shutil
import subprocess
import tarfile
import tomllib
import zipfile
from dataclasses import replace
from types import SimpleNamespace

import pytest
from filelock import FileLock

import coughbook
from coughbook.cli import main
from coughbook.datasets import CORPORA, fetch, present
from coughbook.datasets.corpus import Item, Release
from coughbook.datasets.downloads import http as download
from coughbook.datasets.downloads.fetching import contents_digest
from coughbook.errors import CoughbookError, StepFailedError
from tests.datasets import layouts
from tests.helpers import ROOT


def zipped(folder, top=""):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path in sorted(folder.rglob("*")):
            archive.write(path, top + path.relative_to(folder).as_posix())
    return buffer.getvalue()


@pytest.fixture
def publish(host, monkeypatch):
    """Make a corpus's only release one that the test server holds."""

    def _publish(name, *items, **more):
        release = Release(url=host.url + "/{}", items=items, size=10**6, room=10**6, **more)
        monkeypatch.setitem(CORPORA, name, replace(CORPORA[name], releases={"test": release}))

    return _publish


def offer(host, publish, body):
    host.files["v.zip"] = body
    publish("coughvid", Item({"v.zip": f"md5:{hashlib.md5(body).hexdigest()}"}))


@pytest.fixture
def root(host, publish, tmp_path):
    """An absent data root, with a generated coughvid on offer."""
    layouts.coughvid(tmp_path / "source")
    (tmp_path / "source/public_dataset/padding").write_bytes(random.Random(0).randbytes(600_000))
    offer(host, publish, zipped(tmp_path / "source"))
    return tmp_path / "data"


def assert_whole(root):
    assert contents_digest(root / "coughvid") == contents_digest(root.parent / "source")
    assert [path.name for path in root.iterdir()] == ["coughvid"]


def test_the_command_shows_licence_and_size_first_and_fetches_only_once(host, root, capfd):
    for _ in range(2):
        with pytest.raises(SystemExit) as stopped:
            main(["data", "fetch", "coughvid", "--data", str(root), "--mirror", host.url + "/"])
        assert stopped.value.code == 0
    printed = capfd.readouterr()
    assert printed.out == f"{root / 'coughvid'}\n" * 2
    assert (
        printed.err.index("CC BY 4.0") < printed.err.index("1.0 MB") < printed.err.index("Fetching")
    )
    assert host.asked == [("/v.zip", 0)]
    assert len(coughbook.load("coughvid", data_dir=root)) == 4


def test_a_download_cut_in_the_middle_resumes_to_the_right_checksum(host, root):
    host.faults = ["cut", "cut"]
    fetch("coughvid", data_dir=root, mirror=host.url)
    starts = [start for _, start in host.asked]
    assert 0 == starts[0] < starts[1] < starts[2] < len(host.files["v.zip"])
    assert_whole(root)


def test_a_host_that_cannot_resume_is_read_from_the_start(host, root):
    host.faults = ["cut", "no ranges"]
    fetch("coughvid", data_dir=root, mirror=host.url)
    assert_whole(root)


def test_a_busy_host_is_retried_with_back_off_and_retry_after(host, root):
    host.faults = [503, 500, 429, 502]
    fetch("coughvid", data_dir=root, mirror=host.url)
    assert host.waits == [1, 2, 7, 8]
    assert_whole(root)


def test_a_403_that_names_a_wait_is_tried_again(host, root):
    host.faults = [(403, {"Retry-After": "42", "X-RateLimit-Remaining": "132"})]
    fetch("coughvid", data_dir=root, mirror=host.url)
    assert host.waits == [42]
    assert_whole(root)


def test_an_archive_that_is_built_on_demand_begins_again(host, publish, root):
    publish("coughvid", Item({"v.zip": ""}))
    host.faults = ["cut"]
    fetch("coughvid", data_dir=root, mirror=host.url)
    assert host.asked == [("/v.zip", 0)] * 2
    assert_whole(root)


def test_giving_up_leaves_nothing_that_looks_whole_and_a_rerun_resumes(host, root):
    host.faults = ["cut"] + [503] * 5
    with pytest.raises(StepFailedError, match=r"HTTP 503"):
        fetch("coughvid", data_dir=root, mirror=host.url)
    assert present(root) == []
    fetch("coughvid", data_dir=root, mirror=host.url)
    assert host.asked[-1][1] > 0
    assert_whole(root)


def test_a_part_that_was_already_complete_is_accepted(host, root, tmp_path):
    body = host.files["v.zip"]
    (tmp_path / "v.zip.part").write_bytes(body)
    download.download(
        f"{host.url}/v.zip", tmp_path / "v.zip", f"md5:{hashlib.md5(body).hexdigest()}", limit=10**7
    )
    assert (tmp_path / "v.zip").read_bytes() == body
    assert host.asked == [("/v.zip", len(body))]


def test_a_wrong_checksum_says_that_the_release_may_have_changed(host, root):
    good = host.files["v.zip"]
    host.files["v.zip"] = good + b"!"
    with pytest.raises(StepFailedError, match="release may have changed"):
        fetch("coughvid", data_dir=root, mirror=host.url)
    assert present(root) == []
    host.files["v.zip"] = good
    fetch("coughvid", data_dir=root, mirror=host.url)
    assert_whole(root)


def test_a_missing_file_is_not_retried(host, root):
    host.files.clear()
    with pytest.raises(CoughbookError, match=r"HTTP 404\. The release may have moved"):
        fetch("coughvid", data_dir=root, mirror=host.url)
    assert len(host.asked) == 1


def test_requests_carry_our_name_and_version(host, root):
    fetch("coughvid", data_dir=root, mirror=host.url)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert host.agent == f"coughbook/{project['version']}"


@pytest.mark.parametrize("status", [401, 403, 451])
def test_a_refusal_is_not_called_a_move(host, root, status):
    host.faults = [(status, {"X-RateLimit-Remaining": "132"})]
    with pytest.raises(CoughbookError, match=rf"HTTP {status}\..*refused the request") as caught:
        fetch("coughvid", data_dir=root, mirror=host.url)
    assert "moved" not in str(caught.value)
    assert len(host.asked) == 1


@pytest.mark.parametrize(
    "limit",
    [
        (429, {}),
        (429, {"Retry-After": "0"}),
        (429, {"Retry-After": "soon"}),
        (403, {"X-RateLimit-Remaining": "0"}),
    ],
)
def test_a_rate_limit_that_names_no_wait_gets_minutes_and_then_advice(host, root, limit):
    host.faults = [limit] * 6
    with pytest.raises(StepFailedError, match="about an hour"):
        fetch("coughvid", data_dir=root, mirror=host.url)
    assert host.waits == [60, 120, 240, 300, 300]
    fetch("coughvid", data_dir=root, mirror=host.url)
    assert_whole(root)


def test_a_wait_too_long_to_sit_out_is_passed_on(host, root):
    host.faults = [(429, {"Retry-After": "5400"})] * 6
    with pytest.raises(StepFailedError, match="90 min"):
        fetch("coughvid", data_dir=root, mirror=host.url)
    assert host.waits == [300] * 5


def test_a_full_disk_stops_it_before_any_download(host, root, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=5000))
    with pytest.raises(CoughbookError, match=r"1\.0 MB more is needed and 5 kB is free"):
        fetch("coughvid", data_dir=root, mirror=host.url)
    assert host.asked == []


def test_a_second_fetch_at_once_and_a_users_folder_are_refused(host, root):
    with (
        FileLock(root / ".coughvid-test.partial/.lock"),
        pytest.raises(CoughbookError, match="Another process"),
    ):
        fetch("coughvid", data_dir=root, mirror=host.url)
    (root / "coughvid").mkdir()
    (root / "coughvid/mine.txt").touch()
    with pytest.raises(CoughbookError, match="holds something else"):
        fetch("coughvid", data_dir=root, mirror=host.url)
    assert host.asked == []


@pytest.mark.parametrize("kind", ["zip", "tar", "link"])
@pytest.mark.parametrize(
    "name", ["../../../outside", "a/../../../../outside", "..\\..\\..\\outside", "{}/outside"]
)
def test_members_that_would_land_outside_are_refused(host, publish, tmp_path, kind, name):
    buffer, name = io.BytesIO(), name.format(tmp_path)
    if kind == "zip":
        with zipfile.ZipFile(buffer, "w") as archive:
            archive.writestr("metadata_compiled.csv", "")
            archive.writestr(name, "x")
    else:
        member = tarfile.TarInfo(name if kind == "tar" else "link")
        member.type, member.linkname = tarfile.REGTYPE if kind == "tar" else tarfile.SYMTYPE, name
        with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
            archive.addfile(member)
    offer(host, publish, buffer.getvalue())
    with pytest.raises(StepFailedError, match="outside the folder"):
        fetch("coughvid", data_dir=tmp_path / "data", mirror=host.url)
    assert list(tmp_path.rglob("*")) == [tmp_path / "data"]


def test_split_archives_are_joined_and_finished_ones_are_not_fetched_again(host, publish, tmp_path):
    source, buffer = tmp_path / "source", io.BytesIO()
    layouts.coswara(source)
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        archive.add(source / "Extracted_data/20200424", "20200424")
    whole = buffer.getvalue()
    parts = {"d/d.tar.gz.aa": whole[:999], "d/d.tar.gz.ab": whole[999:]}
    table = {"combined_data.csv": (source / "combined_data.csv").read_bytes()}

    def blobs(files):
        git = ["git", "hash-object", "--stdin"]
        return {
            k: "git:" + subprocess.check_output(git, input=v).decode().strip()
            for k, v in files.items()
        }

    publish("coswara", Item(blobs(parts), into="Extracted_data"), Item(blobs(table), archive=False))
    host.files |= parts
    with pytest.raises(CoughbookError, match="404"):
        fetch("coswara", data_dir=tmp_path / "data", mirror=host.url)
    assert present(tmp_path / "data") == []
    host.files |= table
    folder = fetch("coswara", data_dir=tmp_path / "data", mirror=host.url)
    assert [path.lstrip("/") for path, _ in host.asked] == [*parts, *table, *table]
    assert len(coughbook.load(folder)) == 36
    assert not list(folder.rglob("._*"))


@pytest.mark.slow
def test_the_real_covid19_cough_passes_its_pinned_digest_and_a_changed_one_does_not(
    host, real_data, tmp_path
):
    [release] = CORPORA["covid19-cough"].releases.values()
    [name] = release.items[0].parts
    copy = shutil.copytree(
        real_data / "covid19-cough", tmp_path / "copy", copy_function=shutil.copyfile
    )
    copy.chmod(0o700)
    (copy / "README.md").write_text("not kept")
    host.files[name] = zipped(copy, "dataset-main/")
    folder = fetch("covid19-cough", data_dir=tmp_path / "a", mirror=host.url)
    assert sorted(path.name for path in folder.iterdir()) == ["LICENSE", "metadata.json", "raw"]
    (copy / "metadata.json").write_text("[]")
    host.files[name] = zipped(copy, "dataset-main/")
    with pytest.raises(StepFailedError, match="release may have changed"):
        fetch("covid19-cough", data_dir=tmp_path / "b", mirror=host.url)
    assert list((tmp_path / "b").iterdir()) == []


@pytest.mark.parametrize(
    ("name", "how"), [("coronahack", "Kaggle account"), ("compare", "organisers")]
)
def test_a_corpus_behind_an_account_says_how_to_get_it_and_where_to_put_it(name, how, tmp_path):
    with pytest.raises(CoughbookError, match=how) as caught:
        fetch(name, data_dir=tmp_path)
    assert str(tmp_path / name) in str(caught.value)


def test_loading_an_absent_corpus_downloads_nothing(host, root):
    root.mkdir()
    with pytest.raises(CoughbookError, match="coughbook data fetch coughvid"):
        coughbook.load("coughvid", data_dir=root)
    assert host.asked == []
