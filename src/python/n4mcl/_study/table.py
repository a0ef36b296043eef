"""A table of the study file, read key by key, so that every mistake is named with its key."""

import contextlib
import difflib
import math
from collections.abc import Iterator
from typing import Any, NoReturn

from n4mcl._study.text import NoNumber, StudyError, is_number, read_number


class Table:
    def __init__(self, entries: Any, path: str, keys: tuple[str, ...] | None) -> None:
        """`keys` are those that it may have; None for a table whose keys are the user's names."""
        self.path = path
        if not isinstance(entries, dict):
            raise StudyError(f"{path} = {entries!r} must be a table")
        self._entries: dict[str, Any] = entries
        for key in entries:
            if keys is not None and key not in keys:
                self.fail(key, f"is not known. {suggest(key, keys)}")

    def __contains__(self, key: str) -> bool:
        return key in self._entries

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def name(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key

    def fail(self, key: str, words: str) -> NoReturn:
        raise StudyError(f"{self.name(key)} {words}")

    def refuse(self, key: str, expected: str) -> NoReturn:
        self.fail(key, f"= {self._entries[key]!r} must be {expected}")

    def raw(self, key: str, default: Any = ...) -> Any:
        if key not in self._entries and default is ...:
            self.fail(key, "is missing")
        return self._entries.get(key, default)

    def table(self, key: str, keys: tuple[str, ...] | None, is_optional: bool = False) -> "Table":
        return Table(self.raw(key, {} if is_optional else ...), self.name(key), keys)

    def text(self, key: str, default: Any = ...) -> str:
        value = self.raw(key, default)
        if not isinstance(value, str) or "\0" in value:
            self.refuse(key, "text in quotes")
        return value

    def texts(self, key: str) -> list[str]:
        values = self.raw(key, [])
        if not isinstance(values, list) or not all(
            isinstance(value, str) and "\0" not in value for value in values
        ):
            self.refuse(key, "a list of texts in quotes")
        return values

    def switch(self, key: str) -> bool:
        if not isinstance(value := self.raw(key, False), bool):
            self.refuse(key, "true or false")
        return value

    def number(self, key: str, default: Any = ...) -> float:
        """In quotes it may be written as in Fortran."""
        value = self.raw(key, default)
        with contextlib.suppress(NoNumber, OverflowError):
            if isinstance(value, str) and is_number(value):
                return read_number(value)
            if type(value) in (int, float) and not math.isnan(value):
                return float(value)
        raise StudyError(f"{self.name(key)} = {value!r} must be a number")

    def finite(self, key: str) -> float:
        if not math.isfinite(value := self.number(key)):
            self.refuse(key, "finite")
        return value

    def positive(self, key: str, default: float) -> float:
        if (value := self.number(key, default)) <= 0 and key in self:
            self.refuse(key, "above 0")
        return value

    def count(self, key: str, least: int, default: int) -> int:
        value = self.raw(key, default)
        if type(value) is not int or (value < least and key in self):
            self.refuse(key, f"a whole number from {least} up")
        return value


def suggest(word: str, choices: Any) -> str:
    close = difflib.get_close_matches(word, list(choices), 1)
    return f"Did you mean {close[0]}?" if close else f"The choices are: {', '.join(choices)}."
