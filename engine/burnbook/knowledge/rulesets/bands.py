"""The ranges of numbers that a table's classes stand for. They must meet, and not overlap."""

import math
from itertools import pairwise

from burnbook.errors import BurnbookError, quoted, suggest
from burnbook.knowledge.documents.located import Mapping
from burnbook.knowledge.rulesets.fields import FieldReader
from burnbook.knowledge.rulesets.tables import Band, Row, Table
from burnbook.language.units import conversion
from burnbook.language.values import format_value, month_named, split_quantity

_SIGNS = {"from": ">=", "above": ">", "to": "<=", "below": "<"}

End = tuple[float, bool]  # a number, and whether the band holds it


class BandReader(FieldReader):
    def read(self, table: Table, part: Mapping) -> None:
        written: Mapping = part["bands"]
        if not table.defines_classes:
            cure = "Put the bands on the table that names the classes."
            return self.report(
                "misplaced-key", "a table with keys has no bands", cure, written.location
            )
        if not table.rows and not table.columns:
            table.rows = {(name,): Row({}, (), written.at(name)) for name in written}
        faults = len(self.problems)
        for name in (name for name in written if (name,) not in table.rows):
            cure = suggest(name, (row for (row,) in table.rows), "Its rows")
            self.report(
                "unknown-name", f"{table.name} has no row {quoted(name)}", cure, written.at(name)
            )
        for (name,), row in (one for one in table.rows.items() if one[0][0] not in written):
            self.report(
                "bad-bands", f"the row {name} has no band", "Add it under bands.", row.location
            )
        units = (split_quantity(str(end)) for band in written.values() for end in band.values())
        table.band_unit = next((one[1] for one in units if one and one[1]), "1")
        bands = [self._band(table, name, band) for name, band in written.items()]
        if len(self.problems) == faults:
            table.bands = tuple(sorted(bands, key=lambda band: (_low(band)[0], not _low(band)[1])))
            self._check(table, written)
        return None

    def _band(self, table: Table, name: str, written: Mapping) -> Band:
        ends = []
        for key, end in written.items():
            if parts := self.quantity(end, written.at(key)):
                try:
                    scale = conversion(
                        parts[1] or ("1" if parts[0] else table.band_unit), table.band_unit
                    )
                    ends.append((_SIGNS[key], scale(parts[0])))
                except BurnbookError as error:
                    self.relay(error, written.at(key))
        band = Band(name, tuple(sorted(ends, reverse=True)))
        (low, holds_low), (high, holds_high) = _low(band), _high(band)
        if len({sign[0] for sign, _ in ends}) < len(ends):
            message = f"the band {name} has the same end twice"
            self.report(
                "bad-bands", message, "Keep from or above, and to or below.", written.location
            )
        elif low > high or (low == high and not (holds_low and holds_high)):
            self.report(
                "bad-bands", f"the band {name} holds no number", "Swap its ends.", written.location
            )
        return band

    def _check(self, table: Table, written: Mapping) -> None:
        for lower, upper in pairwise(table.bands):
            (end, holds_end), (start, holds_start) = _high(lower), _low(upper)
            is_met = math.isclose(end, start, rel_tol=1e-13)
            if is_met and holds_end != holds_start:
                continue
            is_gap = not holds_end if is_met else end < start
            ends = dict.fromkeys(format_value(one, table.band_unit) for one in sorted((end, start)))
            message = (
                f"the bands {lower.row} and {upper.row} {'leave a gap' if is_gap else 'overlap'} "
                f"at {' to '.join(ends)}"
            )
            cure = "End one with below: N, and start the next with from: N."
            self.report("bad-bands", message, cure, written.at(upper.row))


def _low(band: Band) -> End:
    return next(
        ((end, sign == ">=") for sign, end in band.ends if sign[0] == ">"), (-math.inf, True)
    )


def _high(band: Band) -> End:
    return next(
        ((end, sign == "<=") for sign, end in band.ends if sign[0] == "<"), (math.inf, True)
    )


def bands_of(table: Table) -> tuple[Band, ...]:
    """Rows that are all named by whole numbers or by months are each the band of that number."""
    numbers = {row: int(row) if row.isdecimal() else month_named(row) for (row,) in table.rows}
    if table.bands or None in numbers.values() or len(set(numbers.values())) < len(numbers):
        return table.bands
    return tuple(Band(row, (("==", float(number or 0)),)) for row, number in numbers.items())
