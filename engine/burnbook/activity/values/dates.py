"""Dates and times in their usual spellings, rewritten as ISO 8601."""

import re
from collections.abc import Callable
from datetime import date, time
from typing import Literal

import polars as pl

from burnbook.activity.formats.grid import Grid, refuse
from burnbook.activity.layout.sources import Source
from burnbook.activity.values.numbers import Cells
from burnbook.errors import quoted
from burnbook.language.values import MONTHS

Order = Literal["dmy", "mdy"]

_DAY_AND_TIME = r"^(?<day>.*?)(?:(?:^|T|,? +)(?<time>[0-9]{1,2}:[0-9].*))?$"
_YEAR_FIRST = re.compile(r"(\d{4})([-/.]?)(\d\d?)\2(\d\d?)", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)", re.ASCII)
_NAMED_MONTH = re.compile(
    r"(?:[^\W\d]+, +)??(?:(?P<day>\d\d?)(?:st|nd|rd|th)?[-. /]*(?P<month>[^\W\d]+)"
    r"|(?P<month2>[^\W\d]+)[-. /]+(?P<day2>\d\d?)(?:st|nd|rd|th)?)[-., /]+(?P<year>\d{4}|\d\d)"
    r"(?: ?г\.?)?"
)
_TIME = re.compile(
    r"(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]\.?m\.?)? ?(z|utc|gmt|[-+]\d\d(?::?\d\d)?)?",
    re.IGNORECASE | re.ASCII,
)
_CENTURY_PIVOT = 69  # as in POSIX: 69 is 1969, and 68 is 2068


class DateReader:
    """Gives null for a cell that is no date, and only the date where no time of day is usable."""

    def __init__(self, source: Source, grid: Grid, whole: Cells, order: Order | None) -> None:
        self.source, self.grid, self.whole, self.order = source, grid, whole, order
        self.evidence: dict[Order, str] = {}
        self.asked, self.searched = order is not None, False

    def read(
        self, cells: pl.Series, times: pl.Series | None, lines: pl.Series
    ) -> tuple[pl.Series, pl.Series]:
        """The moments, and which rows had something that could not be used."""
        parts = cells.cast(pl.String).str.extract_groups(_DAY_AND_TIME).struct
        days, clock = parts.field("day"), parts.field("time")
        if times is not None:
            own = times.cast(pl.String)
            clock = own.str.extract_groups(_DAY_AND_TIME).struct.field("time").fill_null(own)
            if self._is_hhmm():
                digits = own.str.zfill(4)
                hhmm = digits.str.slice(0, 2) + ":" + digits.str.slice(2)
                clock = hhmm.zip_with(own.str.contains(r"^[0-9]{1,4}$").fill_null(False), clock)
        if not self.asked:
            self._decide(days, lines)
        days, iso_clock = _each(days, lambda day: _day(day, self.order)), _each(clock, _clock)
        unusable = cells.is_not_null() & (
            days.is_null() | (clock.is_not_null() & iso_clock.is_null())
        )
        return days + iso_clock.fill_null(""), unusable

    def _is_hhmm(self) -> bool:
        """A column of numbers up to 24 alone may as well be hours."""
        sample = self.source.time.sample if self.source.time else ()
        return any(cell.isdigit() and (len(cell) > 2 or int(cell) > 24) for cell in sample)

    def _decide(self, days: pl.Series, lines: pl.Series) -> None:
        doubtful = self._weigh(days)
        if doubtful and not self.evidence and not self.searched:
            self.searched = True
            for some, _ in self.whole():
                self._weigh(
                    some.cast(pl.String).str.extract_groups(_DAY_AND_TIME).struct.field("day")
                )
        if len(self.evidence) > 1:
            message = (
                "has both {dmy}, with the day first, and {mdy}, with the month first".format_map(
                    dict(self.evidence.items())
                )
            )
            line = None
        elif doubtful and not self.evidence:
            message = f"has {doubtful}, whose day and month could be swapped"
            line = lines.filter(days == doubtful)[0]
        else:
            self.order = next(iter(self.evidence), None)
            return
        cure = "Name their order: --dates dmy or --dates mdy."
        where = self.grid.locate(line, self.source.headings[0].index)
        refuse("ambiguous-date", f"the column {quoted(self.source.label)} {message}", cure, where)

    def _weigh(self, days: pl.Series) -> str | None:
        """Note what the dates prove, and return the first that could be read both ways."""
        doubtful = None
        for day in days.drop_nulls().unique(maintain_order=True):
            if match := _YEAR_LAST.fullmatch(day):
                day_first, month_first = _day(day, "dmy"), _day(day, "mdy")
                if bool(day_first) != bool(month_first):
                    self.evidence.setdefault("dmy" if day_first else "mdy", day)
                # With points between them, the day comes first wherever that is the custom.
                elif day_first != month_first and match[2] != ".":
                    doubtful = doubtful or day
        return doubtful


def _each(cells: pl.Series, read: Callable[[str], str | None]) -> pl.Series:
    distinct = cells.drop_nulls().unique()
    results = pl.Series([read(cell) for cell in distinct], dtype=pl.String)
    return cells.replace_strict(distinct, results, default=None, return_dtype=pl.String)


def _day(text: str, order: Order | None) -> str | None:
    month: str | int
    if (match := _YEAR_FIRST.fullmatch(text)) and (match[2] or len(text) == len("20210803")):
        year, _, month, day = match.groups()
    elif match := _YEAR_LAST.fullmatch(text):
        day, _, month, year = match.groups()
        day, month = (month, day) if order == "mdy" else (day, month)
    elif match := _NAMED_MONTH.fullmatch(text):
        year, day = match["year"], match["day"] or match["day2"]
        month = MONTHS.get((match["month"] or match["month2"])[:3].lower(), 0)
    else:
        return None
    century = 0 if len(year) == 4 else 1900 if int(year) >= _CENTURY_PIVOT else 2000
    try:
        return date(century + int(year), int(month), int(day)).isoformat()
    except ValueError:
        return None


def _clock(text: str) -> str | None:
    if not (match := _TIME.fullmatch(text)):
        return None
    hour, half, zone = int(match[1]), (match[4] or "").lower(), match[5] or ""
    if half:
        hour = hour % 12 + 12 * half.startswith("p") if hour <= 12 else -1
    try:
        clock = f"{hour:02}:{match[2]}:{match[3] or '00'}{'Z' if zone.isalpha() else zone}"
        return f"T{time.fromisoformat(clock).isoformat()}"
    except ValueError:
        return None
