"""Latitudes and longitudes, as decimals or as degrees, minutes and seconds."""

import re

import polars as pl

from burnbook.activity.layout.sources import Source

_PART = r"\d+(?:[.,]\d+)?(?:E-\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])? ?(?P<sign>[-+−])?(?P<degrees>{_PART}) ?(?:[°º˚d]|[: ](?=\d))? ?"
    rf"(?:(?<![\d.,])(?P<minutes>{_PART}) ?(?:['′’m]|[: ](?=\d))? ?"
    rf"(?:(?<![\d.,])(?P<seconds>{_PART}) ?(?:''|[\"″”]|′′|’’)?)?)? ?(?P<after>[NSEW]"
    r"|[сювз]\. ?[шд]\.?)?",
    re.IGNORECASE,
)
_NEGATIVE = ("s", "w", "ю", "з")
_SIDES = {"latitude": ("n", "s", "с", "ю"), "longitude": ("e", "w", "в", "з")}
# What a spreadsheet makes of 41:49.342 once it has taken it for minutes and seconds of time.
_TIME_OF_DAY = re.compile(r"00:\d\d:\d\d\.\d{3}")


def read_angles(cells: pl.Series, source: Source) -> pl.Series:
    """Degrees north or east; null for what is not an angle."""
    sample = source.headings[0].sample
    mostly_colons = sum(":" in cell or "'" in cell for cell in sample) * 2 > len(sample)
    angles = cells.cast(pl.Float64, strict=False)
    if mostly_colons:  # among those, a bare fraction is a time that a spreadsheet counted in days
        angles = pl.select(pl.when(angles.abs() >= 1).then(angles)).to_series()
    sign = -1 if source.hemisphere in ("south", "west") else 1
    angles = angles.abs() * sign if sign < 0 else angles
    if cells.dtype == pl.String and angles.null_count() > cells.null_count():
        rest = cells.filter(cells.cast(pl.Float64, strict=False).is_null()).drop_nulls().unique()
        read = pl.Series([_angle(cell, source.rule.name, sign) for cell in rest], dtype=pl.Float64)
        angles = angles.fill_null(
            cells.replace_strict(rest, read, default=None, return_dtype=pl.Float64)
        )
    bounds = source.rule.bounds
    return pl.select(
        pl.when(angles.is_between(bounds.minimum, bounds.maximum)).then(angles)
    ).to_series()


def _angle(text: str, axis: str, unsigned: int) -> float | None:
    match = _ANGLE.fullmatch(text) if len(text) < 60 and not _TIME_OF_DAY.fullmatch(text) else None
    if not match:
        return None
    degrees, minutes, seconds = (
        float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    side = (match["before"] or match["after"] or "")[:1].lower()
    if (
        minutes >= 60
        or seconds > 60
        or (side and side not in _SIDES[axis])
        or (match["minutes"] and degrees % 1)
    ):
        return None
    negative = match["sign"] in ("-", "−") or side in _NEGATIVE
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if negative else 1 if side else unsigned)
