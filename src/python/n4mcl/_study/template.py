"""A deck, or a word of the command, with {name} or {name:FORMAT} where each variable goes."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from n4mcl._study.formats import Format
from n4mcl._study.text import StudyError

NAME = r"[^\W\d][\w.-]*"
_FIELD = re.compile(rf"\{{\{{({NAME}(?::[^{{}}\n]*)?)\}}\}}|\{{({NAME})(?::([^{{}}\n]*))?\}}")


class Field(NamedTuple):
    variable: str
    format: Format


class TooWide(Exception):
    pass


class Template:
    """Other braces are left alone, and {{name}} stands for {name}."""

    def __init__(self, text: str, variables: Collection[str], where: str) -> None:
        self.text = text
        self.fields: list[Field] = []
        for match in _FIELD.finditer(text):
            if match[1]:
                continue
            try:
                if match[2] not in variables:
                    raise StudyError(
                        f"{match[0]} names no variable; to keep it as it is, write {{{match[0]}}}"
                    )
                self.fields.append(Field(match[2], Format.parse(match[3])))
            except StudyError as error:
                line = text.count("\n", 0, match.start()) + 1
                raise StudyError(
                    f"{where}, line {line}: {error}" if "\n" in text else f"{where}: {error}"
                ) from None

    def fill(self, values: Mapping[str, float]) -> str:
        fields = iter(self.fields)

        def write(match: re.Match[str]) -> str:
            if match[1]:
                return f"{{{match[1]}}}"
            variable, form = next(fields)
            if (text := form.write(values[variable])) is None:
                raise TooWide(f"{variable} = {values[variable]:g} does not fit its format, {form}")
            return text

        return _FIELD.sub(write, self.text)
