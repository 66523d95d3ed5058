"""The meaning of single cells: column names, numbers and missing values."""

from __future__ import annotations

import math
import re
import unicodedata

from graphmotif.errors import InputError
from graphmotif.files import StrPath

SPREADSHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!")
# NA, nan and None are not here, because they are names of genes.
NO_IDENTIFIER = frozenset({"", "-", *SPREADSHEET_ERRORS})
NO_NUMBER = frozenset({"", "-", "na", "n/a", "nan", "none", "null", "#n/a"})
NUMBER = re.compile(r"[-+\u2212]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
THOUSANDS_OR_DECIMAL = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def column_name(text: str) -> str:
    """`#ID(s) interactor A` becomes `id_s_interactor_a`."""
    return re.sub(r"[\W_]+", "_", unicodedata.normalize("NFKC", text).lower()).strip("_")


def column_key(text: str) -> str:
    """A form in which `ComplexID`, `Complex id` and `complex_id` are equal."""
    return column_name(text).replace("_", "")


def is_number(text: str) -> bool:
    return NUMBER.fullmatch(text) is not None


def parse_number(
    text: str, path: StrPath | None = None, line: int | None = None, *, decimal_comma: bool = False
) -> float:
    """Read a finite number with a decimal point or comma, or raise InputError.

    `1,234` is refused as ambiguous unless the file is known to use a `decimal_comma`.
    """
    try:
        value = float(text)
    except ValueError:
        text = text.strip()
        if not decimal_comma and THOUSANDS_OR_DECIMAL.fullmatch(text):
            raise InputError(
                f"{text!r} is ambiguous: write {text.replace(',', '')} or {text.replace(',', '.')}",
                path,
                line,
            ) from None
        plain = text.replace(",", ".").replace("\u2212", "-")
        value = float(plain) if is_number(text) else math.nan
    if not math.isfinite(value) or "_" in text:
        raise InputError(f"expected a finite number, found {text[:60]!r}", path, line)
    return value
