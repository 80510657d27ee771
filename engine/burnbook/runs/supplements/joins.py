"""A second file of inputs, whose rows are found by their keys. It never adds a row to the first."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import polars as pl

from burnbook import limits
from burnbook.activity.formats import File
from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.binding import bind
from burnbook.activity.layout.wide_and_long import ORIGIN
from burnbook.activity.mapping import FileMapping
from burnbook.activity.reading import FileReader
from burnbook.activity.screening.filters import Selector
from burnbook.activity.screening.rejects import Rejects
from burnbook.activity.screening.repeats import Repeats
from burnbook.activity.screening.row_account import Tally
from burnbook.errors import InputError, Location, Problem, counted, listing, some_of
from burnbook.evaluation.amounts import adds_up
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.evaluation.tables.validation import clean_column
from burnbook.knowledge.documents import located
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import fold_cell
from burnbook.runs.supplements.filling import asked_years
from burnbook.runs.supplements.gaps import Filler, Part
from burnbook.runs.supplements.records import FILLED, Records, as_column, numbers_and_keys

Key = tuple[str | None, ...]

NO_INPUT = "empty-join"

_REPEATS_SHOWN = 10


class Join:
    def __init__(
        self, written: located.Mapping, file: File, validator: RecordValidator, whole: FileMapping
    ) -> None:
        """`written` is its entry in the `whole` mapping."""
        self.file, self.validator, self.where = file, validator, written.location
        self.on: list[str] = list(written["on"])
        self.rejects_unmatched = written.get("unmatched") != "default"
        self.tally, mapping = Tally(), FileMapping(written)
        binding = bind(file, mapping, validator, {}, elsewhere=validator.graph.inputs)
        if binding.problems:
            raise InputError(*binding.problems)
        self.reader = FileReader(binding, mapping, validator, self.tally, Rejects(keep=False))
        selectors = [self.reader.selection.selector(name, written.at("on")) for name in self.on]
        self.inputs = [
            name
            for name, source in binding.sources.items()
            if all(name != one.input and source.key != one.key for one in selectors)
            and not (name == "start" and Selector(None, "year") in selectors)
        ]
        if not self.inputs and all(one.code != "unused-input" for one in binding.notices):
            cure = (
                "Name one under its columns. It has:"
                f" {listing(one.label for one in binding.header.headings)}."
            )
            message = f"{file.name} gives no input of {validator.graph.name}"
            raise InputError(Problem(NO_INPUT, message, cure, self.where))
        self.rows: list[dict[str, Any]] = []  # the inputs, and the places of their cells
        self.index: dict[Key, int] = {}
        self.anchors: set[int] = set()  # the rows of classes whose years are filled
        self._read(selectors)
        if "fill" in written:
            self._fill(mapping, whole)
        self.columns = {
            name: as_column([row.get(name) for row in self.rows]) for name in (*self.inputs, FILLED)
        }

    def _read(self, selectors: list[Selector]) -> None:
        reader, repeats = self.reader, list[Problem]()
        for frame in reader.frames(Repeats(), lambda rows: None):
            if len(self.rows) + frame.height > limits.JOINED_ROWS:
                message = f"a joined file is limited to {limits.JOINED_ROWS:,} rows"
                cure = "Make it the activity file, and join the smaller one."
                raise InputError(Problem("limit", message, cure, Location(self.file.name)))
            cells = reader.cells.read(frame)
            records = Records(frame, cells.columns, cells.units, {}, reader.cells.own_names(frame))
            places = frame.select(
                one for one in frame.columns if one.startswith(LINE) or one == ORIGIN
            )
            values = self._values(records)
            keys = self.keys(records, selectors, {})[0]
            for at, (key, place) in enumerate(zip(keys, places.iter_rows(named=True), strict=True)):
                row = {name: values[name][at] for name in self.inputs} | {"#place": place}
                if (earlier := self.index.setdefault(key, len(self.rows))) == len(self.rows):
                    self.rows.append(row)
                elif len(repeats) < _REPEATS_SHOWN:
                    repeats += self._repeated(key, self.rows[earlier], row)
            for notice, mask in cells.doubts.items():
                if mask.any():
                    self.tally.warn(notice)
        if problems := [*reader.rejects.summary(), *repeats]:
            raise InputError(*problems)

    def _values(self, records: Records) -> dict[str, list[Any]]:
        reader, values = self.reader, {}
        for name in self.inputs:
            coercer = self.validator.coercers[name]
            clean = clean_column(records.columns[name], coercer, records.units.get(name))
            if clean.faults is not None:
                bad = clean.faults["code"].is_not_null()
                faults = clean.faults.filter(bad).with_columns(field=pl.lit(name))
                reader.rejects.add(
                    reader.header, records.frame.filter(bad), faults, reader.binding.sources
                )
            numbers, keys = numbers_and_keys(clean, coercer)
            values[name] = [key or number for number, key in zip(numbers, keys, strict=True)]
        return values

    def _repeated(self, key: Key, first: dict[str, Any], second: dict[str, Any]) -> list[Problem]:
        words = f"{self.described(key)} is here and at {self.place(first)}"
        rules = self.validator.graph.inputs
        if all(first[name] == second[name] and not adds_up(rules[name]) for name in self.inputs):
            message = "Some keys are repeated with the same values, and count once."
            self.tally.warn(Notice("repeated-key", message), 1, self.place(second))
            return []
        cure = "Keep one row, or add to `on` what tells them apart."
        return [Problem("repeated-key", words, cure, self.place(second))]

    def _fill(self, mapping: FileMapping, whole: FileMapping) -> None:
        names = list(map(self.validator.input_named, self.on))
        if "year" not in names:
            raise InputError(Problem("usage", "fill needs year in `on`", "Add it.", self.where))
        at, classes = names.index("year"), dict[Key, dict[int, list[Part]]]()
        for key, position in self.index.items():
            row = self.rows[position]
            values = {name: row[name] for name in self.inputs if row[name] is not None}
            part = Part(values, [str(self.place(row))])
            if values and part.is_known and (year := key[at] or "").isdecimal():
                classes.setdefault((*key[:at], *key[at + 1 :]), {})[int(year)] = [part]
                self.anchors.add(position)
        wide = {"years": whole.get("years") or whole.section("fill").get("years")}
        asked = FileMapping(located.located(wide | {"fill": mapping.get("fill")}))
        years = asked_years(asked, {year for known in classes.values() for year in known})
        if len(classes) * len(years) > limits.FILLED_ROWS:
            message = f"fill is limited to {limits.FILLED_ROWS:,} rows"
            raise InputError(Problem("limit", message, "Fill fewer years.", self.where))
        for rest, known in classes.items():
            for gap in years:
                key = (*rest[:at], str(gap), *rest[at:])
                is_given = key in self.index and any(
                    self.rows[self.index[key]][name] is not None for name in self.inputs
                )
                for values, how in (
                    () if is_given else Filler(asked.get("fill"), ()).rows(known, gap)
                ):
                    self.index[key] = len(self.rows)
                    self.anchors.add(len(self.rows))
                    self.rows.append(values | {FILLED: f"{listing(values)} {how}"})

    def place(self, row: dict[str, Any]) -> Location:
        place = row["#place"]
        return self.reader.header.grid.locate(place[LINE], place.get(ORIGIN))

    def described(self, key: Key) -> str:
        return ", ".join(
            f"{name} {one or '(empty)'}" for name, one in zip(self.on, key, strict=True)
        )

    def keys(
        self, records: Records, selectors: Sequence[Selector], constants: Mapping[str, Any]
    ) -> tuple[list[Key], list[Key]]:
        """Each row's key by the file's own names, and by the classes that they are read as."""
        own, read = [], []
        for selector in selectors:
            name = selector.input or ""
            if name in constants:
                cells = pl.repeat(constants[name], records.frame.height, eager=True)
            else:
                cells = (
                    records.columns[name]
                    if name in records.columns and (name == "year" or not selector.key)
                    else records.frame[selector.key or ""]
                )
            own.append(self._forms(records.own_names.get(name, cells), name))
            read.append(
                self._forms(records.columns[name], name) if name in records.own_names else own[-1]
            )
        return list(zip(*own, strict=True)), list(zip(*read, strict=True))

    def _forms(self, cells: pl.Series, name: str) -> list[str | None]:
        classes, texts = self.validator.classes.get(name), cells.cast(pl.String)
        forms = {
            one: (classes and classes.find(one)) or fold_cell(one)
            for one in texts.drop_nulls().unique()
        }
        return texts.replace(forms).to_list() if forms else texts.to_list()

    def findings(self, uses: Counter[int], *, all_were_asked: bool) -> Iterator[Notice]:
        """Refuses an amount that several rows took. `uses` counts the takers of each row."""
        keys, rules = {at: key for key, at in self.index.items()}, self.validator.graph.inputs
        amounts = [name for name in self.inputs if adds_up(rules[name])]
        for at in (at for at, count in uses.items() if count > 1 and amounts):
            message = (
                f"{counted(uses[at], 'row')} have {self.described(keys[at])}, so its {amounts[0]}"
                " would count as often"
            )
            cure = f"Add to `on` what tells them apart, or make {self.file.name} the activity file."
            raise InputError(Problem("multiplied-row", message, cure, self.where))
        for notice in self.tally.warnings():
            yield Notice(notice.code, f"In {self.file.name}: {notice.message}")
        unused = [key for at, key in keys.items() if at not in uses and at not in self.anchors]
        if unused and self.inputs and all_were_asked:
            named = some_of((f"({self.described(key)})" for key in unused), 5)
            message = (
                f"No row of activity matches {counted(len(unused), 'row')} of {self.file.name}:"
                f" {named}."
            )
            yield Notice("unmatched-row", message)
