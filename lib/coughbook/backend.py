"""The one place where TensorFlow, librosa and XGBoost are imported: late, and safely."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from filelock import FileLock

from coughbook.errors import CoughbookError
from coughbook.files import cache_root

RARE_COLLECTION = 50_000, 20, 20
"""For ``gc.set_threshold`` in our own processes. By default, Python's collector walks the
libraries' millions of objects again and again."""


@cache
def librosa() -> Any:
    """The module ``librosa``, with the parts loaded that compile as they are imported.

    numba stores such a function and its wrapper in two files. If two processes write one each,
    every later call crashes, so processes take turns.
    """
    import_module("scipy.signal")  # slow, and needs no turn
    package = import_module("librosa")
    with _turn(Path(package.__path__[0]) / "__pycache__", cache_root()):
        for part in ("util.utils", "core.audio", "core.pitch"):
            import_module(f"librosa.{part}")
    return package


@contextmanager
def _turn(*folders: Path) -> Iterator[None]:
    """Hold a lock in the first of the folders that can have one."""
    with ExitStack() as held:
        for folder in folders:
            with suppress(OSError, NotImplementedError):
                held.enter_context(FileLock(folder / "coughbook-import.lock"))
                break
        yield


def xgboost() -> Any:
    """The module ``xgboost``. Its wheel for macOS needs an OpenMP library that it does not ship."""
    try:
        return import_module("xgboost")
    except (ImportError, OSError, ValueError) as error:  # its own XGBoostError is a ValueError
        raise CoughbookError(
            f"XGBoost cannot be loaded ({type(error).__name__}). On macOS, run: brew install "
            "libomp. Elsewhere, install XGBoost again with pip."
        ) from error


def xgboost_problem() -> str:
    """Why XGBoost cannot be used and what to do about it, or nothing if it can."""
    try:
        xgboost()
    except CoughbookError as error:
        return str(error)
    return ""


@cache
def tensorflow() -> tuple[Any, Any]:
    """The modules ``tensorflow`` and ``keras``.

    TensorFlow gets one thread, as all work does in `parallel_map`, unless the caller has
    started it already. Processes share a GPU, so each takes only the memory that it needs.
    """
    os.environ.setdefault("TF_CPP_MIN_LOG_LEVEL", "3")
    os.environ.setdefault("TF_FORCE_GPU_ALLOW_GROWTH", "true")
    os.environ.setdefault("TF_CPU_ALLOCATOR_USE_BFC", "true")  # reuses memory; a fifth faster
    os.environ.setdefault("KERAS_BACKEND", "tensorflow")
    with _without_banners():
        import keras
        import tensorflow as tf

        with suppress(RuntimeError):
            tf.config.threading.set_intra_op_parallelism_threads(1)
            tf.config.threading.set_inter_op_parallelism_threads(1)
        if tf.config.list_physical_devices("GPU"):  # one CPU thread repeats itself anyway
            tf.config.experimental.enable_op_determinism()
        tf.zeros(1)  # starts the runtime, which has more to say
    tf.get_logger().setLevel("ERROR")
    return tf, keras


@contextmanager
def _without_banners() -> Iterator[None]:
    """Hide what C++ writes to standard error before it reads the log level, unless it fails."""
    sys.stderr.flush()
    kept = os.dup(2)
    with tempfile.TemporaryFile() as hidden:
        os.dup2(hidden.fileno(), 2)
        try:
            yield
        except BaseException:
            hidden.seek(0)
            os.write(kept, hidden.read())
            raise
        finally:
            os.dup2(kept, 2)
            os.close(kept)
