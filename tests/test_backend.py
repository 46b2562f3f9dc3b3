"""What librosa compiles on import, it compiles while no other process of ours can."""

from coughbook.backend import _turn
from tests.helpers import command

SCRIPT = """
import pathlib, filelock, librosa, numba, numpy as np
lock = pathlib.Path(librosa.__path__[0], "__pycache__", "coughbook-import.lock")
real = numba.guvectorize

def watched(*arguments, **options):
    try:
        with filelock.FileLock(lock, timeout=0):
            print("unguarded")
    except filelock.Timeout:
        print("guarded")
    return real(*arguments, **options)

numba.guvectorize = watched
from coughbook import papers
from coughbook.features.descriptors import DESCRIPTORS, Descriptors
from coughbook.papers.awais2023 import RivalInputs

y = np.random.default_rng(0).normal(size=22_050)
for extractor in (*(papers.get(name).extractor() for name in ("albadr2022", "hussain2024")),
                  RivalInputs()):
    extractor(y, 22_050)
[Descriptors(y)[name] for name in DESCRIPTORS]
"""


def test_every_function_with_a_cached_wrapper_is_compiled_under_the_lock():
    done = command("python", "-c", SCRIPT)
    assert done.returncode == 0, done.stderr
    assert set(done.stdout.split()) == {"guarded"}


def test_a_folder_that_cannot_hold_the_lock_is_passed_over(tmp_path):
    (tmp_path / "file").touch()
    with _turn(tmp_path / "file" / "below", tmp_path / "second", tmp_path / "third"):
        assert [path.parent.name for path in tmp_path.rglob("*.lock")] == ["second"]
