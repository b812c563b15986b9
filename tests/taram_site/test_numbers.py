import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from taram_site.numbers import parse_number, show_number

TYPED = {
    1.04e-6: ["1.04E-6", "1.04 x 10^-6", "1.04×10⁻⁶", "1.04e−06", " 1.04 E -6 ", "1.04*10**(-6)"],
    8_640_000: ["8,640,000", "8 640 000", "8\u202f640\u00a0000", "8.64e+6", "８６４００００"],
    1 / 9: ["1/9", "1 / 9", "1 in 9", "1 out of 9"],
    0.05: ["5%", "5 %", ".05", "1 in 20", "+0.05"],
    0.0007: ["0.07%"],
    1e-6: ["10^-6", "10⁻⁶", "1 in 1,000,000", "1 per 1E6"],
    -2.5: ["−2.5", "-5/2"],
    100: ["10²", "100."],
    2920: ["=8*365", "= 8 × 365", "=(10-2)*365", "=2,920", "=3E3-80", "=5840*50%", "=2^3*365"],
    14: ["=2+3*4", "=20-4-2", "=56/2/2", "=2*-3+20", "=196^0.5", "=14*10**0", "=7/2^-1"],
    0.3: ["=0.1+0.2"],
}


@pytest.mark.parametrize(("text", "value"), [(t, v) for v, texts in TYPED.items() for t in texts])
def test_typed_forms_give_the_exact_float(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("cause", "texts"),
    {
        "ambiguous": ["1,5", "0,005", "1234,567", "1,040E-6", "1 100/200", "=1,5*2"],
        "finite": ["NaN", "inf", "-Infinity"],
        "large": ["1e309", "1e99999999999"],
        "small": ["1e-400", "1e-99999999999"],
        "divide": ["1/0"],
        "not a number": ["1_000", "1 5", "1.2.3", "1/2/3", "--1", "0x10", "2²", "10-6", "1₂"],
        "two ways": ["=-2^2", "=2^3^2"],
        "After =": ["=", "=2*", "=A1*2", "=2 3", "=2(3)", "=__import__('os')", "=--1", "=1)"],
        "bracket": ["=(1+2", "=" + "(" * 98 + "1"],
        "range": ["=9^(9^9)", "=((9^99)^99)^99", "=0.1^99999", "=1E999^1E999"],
        "by 0": ["=1/(2-2)", "=0^-1"],
        "above 0": ["=(-8)^0.5"],
        "several cells": ["562\t335", "562\n335"],
        "slash": ["1½"],
        "Enter": ["", "  "],
    }.items(),
)
def test_refusals_name_the_cause(cause, texts):
    for text in texts:
        with pytest.raises(ValueError, match=cause):
            parse_number(text)


@pytest.mark.parametrize(
    "text", ["1.04E-6", "8,640,000", "1/9", "2/3", "0.05", "0", "1E-9", "1,234.5", "9/8,640,001"]
)
def test_friendly_text_survives(text):
    assert show_number(parse_number(text)) == text


@settings(derandomize=True, deadline=None)
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_float_comes_back(value):
    assert parse_number(show_number(value)) == value
