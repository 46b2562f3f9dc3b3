"""Frozen records of settings that check themselves: chapter parameters and dataset options."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from os import PathLike, fspath
from typing import Any, Self, TypeVar

from coughbook.errors import CoughbookError, unknown

T = TypeVar("T", bool, int, float, str)


def setting(
    default: T,
    about: str,
    *,
    low: float = -math.inf,
    high: float = math.inf,
    choices: Sequence[str] = (),
    many: bool = False,
) -> T:
    """Declare a field of a `Settings` record. Its type is that of ``default``.

    Numbers lie in ``[low, high]``. Text is one of ``choices`` if there are any, or with
    ``many`` a comma-separated list of them.
    """
    rules = {"about": about, "low": low, "high": high, "choices": tuple(choices), "many": many}
    return field(default=default, metadata=rules)


def split_list(text: str) -> list[str]:
    """The items of a comma-separated list, without blanks or repeats."""
    return list(dict.fromkeys(item.strip() for item in text.split(",") if item.strip()))


def parse_options(text: str) -> dict[str, str]:
    """``a=1,b=x,y`` as ``{"a": "1", "b": "x,y"}``."""
    items = [item.strip(", \t\n") for item in re.split(r",(?=\s*[\w-]+\s*=)", text)]
    pairs = [[part.strip() for part in item.split("=", 1)] for item in items if item]
    if any(len(pair) < 2 or "," in pair[0] for pair in pairs):
        raise CoughbookError(f"Options are written name=value,name=value, not {text!r}.")
    return {pair[0]: pair[1] for pair in pairs}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Values are converted and checked on creation, so text from a command line will do."""

    def __post_init__(self) -> None:
        for spec in fields(self):
            value = _convert(spec.name, getattr(self, spec.name), spec.default, spec.metadata)
            object.__setattr__(self, spec.name, value)

    def whole_numbers(self, name: str, low: int = 0, high: float = math.inf) -> list[int]:
        """The numbers in a comma-separated field; an error unless they lie in ``[low, high]``."""
        items = split_list(getattr(self, name))
        for item in items:
            if not (item.isdecimal() and low <= int(item) <= high):
                raise CoughbookError(
                    f"{name} holds whole numbers from {low} to {high}, not {item!r}."
                )
        return list(dict.fromkeys(map(int, items)))

    @classmethod
    def parse(
        cls, values: Mapping[str, Any], *, what: str = "parameter", spare: Sequence[str] = ()
    ) -> Self:
        """Like the constructor, with an error for a mistyped name. ``spare`` names are skipped."""
        names = [spec.name for spec in fields(cls)]
        for name in values:
            if name not in (*names, *spare):
                raise unknown(what, name, [*names, *spare])
        return cls(**{name: value for name, value in values.items() if name in names})


def _convert(name: str, value: Any, default: Any, rules: Mapping[str, Any]) -> Any:
    if isinstance(default, bool):
        if str(value).lower() not in ("true", "false"):
            raise CoughbookError(f"{name} must be true or false, not {value!r}.")
        return str(value).lower() == "true"
    if isinstance(default, str):
        return _text(name, value, default, rules)
    return _number(name, value, default, rules)


def _number(name: str, value: Any, default: float, rules: Mapping[str, Any]) -> float:
    whole = isinstance(default, int)
    wrong = CoughbookError(
        f"{name} must be a {'whole ' if whole else ''}number such as {default}, not {value!r}."
    )
    if isinstance(value, bool) or not isinstance(value, (str, Integral if whole else Real)):
        raise wrong
    try:
        number = type(default)(value)
    except ValueError:
        raise wrong from None
    if not math.isfinite(number):
        raise wrong
    nearest = min(max(number, rules["low"]), rules["high"])
    if nearest != number:
        side = "at least" if number < nearest else "at most"
        raise CoughbookError(f"{name} must be {side} {nearest}, not {number}.")
    return number


def _text(name: str, value: Any, default: str, rules: Mapping[str, Any]) -> str:
    choices = rules["choices"]
    if isinstance(value, PathLike):
        value = fspath(value)
    elif value is None and not default:
        value = ""
    elif rules["many"] and isinstance(value, int):
        value = str(value)
    elif rules["many"] and isinstance(value, list | tuple):
        value = ",".join(map(str, value))
    if not isinstance(value, str):
        hint = f"Choices: {', '.join(choices)}." if choices else "Quote it, or use papermill's -r."
        raise CoughbookError(f"{name} must be text, not {value!r}. {hint}")
    items = split_list(value) if rules["many"] else [value]
    if default and not any(items):
        raise CoughbookError(f"{name} must not be empty. Its default is {default!r}.")
    for item in items:
        if choices and item and item not in choices:
            raise unknown(f"value of {name}", item, choices)
    return ",".join(items)
