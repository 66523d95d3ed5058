"""Gene names that a spreadsheet turned into dates, as it turns sep-2 into 2-Sep."""

from __future__ import annotations

import re

from graphmotif.errors import InputError
from graphmotif.readers.report import ReadReport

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
ADVICE = "restore it and format the column as text"
# More than this is no accident to a few genes: the column may really hold dates.
MAX_SHARE = 0.1


def date_error(text: str, path: str, line: int | None) -> InputError:
    cause = f"{text!r} is a date, probably a gene name such as sep-2 that a spreadsheet changed"
    return InputError(f"{cause}; {ADVICE}", path, line)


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
        if lost > MAX_SHARE * total:
            raise date_error(text, self._report.path, line)
        place = "" if line is None else f" on line {line}"
        self._report.warn(
            f"{lost:,} {what}(s) were dropped because a spreadsheet turned a gene name into a "
            f"date, such as {text!r}{place}; {ADVICE}"
        )
