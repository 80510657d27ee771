"""A run's masses on a grid and a time axis, for transport models."""

from dataclasses import dataclass
from os import PathLike
from typing import Literal


class _NoZone(str):
    """Times are then in UTC, and a profile in each row's solar time."""


_NO_ZONE = _NoZone("UTC")


@dataclass(frozen=True)
class Gridding:
    """The grid and the period. By default: hourly, on 0.1° cells, cropped to the rows.

    A regular grid has `resolution`, and `bounds` as (west, south, east, north) or none. Or give
    `origin` (the centre of the first cell), `size` and `resolution`, with the longitude and
    latitude of a rotated north `pole` if it has one. Or take the grid `like` a NetCDF file's.
    `start` and `end` are in UTC, while `timezone` is that of the rows' times and the `profile`;
    without one, a profile follows the sun. `levels` are the edges of layers, in metres from 0.
    With `spread`, a point is a disc of its area.
    """

    resolution: float | tuple[float, float] = 0.1
    bounds: tuple[float, float, float, float] | None = None
    origin: tuple[float, float] | None = None
    size: tuple[int, int] | None = None
    pole: tuple[float, float] | None = None
    like: str | PathLike[str] | None = None
    step: Literal["hour", "day", "month", "year"] = "hour"
    start: str | None = None
    end: str | None = None
    timezone: str = _NO_ZONE
    profile: str | PathLike[str] | None = None
    outputs: tuple[str, ...] = ()
    levels: tuple[float, ...] = ()
    spread: bool = False

    @property
    def _is_solar(self) -> bool:
        return isinstance(self.timezone, _NoZone)
