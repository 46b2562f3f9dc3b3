"""Digests of the code behind a result, read from its source without running any of it.

From a starting point, every name is followed to its definition in coughbook. Only the definitions
reached count, and only their syntax: comments, docstrings and layout do not.
"""

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from coughbook.cache import PACKAGE, digest

Use = tuple[str, tuple[str, ...]]
"""A module, and a name in it with its attributes. No name means the whole module."""

_TOP = "coughbook"
_UNCOUNTED = (
    # They move, keep or announce results, and compute none.
    *("cache", "chapter.results", "cluster", "errors", "files", "parallel", "progress"),
    *("features.weights", "outputs", "privacy"),
    # A page gets its exercises when it is built.
    "course",
    # They read the recordings, which have a digest of their own.
    *("audio.decode", "datasets"),
)
# These draw the samples, and decide which recordings stay together.
_COUNTED = ("datasets.recordings", "datasets.segments", "datasets.duplicates")


def syntax_digest(sources: Iterable[str]) -> str:
    """The digest of some pieces of Python. It is the same under every version of Python."""
    return digest(*(_text(_parse(source)) for source in sources))[:12]


def library_digests(
    modules: Iterable[str] = (), *, cells: Iterable[str] = (), package: Path = PACKAGE
) -> dict[str, str]:
    """By source file, a digest of the ``modules`` and of all that they and the ``cells`` use."""

    @cache
    def read(name: str) -> tuple[Path, _Module] | None:
        file = _file(package, name)
        return (file, _module(file.read_text(encoding="utf-8"))) if file else None

    script = ast.Module([line for cell in cells for line in _parse(cell).body], [])
    imports = _imports(script)
    todo: list[Use] = [(name, ()) for name in modules]
    todo += [_imported(imports, chain) for chain in _names(script) if chain[0] in imports]
    seen: set[Use] = set()
    reached: dict[Path, dict[str, str]] = defaultdict(dict)
    while todo:
        name, chain = use = todo.pop()
        if use in seen or not (found := read(name)):
            continue
        seen.add(use)
        file, module = found
        if not chain:
            todo += [(name, (each,)) for each in module.definitions]
        elif chain[0] in module.definitions:
            if _counts(f"{name}.{chain[0]}"):
                reached[file][chain[0]], used = module.definition(chain[0])
                todo += [(name, each) for each in used]
        elif chain[0] in module.imports and module.imports[chain[0]][0] != name:
            todo.append(_imported(module.imports, chain))
        else:  # a module inside a package
            todo.append((f"{name}.{chain[0]}", chain[1:]))
    return {
        file.relative_to(package).as_posix(): digest(*sorted(texts.values()))[:12]
        for file, texts in sorted(reached.items(), key=lambda pair: pair[0].as_posix())
    }


@cache
def _counts(definition: str) -> bool:
    def among(places: Sequence[str]) -> bool:
        return any(f"{definition}.".startswith(f"{_TOP}.{place}.") for place in places)

    return among(_COUNTED) or not among(_UNCOUNTED)


def _file(package: Path, module: str) -> Path | None:
    top, *parts = module.split(".")
    place = package.joinpath(*parts)
    files = (place / "__init__.py", place.with_suffix(".py")) if top == _TOP else ()
    return next((file for file in files if file.is_file()), None)


class _Module:
    """The statements that define each top-level name, and where each imported name comes from."""

    def __init__(self, source: str) -> None:
        tree = _parse(source)
        self.imports = _imports(tree)
        self.definitions: dict[str, list[ast.stmt]] = {}
        for statement in tree.body:
            for name in _defined(statement):
                self.definitions.setdefault(name, []).append(statement)
        self._known: dict[str, tuple[str, set[tuple[str, ...]]]] = {}

    def definition(self, name: str) -> tuple[str, set[tuple[str, ...]]]:
        """A name's syntax, with what it takes from other libraries, and the names that it uses."""
        if name not in self._known:
            statements = self.definitions[name]
            used = {chain for statement in statements for chain in _names(statement)}
            used = {each for each in used if each[0] in self.definitions or each[0] in self.imports}
            origins = {self.imports[first] for first, *_ in used if first in self.imports}
            foreign = sorted(each for each in origins if each[0].partition(".")[0] != _TOP)
            self._known[name] = _text([statements, foreign]), used
        return self._known[name]


_module = cache(_Module)


def _parse(source: str) -> ast.Module:
    try:
        return ast.parse(source)
    except SyntaxError:  # such as a cell with a magic command: then every character counts
        return ast.parse(repr(source.encode()))


def _imports(tree: ast.Module) -> dict[str, Use]:
    found: dict[str, Use] = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            found |= {a.asname or a.name: (node.module or "", (a.name,)) for a in node.names}
        elif isinstance(node, ast.Import):
            for alias in node.names:
                whole = alias.name if alias.asname else alias.name.partition(".")[0]
                found[alias.asname or whole] = whole, ()
    return found


def _imported(imports: dict[str, Use], chain: tuple[str, ...]) -> Use:
    origin, inside = imports[chain[0]]
    return origin, (*inside, *chain[1:])


def _defined(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, ast.Store)}


def _names(node: ast.AST) -> Iterator[tuple[str, ...]]:
    """Each name with its attributes: ``audio.gate(y)`` has ``("audio", "gate")`` and ``("y",)``."""
    chain: list[str] = []
    while isinstance(node, ast.Attribute):
        chain.insert(0, node.attr)
        node = node.value
    if isinstance(node, ast.Name):
        yield node.id, *chain
    for child in ast.iter_child_nodes(node):
        yield from _names(child)


def _text(node: Any) -> str:
    """As `ast.dump`, whose output varies with Python's version, and without docstrings."""
    if isinstance(node, ast.JoinedStr):  # some versions add empty pieces
        return f"f{_text([part for part in node.values if getattr(part, 'value', 0) != ''])}"
    if isinstance(node, ast.AST):
        filled = [(name, value) for name, value in ast.iter_fields(node) if value not in (None, [])]
        return f"{type(node).__name__}{_text(filled)}"
    if isinstance(node, list | tuple):
        return f"({','.join(_text(each) for each in node if not _is_docstring(each))})"
    return ascii(node)


def _is_docstring(node: Any) -> bool:
    value = node.value if isinstance(node, ast.Expr) else None
    return isinstance(value, ast.Constant) and isinstance(value.value, str)
