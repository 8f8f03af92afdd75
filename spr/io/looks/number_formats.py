"""The number formats that change what a cell means: those of ids (007, C-0042) and of units (2 h, 40 kg).

All others only round or decorate a number, so its exact value is read.
"""

import re
from functools import lru_cache

from spr.io.cells.amounts import is_unit
from spr.io.vocabulary import minutes_in, plain

_TOKEN = re.compile(r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|(?P<unseen>\[[^]]*\]|[_*].)|(?P<bare>General|.)')
_DIGIT = "\0"  # stands for a digit's place in a template
_NOT_IN_IDS = set(".,%?@dmyhseDMYHSE")  # decimals, thousands, fractions, dates and exponents
_WITH_UNIT = re.compile(r'(?:[#0,.]+|General)[\\ ]*(?:" ?([^\W\d_]+3?)\.? ?"|\\([a-z]))', re.IGNORECASE)


def changes_meaning(number_format: str) -> bool:
    """Whether `shown_text` may have anything to say of a cell with this format.

    Parameters
    ----------
    number_format
        A format code, such as `00000`.
    """
    return bool(_id_template(number_format) or _unit(number_format))


def shown_text(value: float, number_format: str) -> str | None:
    """The text of a number under an Excel format, or None where the number says it all.

    Parameters
    ----------
    value
        The cell's number.
    number_format
        A format code, such as `00000`.
    """
    if unit := _unit(number_format):
        return f"{value:.12g} {unit}"
    template = _id_template(number_format)
    if not template or value < 0 or not value.is_integer():
        return None
    first, *others = template.split(_DIGIT)
    digits = str(int(value)).zfill(len(others))
    # Digits beyond the format's places all go to its first place.
    spare = len(digits) - len(others)
    placed = [digit + text for digit, text in zip(digits[spare:], others, strict=True)]
    return (first + digits[:spare] + "".join(placed)).strip()


@lru_cache(maxsize=256)
def _unit(number_format: str) -> str:
    match = _WITH_UNIT.fullmatch(number_format)
    word = (match[1] or match[2]) if match else ""
    # A bare time is in minutes, so only the other units have to be kept.
    return word if word and (is_unit(word) or minutes_in(plain(word)) not in (None, 1)) else ""


@lru_cache(maxsize=256)
def _id_template(number_format: str) -> str:
    """The format's own text with a mark for each digit, or nothing if it is not the format of an id."""
    template = ""
    for token in _TOKEN.finditer(number_format):
        bare = token["bare"]
        if bare == ";":  # the later sections are for negative numbers, zero and text
            break
        if bare in _NOT_IN_IDS or (bare == "#" and _DIGIT in template):
            return ""
        if bare in ("0", "#", "General"):
            template += _DIGIT
        else:
            template += token["quoted"] or token["escaped"] or bare or ""
    prefix, digit, _ = template.partition(_DIGIT)
    padded = template.count(_DIGIT) > 1 and "#" not in number_format
    lettered = bool(digit) and any(map(str.isalpha, prefix))
    return template if padded or lettered else ""
