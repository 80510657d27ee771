"""Times as seconds since 1970 in UTC: the rows', the axis's, and a day's profile."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from os import PathLike
from pathlib import Path
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import polars as pl

from burnbook import limits
from burnbook.errors import InputError, Problem, listing, quoted
from burnbook.evaluation.tables.strata import Floats
from burnbook.exports.gridding import Gridding
from burnbook.exports.gridding.mesh import refuse
from burnbook.knowledge.documents import schemas
from burnbook.knowledge.documents.yaml_files import read_document
from burnbook.types.results import WarningData

HOUR, DAY = 3600, 86_400

_STEPS = {"hour": "h", "day": "D", "month": "M", "year": "Y"}
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def read_zone(name: str) -> tzinfo:
    if match := re.fullmatch(r"(?:UTC)?(?:([-+])([01]?\d)(?::?([0-5]\d))?)?", name):
        return timezone(
            timedelta(hours=int(match[2] or 0), minutes=int(match[3] or 0))
            * (-1 if match[1] == "-" else 1)
        )
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        refuse(
            f"unknown time zone {quoted(name)}",
            "Give a name such as Europe/Athens, or an offset such as +03:00.",
        )


def moment(text: str, zone: tzinfo, *, is_end: bool) -> tuple[float, float]:
    """The moment, and the zone's offset then. As an end, a bare date lasts until its midnight.

    An hour that the clocks repeat is taken so that a span is the longer.
    """
    time = datetime.fromisoformat(text)
    if is_end and len(text) <= len("2021-08-03"):
        time += timedelta(days=1)
    time = time if time.tzinfo else time.replace(tzinfo=zone, fold=is_end)
    return (time - _EPOCH).total_seconds(), (
        time.astimezone(zone).utcoffset() or timedelta()
    ).total_seconds()


def moments(texts: pl.Series, zone: tzinfo, *, is_end: bool) -> tuple[Floats, Floats]:
    """Those of a column, with NaN for none."""
    distinct = texts.cast(pl.String).drop_nulls().unique().sort()
    found = np.full((len(distinct) + 1, 2), np.nan)
    slow = np.arange(len(distinct))
    if isinstance(zone, timezone):  # its offset never changes, so Polars can read full moments
        times = distinct.str.to_datetime("%Y-%m-%dT%H:%M:%S", strict=False, time_unit="ms")
        offset = zone.utcoffset(None).total_seconds()
        seconds = times.dt.epoch("s").cast(pl.Float64).to_numpy()
        found[:-1, 0], found[:-1, 1] = seconds - offset, offset + 0 * seconds
        slow = np.flatnonzero(np.isnan(seconds))
    for position, text in zip(slow, distinct.gather(slow), strict=True):
        try:
            found[position] = moment(text, zone, is_end=is_end)
        except (ValueError, OverflowError):
            continue
    places = (
        texts.cast(pl.Enum(distinct))
        .to_physical()
        .cast(pl.Int64)
        .fill_null(len(distinct))
        .to_numpy()
    )
    return found[places, 0], found[places, 1]


def time_edges(options: Gridding, starts: Floats, ends: Floats) -> Floats:
    """Whole steps that cover the period, which by default is that of the rows."""
    if options.step not in _STEPS:
        refuse(f"unknown step {quoted(options.step)}", "Use hour, day, month or year.")
    try:
        first = moment(options.start, UTC, is_end=False)[0] if options.start else starts.min()
        last = (
            moment(options.end, UTC, is_end=True)[0]
            if options.end
            else max(ends.max(), starts.max() + 1)
        )
    except (ValueError, OverflowError):
        refuse(
            "the period's start or end is not a date",
            "Write it like 2021-08-03 or 2021-08-03T14:00.",
        )
    kind = f"datetime64[{_STEPS[options.step]}]"
    begin, finish = (
        np.datetime64(int(min(second, 1e12)), "s").astype(kind)
        for second in (first, np.ceil(last) - 1)
    )
    if last <= first or int((finish - begin).astype(int)) >= limits.GRID_STEPS:
        message = f"the period from {begin} to {finish} must have 1 to {limits.GRID_STEPS:,} steps"
        refuse(message, "Give --from and --to, or a longer --step.", "limit")
    return np.arange(begin, finish + 2).astype("datetime64[s]").astype(np.float64)


def widening(options: Gridding, edges: Floats) -> list[WarningData]:
    """Of a period that was asked for, and that does not start and end with a step."""
    ends = ((options.start, edges[0], False), (options.end, edges[-1], True))
    if all(not text or moment(text, UTC, is_end=is_end)[0] == edge for text, edge, is_end in ends):
        return []
    first, last = (np.datetime64(int(edge), "s").astype("datetime64[m]") for edge in edges[[0, -1]])
    message = f"The period is widened to whole {options.step}s, from {first} to {last}."
    return [{"code": "period-widened", "message": message}]


@dataclass(frozen=True)
class Profile:
    """A weight for each hour of the local day."""

    weights: Floats
    source: str

    def elapsed(self, local: Floats) -> Floats:
        """Weighted seconds since 1970, so that a span's weight is a difference of two."""
        days, within = np.divmod(local, DAY)
        sums = np.concatenate([[0], np.cumsum(self.weights)]) * HOUR
        return np.asarray(days * sums[-1] + np.interp(within, np.arange(len(sums)) * HOUR, sums))


def read_profile(path: str | PathLike[str]) -> Profile:
    """One that comes with Burnbook goes by its name."""
    shipped = {one.stem: one for one in (Path(__file__).parent / "profiles").glob("*.yaml")}
    if not (Path(path).is_file() or Path(path).suffix):
        if (name := re.split(r"[-_]", str(path).casefold())[0]) not in shipped:
            refuse(
                f"there is no profile {quoted(path)}",
                f"Give a file, or one of: {listing(sorted(shipped))}.",
                "unreadable-file",
            )
        path = shipped[name]
    problems: list[Problem] = []
    document = read_document(Path(path), problems)
    if not schemas.validate(document, "profile", problems) and not any(document["weights"]):
        problems.append(
            Problem(
                "schema", "every weight is zero", "Give some hour a weight.", document.at("weights")
            )
        )
    if problems:
        raise InputError(*problems)
    weights = np.array(document["weights"], dtype=np.float64)
    return Profile(weights / weights.max(), document["source"])
