"""Each row split among the classes of a map, and the account of all its land."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import Any

import polars as pl

from burnbook.activity.formats import File
from burnbook.activity.formats.grid import LINE, Grid
from burnbook.activity.layout.binding import input_name
from burnbook.activity.layout.wide_and_long import WEIGHT
from burnbook.activity.values.cells import times_shares
from burnbook.errors import InputError, Problem, counted, quoted, some_of
from burnbook.evaluation.amounts import amounts, area_inputs
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.evaluation.tables.validation import clean_column
from burnbook.knowledge.documents.located import Mapping
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import format_number, format_rounded
from burnbook.runs.supplements.raster import Raster, Window
from burnbook.runs.supplements.records import Records
from burnbook.types.runs import CoverData

COVER = f"{LINE} cover"  # a column of each part's share, with its codes and its map

_NONE = "none"
_CODES = re.compile(r"(-?\d+)(?:\s*[-–]\s*(-?\d+))?")
_CODES_NAMED = 40
_ROUNDING = 1e-9


@dataclass
class Account:
    """What became of the rows' amounts. It is plain data, so a worker can send it back."""

    classes: Counter[Any] = field(default_factory=Counter)  # None for land off the map
    unlisted: Counter[Any] = field(default_factory=Counter)  # by code
    rows_off_map: int = 0
    windows: set[Window] = field(default_factory=set)
    input: str | None = None

    def merge(self, other: "Account") -> None:
        self.classes.update(other.classes)
        self.unlisted.update(other.unlisted)
        self.rows_off_map += other.rows_off_map
        self.windows |= other.windows
        self.input = self.input or other.input


