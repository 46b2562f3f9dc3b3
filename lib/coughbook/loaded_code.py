"""Digests of the code that this process has in memory, which may differ from its files.

From some objects, every class, function and global name is followed to its present value. So an
edit counts once it is loaded, and a patch at once. An installed library counts by its version,
and by any patch to the parts of it that are named.
"""

import copyreg
import dis
import io
import pickle
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from contextvars import ContextVar
from functools import cache, cached_property, lru_cache
from importlib import import_module, metadata
from importlib.util import find_spec, resolve_name
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from coughbook.cache import digest

Definitions = frozenset[tuple[tuple[str, str], str]]
"""Each (module, global name), with the digest of its value."""

_LIBRARIES = ("av", "numba", "numpy", "scipy", "soundfile", "soxr")
_INSTALLED = (sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages())
# What a cached model or extractor may be made of. Any other installed package may be the user's.
_KNOWN = {
    *("coughbook", "imblearn", "numpy", "optuna", "pandas", "scipy", "sklearn", "xgboost"),
    *sys.stdlib_module_names,
}
# These move or keep results, and compute none.
_PLUMBING = {f"coughbook.{name}" for name in ("cache", "files", "loaded_code", "parallel")}
_PLAIN = {str, bytes, int, float, complex, bool, type(None), type(...)}


def code_digest(*roots: Any, libraries: Iterable[str] = (), users: bool = False) -> str:
    """Changes with ``roots``, all that they use, and the versions of ``libraries``.

    It is empty if a result must not be cached: if the code is a notebook's or a script's, holds
    something that cannot be read, or lies in a user's module, installed or not, while ``users`` is
    false. Such code may read files, which no digest sees.
    """
    walk = _Walk()
    text = walk.text(roots)
    given = set(walk.libraries)  # before those that our own code chooses to call
    found = walk.definitions()
    if walk.in_doubt or not (users or (walk.packages <= {"coughbook"} and given <= _KNOWN)):
        return ""
    versions = map(_installed_version, sorted({*_LIBRARIES, *libraries}))
    return digest(sys.version, text, repr(sorted(found)), *versions)


def definitions(work: Any) -> Definitions:
    """What another process would import to do ``work``, as this one has it."""
    walk = _Walk(sending=True)
    walk.follow(work)
    walk.sending = False
    return walk.definitions()


@lru_cache(maxsize=1)  # a worker is asked for every batch
def has(wanted: Definitions) -> bool:
    """Whether this process has those `definitions`, or gets them by importing."""
    try:
        return all(
            _Walk().digest(getattr(import_module(module), name)) == expected
            for (module, name), expected in wanted
            # What comes from a package that is absent here, such as a lambda, has travelled whole.
            if (top := module.partition(".")[0]) in sys.modules or find_spec(top)
        )
    except Exception:  # a half-edited module can raise anything
        return False


class _Walk:
    """Turns values into text, and notes the global names that their code uses.

    A lambda or an inner function that one is ``sending`` takes its globals along.
    """

    def __init__(self, *, sending: bool = False) -> None:
        self.sending = sending
        self.in_doubt = False
        self.packages: set[str] = set()
        self.libraries: set[str] = set()
        self._globals: dict[tuple[str, str], Any] = {}
        self._seen: dict[int, Any] = {}

    def definitions(self) -> Definitions:
        found: dict[tuple[str, str], str] = {}
        while waiting := self._globals.keys() - found.keys():
            found |= {place: self.digest(self._globals[place]) for place in waiting}
        return frozenset(found.items())

    def digest(self, value: Any) -> str:
        self._seen = {}
        return digest(self.text(value))

    def follow(self, data: Any) -> None:
        """Note the code in ``data`` that travels with it, however large the rest is."""
        finder = _CodeFinder()
        with suppress(Exception):  # it cannot travel, which the sender will report
            finder.dump(data)
        self.text(finder.found)

    def text(self, value: Any) -> str:
        if type(value) in _PLAIN:
            return ascii(value)
        if type(value) is tuple:
            return f"({','.join(map(self.text, value))})"
        if type(value) in (set, frozenset):
            return f"{{{','.join(sorted(map(self.text, value)))}}}"
        if id(value) in self._seen:
            return f"@{self._seen[id(value)][0]}"
        self._seen[id(value)] = len(self._seen), value
        return f"{type(value).__name__}{self.text(tuple(self._parts(value)))}"

    def _parts(self, value: Any) -> Iterable[Any]:
        if type(value) in (list, dict):
            return value.items() if isinstance(value, dict) else value
        if isinstance(value, FunctionType):
            return self._function(value)
        if isinstance(value, type):
            return self._class(value)
        if isinstance(value, ModuleType):
            return value.__name__, _version(value.__name__)
        if type(value) is np.ndarray and not value.dtype.hasobject:
            return str(value.dtype), value.shape, digest(value.tobytes())
        if isinstance(value, ContextVar):  # its repr has an address, which no other process shares
            return value.name, value.get(None)
        if isinstance(value, property):
            return value.fget, value.fset
        if isinstance(value, cached_property):
            return (value.func,)
        if isinstance(value, classmethod | staticmethod):
            return (value.__func__,)
        if _is_wrapper(value):
            return value.__wrapped__, getattr(value, "targetoptions", {}).get("fastmath")
        reduce = copyreg.dispatch_table.get(type(value), lambda each: each.__reduce_ex__(4))
        try:
            recipe = reduce(value)
        except Exception:
            recipe = repr(value)
            self.in_doubt |= not callable(value) or " at 0x" in recipe
        self.in_doubt |= _is_patch(value)
        if not isinstance(recipe, tuple):
            return (recipe,)
        return (list(part) if isinstance(part, Iterator) else part for part in recipe)

    def _function(self, function: FunctionType) -> Iterable[Any]:
        scope, cells = function.__globals__, []
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # not yet assigned
                cells.append(cell.cell_contents)
        if _is_library(home := scope.get("__name__", "")):
            self.libraries.add(home.partition(".")[0])
            wrapped = [each for each in cells if isinstance(each, FunctionType)]
            return home, function.__qualname__, _version(home), *wrapped
        is_importable = self._defined(home, function.__qualname__)
        is_importable &= not (self.sending and "<" in function.__qualname__)
        code, names, imports = _read(function.__code__)
        for module in (each for each in cells if isinstance(each, ModuleType)):
            self._attributes(module, names)
        for name in names:
            if isinstance(value := scope.get(name), ModuleType):
                self._attributes(value, names)
            elif name in sys.modules and _is_library(name):  # as `backend` hands them out
                self._attributes(sys.modules[name], names)
            if name in scope and is_importable:
                self._globals[home, name] = value
            elif name in scope:
                self.follow(value)
        for name in imports:
            with suppress(ImportError):
                whole = resolve_name(name, scope.get("__package__"))
                if whole in sys.modules or not _is_library(whole):
                    self._attributes(import_module(whole), names)
        return code, function.__defaults__, function.__kwdefaults__, *cells

    def _class(self, kind: type) -> Iterable[Any]:
        home, members = kind.__module__, vars(kind)
        if _is_library(home):
            self.libraries.add(home.partition(".")[0])
            patches = [each for base in kind.__mro__ for each in vars(base).values()]
            return home, kind.__qualname__, _version(home), *filter(_is_patch, patches)
        self._defined(home, kind.__qualname__)
        methods = {name for name, each in members.items() if isinstance(each, FunctionType)}
        names = sorted({*_public(members), *methods} - {"_abc_impl"})
        return kind.__qualname__, kind.__bases__, *((name, members[name]) for name in names)

    def _defined(self, home: str, name: str) -> bool:
        """Note a definition outside the libraries. Can other processes import its module?"""
        module = sys.modules.get(home)
        self.packages.add(home.partition(".")[0])
        if home == "__main__" or not getattr(module, "__file__", None):
            self.in_doubt = True
            return False
        if name in vars(module):
            self._globals[home, name] = vars(module)[name]
        return True

    def _attributes(self, module: ModuleType, names: tuple[str, ...], depth: int = 3) -> None:
        home = module.__name__
        is_picked_by_name = "getattr" in names and not hasattr(module, "__path__")
        for name in _public(vars(module)) if is_picked_by_name else names:
            value = vars(module).get(name) if _is_library(home) else getattr(module, name, self)
            if isinstance(value, ModuleType):
                if depth:
                    self._attributes(value, names, depth - 1)
            elif _is_patch(value) if _is_library(home) else value is not self:
                self._globals[home, name] = value


