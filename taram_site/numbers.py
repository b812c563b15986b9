"""Numbers as engineers type them into a field, and as we show them back."""

import math
import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from taram_site.arithmetic import worked_out

EXAMPLES = "Write it like 0.005, 1.04E-6, 8,640,000, 1/9, 1 in 20, 5% or =8*365."
MAX_LENGTH = 100

_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_DASHES = str.maketrans(dict.fromkeys("−‐‑‒–—", "-") | {"⁄": "/", "\u200b": "", "\ufeff": ""})
_RATIO = re.compile(r" ?(?:/|\bin\b|\bout of\b|\bper\b) ?")
_COUNT = re.compile(r"\b(?:in|out of)\b")
_POWER = re.compile(
    r"(?:(?P<digits>.+?) ?(?:e|[x×*·⋅] ?10 ?(?:\^|\*\*))|10 ?(?:\^|\*\*))"
    r" ?(?P<open>\()?(?P<power>[+-]? ?[0-9]+)(?(open)\))"
)
_DIGITS = re.compile(
    r"(?:[0-9]+|[1-9][0-9]{0,2}([, ])[0-9]{3}(?:\1[0-9]{3})*)(?:\.[0-9]*)?|\.[0-9]+"
)


def parse_number(text: str) -> float:
    """The float nearest to what was typed. Raises ValueError with a message for the typist.

    The arithmetic is exact until the last step, so `0.07%` is the same float as `0.0007`.
    """
    if len(text) > MAX_LENGTH:
        raise ValueError(f"A number can have at most {MAX_LENGTH} characters.")
    if re.search(r"[\t\r\n]", text.strip()):
        raise ValueError("These are several cells. Enter one number.")
    return _parsed(text)


@lru_cache(maxsize=4096)  # A worksheet is read again at each pause in typing.
def _parsed(text: str) -> float:
    tidy = _tidy(text)
    exact = worked_out(tidy[1:], _term) if tidy.startswith("=") else _expression(tidy)
    try:
        value = float(exact)
    except OverflowError:
        raise ValueError("This number is too large. Check the exponent.") from None
    if exact and not value:
        raise ValueError("This number is so small that it would count as 0. Check the exponent.")
    return value


def cases_of(text: str) -> float | None:
    """The n of a number that was typed as `k in n`. A slash makes a fraction, and no count."""
    _, *cases = _COUNT.split(_tidy(text))
    return parse_number(cases[0]) if cases else None


def show_number(value: float) -> str:
    """The friendliest text that `parse_number` turns back into exactly this value."""
    value = float(value)
    if not math.isfinite(value):
        raise ValueError("Only a finite number can be shown.")
    if value == 0:
        return "0"
    shortest = Decimal(repr(value))
    digits = "".join(map(str, shortest.as_tuple().digits)).rstrip("0")
    if len(digits) > 10 and (fraction := _simple_fraction(value)):
        return fraction
    if 1e-3 <= abs(value) < 1e12:
        return f"{shortest:,f}".removesuffix(".0")
    mantissa = f"{digits[0]}.{digits[1:]}".rstrip(".")
    return f"{'-' if value < 0 else ''}{mantissa}E{shortest.adjusted()}"


def _simple_fraction(value: float) -> str | None:
    for largest in (1_000, 1_000_000_000):
        near = Fraction(value).limit_denominator(largest)
        if abs(near.numerator) < 1_000 and float(near) == value:
            return f"{near.numerator}/{near.denominator:,}"
    return None


def _tidy(text: str) -> str:
    if any(unicodedata.decomposition(char).startswith("<fraction>") for char in text):
        raise ValueError(f"Type the fraction with a slash. {EXAMPLES}")
    text = _SUPERSCRIPT.sub(lambda power: "^" + power[0], text)
    if any(unicodedata.decomposition(char).startswith(("<sub>", "<circle>")) for char in text):
        raise ValueError(f"This is not a number. {EXAMPLES}")
    return " ".join(unicodedata.normalize("NFKC", text).translate(_DASHES).lower().split())


def _expression(text: str) -> Fraction:
    if not text:
        raise ValueError("Enter a number.")
    if text.lstrip("+-") in {"nan", "inf", "infinity", "∞"}:
        raise ValueError("Enter a finite number.")
    sign = -1 if text[0] == "-" else 1
    text = text[1:].lstrip() if text[0] in "+-" else text
    parts = _RATIO.split(text)
    if len(parts) == 2:
        if " " in parts[0] and "/" in text and not _POWER.fullmatch(parts[0]):
            raise ValueError(f"A space before a fraction is ambiguous. {EXAMPLES}")
        below = _term(parts[1])
        if not below:
            raise ValueError("A ratio cannot divide by 0.")
        return sign * _term(parts[0]) / below
    if text.endswith("%"):
        return sign * _term(text[:-1].rstrip()) / 100
    return sign * _term(text)


def _term(text: str) -> Fraction:
    scaled = _POWER.fullmatch(text)
    if not scaled:
        return _decimal(text)
    digits = scaled["digits"] or "1"
    if "," in digits:
        raise ValueError("A comma before an exponent is ambiguous. Use a point, as in 1.04E-6.")
    # Beyond this the result is out of range anyway, and the exact power would be enormous.
    power = max(-1000, min(1000, int(scaled["power"].replace(" ", ""))))
    if abs(power) == 1000:
        raise ValueError(
            f"This number is too {'large' if power > 0 else 'small'}. Check the exponent."
        )
    return _decimal(digits) * Fraction(10) ** power


def _decimal(text: str) -> Fraction:
    if _DIGITS.fullmatch(text):
        return Fraction(Decimal(re.sub("[, ]", "", text)))
    if re.fullmatch("[0-9]*,[0-9]+", text):
        raise ValueError(
            f"The comma in {text} is ambiguous. Use a point for decimals "
            f"({text.replace(',', '.')}) and commas only between thousands (8,640,000)."
        )
    raise ValueError(f"This is not a number. {EXAMPLES}")
