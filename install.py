"""Install coughbook into .venv with the pinned versions. With --check, only say if that can work.

An unsupported Python must get as far as being told so. So this file uses only the standard
library, and syntax that Python 2.7 can read, with its types in comments.
"""
# ruff: noqa: ANN001, ANN002, ANN201, ANN202, PTH100, PTH110, PTH118, PTH120, UP031

import os
import platform
import subprocess
import sys
import sysconfig

PYTHONS = ((3, 11), (3, 12), (3, 13))
OLDEST_GLIBC = (2, 28)
OLDEST_MACOS = (14,)
_CS_GNU_LIBC_VERSION = 2  # Python 2 does not know it by name
# Once per installation, Numba compiles parts of librosa and Matplotlib lists the fonts.
_FIRST_IMPORTS = "import matplotlib.font_manager, coughbook.backend; coughbook.backend.librosa()"

HERE = os.path.dirname(os.path.abspath(__file__))
VENV = os.path.join(HERE, ".venv")


def unsupported():
    # type: () -> str
    """A sentence on why the pins cannot be installed for this Python, or nothing."""
    system = _other_system()
    if system:
        return (
            "coughbook's dependencies have no wheels for %s: it needs Linux with glibc %s or later "
            "on x86-64 or ARM64, macOS %s or later on Apple silicon, or Windows on x86-64."
        ) % (system, _dotted(OLDEST_GLIBC), _dotted(OLDEST_MACOS))
    python = _other_python()
    if python:
        how = "make PYTHON=python%s"
        if platform.system() == "Windows":
            how = "py -%s install.py"
        how %= _dotted(PYTHONS[-1])
        if os.path.realpath(sys.prefix) == os.path.realpath(VENV):
            how = "%s, after you have deleted .venv" % how
        span = "%s to %s" % (_dotted(PYTHONS[0]), _dotted(PYTHONS[-1]))
        return "coughbook needs Python %s, not %s: choose one as in %s." % (span, python, how)
    return ""


def _other_python():
    # type: () -> str
    version = _dotted(sys.version_info[:3])
    if platform.python_implementation() != "CPython":
        return "%s %s" % (platform.python_implementation(), version)
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        return "a free-threaded %s" % version
    return "" if tuple(sys.version_info[:2]) in PYTHONS else version


def _other_system():
    # type: () -> str
    system, machine = platform.system(), platform.machine()
    if sys.maxsize < 2**32:
        return "a 32-bit Python"
    if system == "Windows":  # the build of Python counts, as Windows on ARM can run either
        return "" if sysconfig.get_platform() == "win-amd64" else "this build of Python for Windows"
    if system == "Darwin":
        if machine != "arm64":
            return "an Intel Mac, or an Intel build of Python"
        version = platform.mac_ver()[0]
        return "macOS %s" % version if version and _numbers(version) < OLDEST_MACOS else ""
    if system != "Linux" or machine not in ("x86_64", "aarch64"):
        return "%s on %s" % (system, machine)
    try:
        version = (os.confstr(_CS_GNU_LIBC_VERSION) or "").split()[1]
    except (IndexError, OSError, ValueError):
        return "a Linux without glibc"
    return "glibc %s" % version if _numbers(version) < OLDEST_GLIBC else ""


def _dotted(numbers):
    # type: (tuple[int, ...]) -> str
    return ".".join(map(str, numbers))


def _numbers(version):
    # type: (str) -> tuple[int, ...]
    return tuple(int(part) for part in version.split(".")[:2] if part.isdigit())


def _require_support():
    # type: () -> None
    sentence = unsupported()
    if sentence:
        sys.exit(sentence)


def _make_venv():
    # type: () -> None
    _require_support()
    try:
        __import__("ensurepip")
        __import__("venv")
    except ImportError:
        sys.exit(
            "This Python cannot make a virtual environment: on Debian or Ubuntu, run "
            "sudo apt install python%s-venv." % _dotted(sys.version_info[:2])
        )
    _run(sys.executable, "-m", "venv", VENV)


def _run(*command):
    # type: (str) -> None
    """A command that fails has said why."""
    status = subprocess.call(command, cwd=HERE)
    if status:
        sys.exit(status)


def main(arguments):
    # type: (list[str]) -> None
    """A .venv that is there keeps its own Python, so that is the one to check."""
    if arguments not in ([], ["--check"]):
        sys.stderr.write("Usage: python install.py [--check]\n")
        sys.exit(2)
    if arguments:
        _require_support()
        return
    folder, suffix = ("Scripts", ".exe") if platform.system() == "Windows" else ("bin", "")
    python, pip = (os.path.join(VENV, folder, name + suffix) for name in ("python", "pip"))
    if os.path.lexists(python) and not os.path.exists(python):
        sys.exit("The Python that made .venv is gone: delete .venv and run this again.")
    if not (os.path.exists(python) and os.path.exists(pip)):
        _make_venv()
    _run(python, os.path.join(HERE, "install.py"), "--check")
    sys.stderr.write("Installing coughbook and its dependencies into .venv\n")
    pinned = ["--constraint", "constraints.txt", "--editable", ".[dev]"]
    _run(python, "-m", "pip", "install", "--quiet", *pinned)
    _run(python, "-c", _FIRST_IMPORTS)


if __name__ == "__main__":
    main(sys.argv[1:])