class _CodeFinder(pickle.Pickler):
    """Pickles an object only to meet its classes, functions and modules."""

    def __init__(self) -> None:
        super().__init__(io.BytesIO())
        self.found: list[Any] = []

    def reducer_override(self, value: Any) -> Any:
        is_code = isinstance(value, type | FunctionType | ModuleType) or _is_wrapper(value)
        if is_code and value is not int:
            self.found.append(value)
        elif not isinstance(value, np.ndarray) or value.dtype.hasobject:
            return NotImplemented
        return int, ()


@lru_cache(maxsize=2**13)
def _read(code: CodeType) -> tuple[str, tuple[str, ...], tuple[str, ...]]:
    """The digest of some code without its place in a file, its names, and what it imports."""
    steps = list(dis.get_instructions(code))
    imports = [
        "." * steps[at - 2].argval + step.argval
        for at, step in enumerate(steps)
        if step.opname == "IMPORT_NAME"
    ]
    names, constants = list(code.co_names), []
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            constant, more_names, more_imports = _read(constant)
            names, imports = [*names, *more_names], [*imports, *more_imports]
        constants.append(constant)
    arguments = code.co_varnames, code.co_argcount, code.co_kwonlyargcount
    text = _Walk().text((constants, code.co_names, arguments))
    used = _public(dict.fromkeys(names))
    return digest(code.co_code, code.co_exceptiontable, text), tuple(used), tuple(imports)


def _public(names: Mapping[str, Any]) -> list[str]:
    return [name for name in names if not name.startswith("__")]


def _is_patch(value: Any) -> bool:
    """Whether something in a library was put there from outside."""
    if isinstance(value, FunctionType):
        return not _is_library(value.__globals__.get("__name__", ""))
    return type(value).__module__ == "unittest.mock"


def _is_wrapper(value: Any) -> bool:
    """Whether it is a function behind `functools.cache`, Numba or the like."""
    return callable(value) and "__wrapped__" in getattr(value, "__dict__", ())


@cache
def _is_library(module: str) -> bool:
    top = module.partition(".")[0]
    if top in ("coughbook", "__main__", ""):
        return module in _PLUMBING
    spec = getattr(sys.modules[top], "__spec__", None) if top in sys.modules else find_spec(top)
    if spec is None:  # generated code, such as a named tuple's
        return top.startswith(("namedtuple_", "_cython_"))
    place = spec.origin or next(iter(spec.submodule_search_locations or ()), "")
    is_borrowed = not {"site-packages", "dist-packages"}.isdisjoint(Path(place).parts)
    return is_borrowed or place.startswith(("built-in", "frozen", *_INSTALLED))


def _version(module: str) -> str:
    top = sys.modules.get(module.partition(".")[0])
    return str(vars(top).get("__version__", "")) if top else ""


@cache
def _installed_version(distribution: str) -> str:
    return next((each.version for each in metadata.distributions(name=distribution)), "")
