"""Finds a named number in what a program printed or wrote."""

import re
from dataclasses import dataclass

from n4mcl._study.text import NoNumber, read_number


@dataclass(frozen=True)
class Output:
    name: str
    file: str | None  # None for the standard output.
    pattern: re.Pattern[str]  # The number is in its first group, or else follows it.
    sought: str  # The pattern as the user wrote it.
    occurrence: int = -1  # From 1, or from the end if negative.
    lines_below: int = 0
    columns: tuple[int, int] | None = None  # From 1, both included.
    field: int = 1

    def find(self, text: str) -> float:
        matches = list(self.pattern.finditer(text))
        if len(matches) < abs(self.occurrence):
            times = f"only {len(matches)} times" if matches else "nowhere"
            raise NoNumber(f"is missing: {self.sought!r} is {times} in {self.file or 'the standard output'}")
        match = matches[self.occurrence - (self.occurrence > 0)]
        if self.pattern.groups:
            return read_number(match[1] or "", self.field)
        is_whole_line = self.lines_below > 0 or self.columns is not None
        rest = text[text.rfind("\n", 0, match.end()) + 1 if is_whole_line else match.end() :]
        lines = rest.split("\n", self.lines_below + 1)
        line = lines[self.lines_below] if len(lines) > self.lines_below else ""
        return read_number(line[self.columns[0] - 1 : self.columns[1]] if self.columns else line, self.field)


def pattern_after(words: str) -> re.Pattern[str]:
    """Any blanks match any others, and a word does not match part of a longer one."""
    parts = re.findall(r"\w+|\S", words)
    before = r"(?<![^\W\d])" if words.strip()[:1].isalpha() else ""
    after = (
        r"(?!\d)" if words.strip()[-1:].isdigit() else r"(?![^\W\d])" if words.strip()[-1:].isalpha() else ""
    )
    return re.compile(before + r"[ \t]*".join(map(re.escape, parts)) + after if parts else r"\A")
