"""The meaning of single cells: column names, numbers, missing values and dates.

A date is a gene name that a spreadsheet changed, as it turns sep-2 into 2-Sep.
"""

from __future__ import annotations

import math
import re
import unicodedata

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.read_report import ReadReport

SPREADSHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!")
# NA, nan and None are not here, because they are names of genes.
NO_IDENTIFIER = frozenset({"", "-", *SPREADSHEET_ERRORS})
NO_NUMBER = frozenset({"", "-", "na", "n/a", "nan", "none", "null", "#n/a"})
NUMBER = re.compile(r"[-+\u2212]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
THOUSANDS_OR_DECIMAL = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")

_ENGLISH = "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec"
# Also in German, Dutch, French, Spanish, Italian and Portuguese.
_MONTH = (
    f"(?:{_ENGLISH}|Sept|Mrz|Mär|Mai|Okt|Dez|Mrt|Mei|Janv|Févr|Mars|Avr|Juin|Juil|Août|Déc"
    "|Ene|Abr|Ago|Dic|Set|Ott|Out|Fev)"
)
# With the month in front, only two digits make a date: Oct-1 and sep-2 are genes.
DATE = re.compile(
    rf"(?i:\d\d?(?:[-/ ]|\. ?){_MONTH}\.?(?:[-/ ]\d+)?)"
    rf"|(?i:(?:{_ENGLISH}|Okt|Dez|Mrz)-0\d)|(?:{_ENGLISH})[- ]\d\d"
    r"|(?:\d{4}-\d\d-\d\d|\d{4}/\d\d?/\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d)"
    r"(?:[ T]0?0:00(?::00)?)?"
)
IS_DATE = "a spreadsheet turned a name into a date"
DATE_ADVICE = "restore it and format the column as text"
# More than this is no accident to a few genes: the column may really hold dates.
MAX_DATE_SHARE = 0.1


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


def date_error(text: str, path: str, line: int | None) -> InputError:
    cause = f"{text!r} is a date, probably a gene name such as sep-2 that a spreadsheet changed"
    return InputError(f"{cause}; {DATE_ADVICE}", path, line)


class DateCells:
    """Remembers the dates of one file. A few are worth a warning, and many a refusal."""

    def __init__(self, report: ReadReport) -> None:
        self._report = report
        self._first: tuple[str, int | None] | None = None

    def is_date(self, text: str, line: int | None) -> bool:
        if not DATE.fullmatch(text):
            return False
        self._first = self._first or (text, line)
        return True

    def warn_or_refuse(self, lost: int, total: int, what: str = "row") -> None:
        """Call it after reading, with how many of all rows or members the dates cost."""
        if not lost or self._first is None:
            return
        text, line = self._first
        if lost > MAX_DATE_SHARE * total:
            raise date_error(text, self._report.path, line)
        place = "" if line is None else f" on line {line}"
        self._report.warn(
            f"{lost:,} {what}(s) were dropped because a spreadsheet turned a gene name into a "
            f"date, such as {text!r}{place}; {DATE_ADVICE}"
        )
