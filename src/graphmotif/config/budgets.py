"""Budgets of insertions and deletions: a number, or a share of the complex's size."""

from __future__ import annotations

import math
from fractions import Fraction

from graphmotif.errors import InputError


def budget(setting: float | str, size: int) -> int:
    """`2` is two; `25%` and `0.25` are a quarter of the size, rounded down."""
    text = str(setting).strip().replace(",", ".")
    try:
        number = Fraction(text.removesuffix("%").strip())
    except (ValueError, ZeroDivisionError):
        number = Fraction(-1)
    if text.endswith("%") and number >= 0:
        return math.floor(number / 100 * size)
    if 0 < number < 1:
        return math.floor(number * size)
    if number >= 0 and number.denominator == 1:
        return int(number)
    raise InputError(f"{setting!r} is no budget; give a whole number, or a share such as 25%")
