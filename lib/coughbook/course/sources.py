"""Reading the exercises, each of which is a file ``book/exercises/CHAPTER/NUMBER-NAME.py``.

A file opens with a commented YAML header of ``title``, ``kind``, ``minutes`` and ``goals``. Its
cells each begin with a line ``# %% ROLE``:

- ``task`` and ``explanation``: commented Markdown, before the work and with the solution;
- ``setup`` and ``run``: code before and after the student's cell, with a line ``seed = 0``;
- ``starter`` and ``solution``: that cell as it is handed out, and as it should become;
- ``check``: code that calls `expect` on what those cells left behind;
- ``evidence``: assertions that back the explanation, which the tests run after the solution,
  with what the unchanged notebook left behind as attributes of ``starter``;
- ``mistake: WORDS``, once or more: a wrong answer, whose hint must hold these words.
"""

import re
from dataclasses import dataclass
from pathlib import Path

import yaml

from coughbook.errors import CoughbookError, unknown
from coughbook.files import book_sources

KINDS = ("change a parameter", "write a function", "mend a leak", "audit a dataset")
_PROSE = ("task", "explanation")
_CODE = ("setup", "starter", "run", "solution", "check", "evidence")
_HEADER = {"title": str, "kind": str, "minutes": int, "goals": list}


@dataclass(frozen=True, kw_only=True, repr=False)
class Exercise:
    """An exercise's header and cells. ``mistakes`` holds pairs of (words of the hint, code)."""

    chapter: str
    number: int
    slug: str
    title: str
    kind: str
    minutes: int
    goals: tuple[str, ...]
    task: str
    setup: str
    starter: str
    run: str
    solution: str
    explanation: str
    check: str
    evidence: str
    mistakes: tuple[tuple[str, str], ...]

    @property
    def name(self) -> str:
        """What `check` and the notebook's file call it: ``primer-1-frames``."""
        return f"{self.chapter}-{self.number}-{self.slug}"

    @property
    def effort(self) -> str:
        """Its kind and time, as a sentence."""
        return f"{self.kind.capitalize()}, about {self.minutes} minutes."

    def __repr__(self) -> str:
        return f"<Exercise {self.name}>"


def exercises(chapter: str | None = None) -> list[Exercise]:
    """A chapter's exercises in order, or those of every chapter."""
    paths = sorted(book_sources().glob("book/exercises/*/*.py"))
    chapters = list(dict.fromkeys(path.parent.name for path in paths))
    if chapter is not None and chapter not in chapters:
        raise unknown("chapter", chapter, chapters)
    found = [read(path) for path in paths if chapter in (None, path.parent.name)]
    return sorted(found, key=lambda each: (each.chapter, each.number))


def read(path: Path) -> Exercise:
    """The exercise in one file."""
    named = re.fullmatch(r"(\d+)-(.+)", path.stem)
    if not named:
        raise CoughbookError(f"{path} must be named NUMBER-NAME.py.")
    head, *rest = re.split(r"(?m)^# %% (.*)\n", path.read_text(encoding="utf-8"))
    cells = [(role.strip(), body.strip()) for role, body in zip(rest[::2], rest[1::2], strict=True)]
    parts = [(role, body) for role, body in cells if not role.startswith("mistake:")]
    roles = [role for role, _ in parts]
    if sorted(roles) != sorted(_PROSE + _CODE):
        raise CoughbookError(
            f"{path} must have one cell each of {', '.join(_PROSE + _CODE)}; "
            f"it has {', '.join(roles) or 'none'}."
        )
    try:
        header = yaml.safe_load(_uncomment(head))
    except yaml.YAMLError as error:
        raise CoughbookError(f"The header of {path} is not YAML: {error}") from error
    if not isinstance(header, dict) or {k: type(v) for k, v in header.items()} != _HEADER:
        raise CoughbookError(
            f"The header of {path} must give a title, a kind, whole minutes and a list of goals."
        )
    if header["kind"] not in KINDS:
        raise unknown(f"kind in {path}:", header["kind"], KINDS)
    return Exercise(
        chapter=path.parent.name,
        number=int(named[1]),
        slug=named[2],
        title=header["title"],
        kind=header["kind"],
        minutes=header["minutes"],
        goals=tuple(map(str, header["goals"])),
        mistakes=tuple(
            (role.partition(":")[2].strip(), body) for role, body in cells if role not in roles
        ),
        **{role: _uncomment(body) if role in _PROSE else body for role, body in parts},
    )


def _uncomment(text: str) -> str:
    return re.sub(r"(?m)^# ?", "", text).strip()
