"""The arithmetic that may follow `=` in a field: + - * / ^ % and brackets, on numbers alone.

It is exact, but for a power that is not whole. What a spreadsheet and a mathematician would read
differently is refused.
"""

import math
import re
from collections.abc import Callable
from fractions import Fraction

HOW = "After = use numbers, + - * / ^ and brackets, as in =8*365."
_TOKEN = re.compile(r"[0-9.][0-9.,]*(?:e[+-]?[0-9]+)?|\*\*|\S")
_SIGNS = {"x": "*", "×": "*", "·": "*", "⋅": "*", "÷": "/", "**": "^"}
# Of a power, above and below the line. With the limit on a number's length, it bounds the work.
_MOST_BITS = 20_000


def worked_out(text: str, number: Callable[[str], Fraction]) -> Fraction:
    """`number` reads each operand. A ValueError has a message for the typist."""
    reader = _Reader([_SIGNS.get(token, token) for token in _TOKEN.findall(text)], number)
    try:
        value = reader.sum()
    except ZeroDivisionError:
        raise ValueError("This divides by 0.") from None
    except OverflowError:
        raise ValueError("This power is out of range. Check the exponent.") from None
    if reader.tokens:
        raise ValueError(HOW)
    return value


class _Reader:
    def __init__(self, tokens: list[str], number: Callable[[str], Fraction]) -> None:
        self.tokens, self.number = tokens, number

    def take(self, *wanted: str) -> str:
        return self.tokens.pop(0) if self.tokens and self.tokens[0] in wanted else ""

    def sum(self) -> Fraction:
        value = self.product()
        while sign := self.take("+", "-"):
            value += self.product() * (1 if sign == "+" else -1)
        return value

    def product(self) -> Fraction:
        value = self.power()
        while sign := self.take("*", "/"):
            value = value * self.power() if sign == "*" else value / self.power()
        return value

    def power(self) -> Fraction:
        is_negated = self.tokens[:1] == ["-"]
        base = self.operand()
        if not self.take("^"):
            return base
        exponent = self.operand()
        if is_negated or self.take("^"):
            raise ValueError("This power can be read in two ways. Add brackets.")
        return _raised(base, exponent)

    def operand(self) -> Fraction:
        sign = -1 if self.take("+", "-") == "-" else 1
        if self.take("("):
            value = self.sum()
            if not self.take(")"):
                raise ValueError("A bracket is not closed.")
        elif self.tokens and self.tokens[0][0] in "0123456789.":
            value = self.number(self.tokens.pop(0))
        else:
            raise ValueError(HOW)
        return sign * value / (100 if self.take("%") else 1)


def _raised(base: Fraction, exponent: Fraction) -> Fraction:
    bits = max(base.numerator.bit_length(), base.denominator.bit_length())
    if exponent.denominator == 1 and abs(exponent) * bits <= _MOST_BITS:
        return base**exponent.numerator
    if base <= 0:
        raise ValueError("Only a number above 0 can be raised to this power.")
    if not (value := math.pow(base, exponent)):
        raise OverflowError
    return Fraction(value)