class Cover:
    def __init__(self, written: Mapping, file: File, validator: RecordValidator) -> None:
        self.file, self.validator, self.where = file, validator, written.location
        name = input_name(validator, written["as"], written.at("as")) if "as" in written else None
        self.input = name if name in validator.graph.inputs else None
        self.ranges: list[tuple[int, int, str]] = []
        listed: Mapping = written["classes"]
        for key, kind in listed.items():
            for part in key.split(","):
                ends = _CODES.fullmatch(part.strip())
                if not ends or int(ends[1]) > int(ends[2] or ends[1]):
                    message = f"{quoted(key)} is no code or range of codes"
                    raise InputError(
                        Problem("schema", message, "Write 12, or 100-199.", listed.at(key))
                    )
                self.ranges.append(
                    (int(ends[1]), int(ends[2] or ends[1]), self._class(kind, listed, key))
                )
        for (_, end, _), (start, _, _) in pairwise(sorted(self.ranges)):
            if start <= end:
                raise InputError(
                    Problem(
                        "duplicate-key",
                        f"the code {start} is listed twice",
                        "Keep one.",
                        listed.location,
                    )
                )
        self.outside = (
            self._class(written["outside"], written, "outside") if "outside" in written else None
        )
        self._any_class = next((kind for *_, kind in self.ranges if kind != _NONE), None)
        self.raster = Raster(file)

    def _class(self, written: object, holder: Mapping, key: str) -> str:
        if written is None or str(written).casefold() == _NONE:
            return _NONE
        try:
            return str(self.validator.coercers[self.input](written) if self.input else written)
        except InputError as error:
            raise InputError(error.problems[0].at(holder.at(key))) from None

    def _class_of(self, code: float) -> str | None:
        return next(
            (kind for low, high, kind in self.ranges if low <= code <= high and code.is_integer()),
            None,
        )

    def is_placed(self, records: Records) -> pl.Series:
        x, y = (
            records.columns.get(name, pl.Series([None] * records.frame.height, dtype=pl.Float64))
            for name in ("longitude", "latitude")
        )
        return ((x != 0) | (y != 0)).fill_null(False) & x.is_not_null() & y.is_not_null()

    def split(self, records: Records, grid: Grid, account: Account) -> tuple[Records, pl.Series]:
        """The parts that have a class, and whether each row has any."""
        graph = self.validator.graph
        names = [
            name
            for name in dict.fromkeys([*area_inputs(graph), *amounts(graph)])
            if name in records.columns
        ]
        if not names:
            message = "cover needs an area or a mass from the file, to share out"
            raise InputError(Problem("usage", message, "Name its column.", self.where))
        account.input = name = names[0]
        sizes = clean_column(
            records.columns[name], self.validator.coercers[name], records.units.get(name)
        ).value
        parts = [
            (at, *part)
            for at, shares in enumerate(self._shares(records, grid, account))
            for part in self._parts(shares, sizes[at], account)
        ]
        schema = pl.Schema(
            {"row": pl.Int64, "class": pl.String, "share": pl.Float64, "how": pl.String}
        )
        found = pl.DataFrame(parts, schema, orient="row")
        own = records.taken(found["row"])
        weights = own.frame.get_column(WEIGHT, default=pl.repeat(1, found.height, eager=True))
        own.frame = own.frame.with_columns(
            found["how"].alias(COVER), (weights * found["row"].is_first_distinct()).alias(WEIGHT)
        )
        own.columns |= {name: times_shares(own.columns[name], found["share"]) for name in names}
        own.columns |= {self.input: found["class"]} if self.input else {}
        own.doubts = {
            notice: mask & found["row"].is_first_distinct() for notice, mask in own.doubts.items()
        }
        return own, pl.int_range(records.frame.height, eager=True).is_in(found["row"].implode())

    def _shares(self, records: Records, grid: Grid, account: Account) -> list[dict[float, float]]:
        raster, known = self.raster, dict[Any, dict[float, float]]()
        places = list(
            zip(
                records.frame[LINE],
                records.columns["longitude"],
                records.columns["latitude"],
                strict=True,
            )
        )
        with raster.opened() as dataset:
            for line, x, y in dict.fromkeys(places):
                shape = None if grid.shapes is None else grid.shapes[line - 1]
                known[line, x, y] = (
                    raster.under_shape(dataset, shape, account.windows)
                    if shape is not None and shape.area
                    else raster.under_point(dataset, (x + 180) % 360 - 180, y, account.windows)
                )
        return [known[place] for place in places]

    def _parts(
        self, shares: dict[float, float], size: float, account: Account
    ) -> Iterator[tuple[str, float, str]]:
        sums: Counter[Any] = Counter()
        codes: dict[str, list[int]] = {}
        for code, share in sorted(shares.items()):
            if kind := self._class_of(code):
                sums.update({kind: share})
                codes.setdefault(kind, []).append(int(code))
            elif not math.isnan(code):
                account.unlisted.update({code: share * size})
        if (rest := 1 - sum(sums.values())) > _ROUNDING:
            sums.update({self.outside: rest})
            account.rows_off_map += self.outside is None
        if sums.keys() == {_NONE} and self._any_class:
            # It stays as a row, so that its year is one of no emission and not a gap.
            yield self._any_class, 0.0, f"0, the share of land that can burn in {self.file.name}"
        for kind, share in sums.items():
            account.classes.update({kind: share * size})
            if kind not in (None, _NONE):
                said = (
                    [f"the codes {some_of(_spans(codes[kind]), _CODES_NAMED)}"]
                    if kind in codes
                    else []
                )
                said += ["the land off the map"] * (kind == self.outside and rest > _ROUNDING)
                yield (
                    kind,
                    share,
                    (
                        f"{format_rounded(share, 6)}, the share of {' and '.join(said)} in"
                        f" {self.file.name}"
                    ),
                )

    def result(self, account: Account) -> tuple[CoverData, list[Notice]]:
        """Refuses the codes that have no class."""
        unit = self.validator.graph.inputs[account.input].unit or "1" if account.input else "1"
        if account.unlisted:
            codes = [
                f"{format_number(code)} ({format_rounded(size)} {unit})"
                for code, size in account.unlisted.most_common()
            ]
            message = (
                f"{self.file.name} has {counted(len(codes), 'code')} with no class:"
                f" {some_of(codes, _CODES_NAMED)}"
            )
            cure = "Add each under classes. Land that cannot burn has the class none."
            raise InputError(Problem("unknown-class", message, cure, self.where))
        classes = {
            kind: float(size)
            for kind, size in sorted(account.classes.items(), key=lambda one: str(one[0]))
        }
        whole, bare, off_map = (
            math.fsum(classes.values()),
            classes.pop(_NONE, 0.0),
            classes.pop(None, 0.0),
        )
        notices = []
        if account.rows_off_map:
            message = (
                f"{format_rounded(off_map, 6)} of {format_rounded(whole, 6)} {unit}, in"
                f" {counted(account.rows_off_map, 'row')}, lie off {self.file.name} or where it has"
                " no data, and are in no total. The cover's outside gives them a class."
            )
            notices.append(Notice("off-map", message))
        data: CoverData = {
            "input": account.input or "",
            "unit": unit,
            "total": whole,
            "classes": classes,
            "unburnable": bare,
            "off_map": off_map,
        }
        return data, notices


def _spans(codes: list[int]) -> Iterator[str]:
    for _, run in groupby(enumerate(codes), lambda one: one[1] - one[0]):
        first, *rest = (code for _, code in run)
        yield f"{first}-{rest[-1]}" if rest else str(first)
