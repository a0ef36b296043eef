"""Text as Windows saves it, and numbers as Fortran prints them."""

import codecs
import math
import re
from collections.abc import Iterator


class StudyError(Exception):
    """A mistake that the user can mend. Its message says where."""


def decode(data: bytes) -> str:
    """With LF line ends. A byte that is not UTF-8 is kept as a surrogate, so that a deck gets it back."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        text = data.decode("utf-32", "replace")
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", "replace")
    elif (odd := data[1::2].count(0)) + (even := data[::2].count(0)) > len(data) / 4 and min(
        odd, even
    ) * 8 < odd + even:
        text = data.decode("utf-16-le" if odd > even else "utf-16-be", "replace")
    else:
        text = data.decode("utf-8-sig", "surrogateescape")
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def decode_readable(data: bytes) -> str:
    """The same for text that is searched or shown: what is not UTF-8 is taken for Windows-1252."""
    text = re.sub(
        "[\udc80-\udcff]",
        lambda match: bytes([ord(match[0]) & 0xFF]).decode("cp1252", "replace"),
        decode(data),
    )
    return text.replace("\N{MINUS SIGN}", "-").replace("\N{NO-BREAK SPACE}", " ").replace("\0", " ")


# A word may hold digits, as the units M3 and KG/M**3 do. An exponent of three digits is printed without its
# letter, and old compilers print a blank for its plus sign.
_TOKEN = re.compile(
    r"""(?P<stars>\*+)
      | (?P<special>[+-]?(?:nan|inf(?:inity)?)\b)
      | (?P<word>[^\W\d]\w*(?:(?:\*\*|\^)-?\d+)?)
      | (?P<mantissa>[+-]?(?:\d+\.?\d*|\.\d+))
        (?:[edq](?P<exponent>[+-]?\d+|\ \d\d\b)|(?P<bare>[+-]\d{3})(?![\d.]))?
        (?P<tail>,\d|['_]\d)?""",
    re.IGNORECASE | re.VERBOSE | re.ASCII,
)


class NoNumber(Exception):
    """Why a text has no usable number, as the rest of a sentence."""


def _fields(text: str) -> Iterator[re.Match[str]]:
    place = 0
    while match := _TOKEN.search(text, place):
        place = match.start("tail") if match["tail"] else match.end()
        if not match["word"]:
            yield match


def read_number(text: str, field: int = 1) -> float:
    """The number in that place, counted from 1. A field of stars counts as one, and is no number."""
    for place, match in enumerate(_fields(text), 1):
        # After a point, a comma is a separator. Without one it might be the point, or mark thousands.
        if match["tail"] and "." not in match["mantissa"]:
            raise NoNumber(
                f"is ambiguous at {match[0]!r}: give a `pattern` that takes one number, with a decimal point"
            )
        if place < field:
            continue
        if match["stars"]:
            raise NoNumber("is a field of stars: the value overflowed its format")
        exponent = match["exponent"] or match["bare"] or "0"
        if match["special"] or not math.isfinite(value := float(f"{match['mantissa']}e{exponent.strip()}")):
            raise NoNumber(f"is {match[0]}")
        return value
    raise NoNumber(f"has no number{'' if field == 1 else f' in field {field}'} in {text.strip()!r:.80}")


def is_number(text: str) -> bool:
    match = _TOKEN.fullmatch(text.strip())
    return bool(match and match["mantissa"] and not match["tail"])
