"""The edit descriptors in which a variable may be written, and what each loses of it."""

import math
import re
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

from n4mcl._study.text import StudyError

_DESCRIPTOR = re.compile(r"(?:(F|ES|E|D)(\d{1,2})\.(\d{1,2})|(\d{1,2}))", re.IGNORECASE)
_EXACT = Context(prec=1000)
DOUBLE_DIGITS = 17


@dataclass(frozen=True)
class Format:
    letter: str = ""  # F, E, D or ES; none for as many digits as fit.
    width: int = 0  # None, for a field that is as wide as the number.
    decimals: int = 0

    @staticmethod
    def parse(descriptor: str | None) -> "Format":
        if descriptor is None:
            return Format()
        match = _DESCRIPTOR.fullmatch(descriptor.strip())
        if (
            not match
            or int(match[2] or match[4]) == 0
            or ((match[1] or "").upper() in ("E", "D") and int(match[3]) == 0)
        ):
            raise StudyError(
                f"{descriptor!r} is no format: write one like F10.4, E12.5, D20.12, ES12.5, or a width"
            )
        return Format((match[1] or "").upper(), int(match[2] or match[4]), int(match[3] or 0))

    def __str__(self) -> str:
        return f"{self.letter}{self.width}.{self.decimals}" if self.letter else str(self.width)

    def quantum(self, value: float) -> float:
        """The distance between the numbers that can be written near this one."""
        return 10.0 ** self._last_place(Decimal(repr(float(value)))) if self.width else 0.0

    def round(self, value: float, lower: float, upper: float) -> float:
        """The nearest number that can be written exactly, and within the bounds if there is one."""
        if not self.width:
            return value
        exact = Decimal(repr(float(value)))
        unit = Decimal(1).scaleb(self._last_place(exact))
        nearest, below, above = (
            float(exact.quantize(unit, way, _EXACT)) + 0.0
            for way in (ROUND_HALF_EVEN, ROUND_FLOOR, ROUND_CEILING)
        )
        return below if nearest > upper else above if nearest < lower else nearest

    def write(self, value: float) -> str | None:
        """None if it does not fit. There is always a decimal point, without which Fortran would imply one."""
        if not self.width:
            mantissa, _, exponent = repr(float(value)).partition("e")
            return f"{mantissa if '.' in mantissa else mantissa + '.0'}{'E' if exponent else ''}{exponent}"
        if self.letter == "F":
            text = f"{value:#.{self.decimals}f}"
        elif self.letter == "ES":
            text = f"{value:#.{self.decimals}E}"
        elif self.letter:
            digits, _, exponent = f"{abs(value):#.{self.decimals - 1}E}".partition("E")
            power = int(exponent) + 1 if value else 0
            text = f"{'-' if value < 0 else ''}0.{digits.replace('.', '')}{self.letter}{power:+03d}"
        else:
            text = self._fullest(value)
        if len(text) > self.width:
            text = re.sub(r"^(-?)0\.(?=\d)", r"\1.", text)
        return text.rjust(self.width) if len(text) <= self.width else None

    def _last_place(self, value: Decimal) -> int:
        """The power of ten of the last digit."""
        if self.letter == "F":
            return -self.decimals
        if self.letter:
            return value.adjusted() - self.decimals + (self.letter != "ES")
        return int(Decimal(self._fullest(float(value))).as_tuple().exponent)

    def _fullest(self, value: float) -> str:
        """Of the fixed and the exponent form that fit, the one with the finer last digit."""
        fitting = []
        for style in "fE":
            for decimals in range(min(self.width, DOUBLE_DIGITS + 1), -1, -1):
                text = re.sub(r"^(-?)0\.(?=\d)", r"\1.", f"{value:#.{decimals}{style}}")
                text = re.sub(r"E\+?(-?)0*(?=\d)", r"E\1", text)
                if len(text) <= self.width:
                    fitting.append(text)
                    break
        if value == 0 or not math.isfinite(value):
            del fitting[1:]
        return min(fitting, key=lambda text: int(Decimal(text).as_tuple().exponent), default=f"{value:.0E}")
