"""Numbers as people write them: 1200.5, 1 200,5, 1.200,5 and "1,200.5", decided per column."""

from collections.abc import Callable, Iterator
from typing import Literal

import polars as pl

from burnbook.activity.formats.grid import Grid, refuse
from burnbook.activity.layout.sources import Source
from burnbook.errors import quoted
from burnbook.knowledge.rulesets.remarks import Notice

Mark = Literal["point", "comma"]
Cells = Callable[[], Iterator[tuple[pl.Series, pl.Series]]]  # the whole column, with its lines

_SPACE = r"[ \u{a0}\u{202f}\u{2009}'’]"
_LEAD = r"^[-+]?[1-9][0-9]{0,2}"
_UNIT = r"( ?[\p{L}%&&[^eE]].*)?$"  # a cell may end in its own unit
_SIGNS: dict[Mark, tuple[str, str]] = {"point": (r"\.", ","), "comma": (",", r"\.")}


def _either_way(sign: str) -> str:
    return rf"{_LEAD}{sign}[0-9]{{3}}{_UNIT}"


def _written_with(mark: Mark) -> str:
    """Numbers that hold a mark of this style, including those that could be of the other."""
    decimal, group = _SIGNS[mark]
    grouped = rf"{_LEAD}({group}[0-9]{{3}})+({decimal}[0-9]+)?"
    spaced = rf"{_LEAD}({_SPACE}[0-9]{{3}})+{decimal}[0-9]+"
    ungrouped = rf"^[-+]?[0-9]*{decimal}[0-9]+([eE][-+]?[0-9]+)?"
    return f"({grouped}|{spaced}|{ungrouped}){_UNIT}"


class NumberReader:
    """Rewrites a column's numbers in the plain form; what is no number is left as it is."""

    def __init__(self, source: Source, grid: Grid, whole: Cells, mark: Mark | None) -> None:
        self.source, self.grid, self.whole = source, grid, whole
        self.asked = mark
        self.evidence: dict[Mark, tuple[str, int]] = {}
        self.assumed: str | None = None
        self.searched = False

    def read(self, cells: pl.Series, lines: pl.Series) -> pl.Series:
        if cells.dtype != pl.String:
            return cells
        numbers = cells.cast(pl.Float64, strict=False)
        is_plain = numbers.null_count() == cells.null_count()
        if self.source.rule.kind == "integer":
            if is_plain and (numbers == numbers.floor()).all():
                return numbers
            grouped = cells.str.contains(rf"{_LEAD}(([.,]|{_SPACE})[0-9]{{3}})+$")
            whole = cells.str.replace(r"^([0-9]+),0{1,2}$", "$1")
            return cells.str.replace_all(r"[^-0-9]", "").zip_with(grouped.fill_null(False), whole)
        if is_plain and (self.mark == "point" or not cells.str.contains(".", literal=True).any()):
            return numbers
        cells = cells.str.replace("−", "-", literal=True)
        mark = self.asked or self._decide(cells, lines)
        return numbers if is_plain and mark == "point" else _plain(cells, mark)

    def roughly(self, cells: pl.Series) -> pl.Series:
        """The numbers by what is known of the column so far, and null for the rest."""
        numbers = cells.cast(pl.Float64, strict=False)
        if cells.dtype != pl.String or (
            numbers.null_count() == cells.null_count() and self.mark != "comma"
        ):
            return numbers
        has_comma = cells.str.contains(_written_with("comma")) & ~cells.str.contains(
            _either_way("[.,]")
        )
        plain = _plain(cells, self.mark or ("comma" if has_comma.any() else "point"))
        return plain.str.extract(r"^([0-9.]+(?:[eE][-+]?[0-9]+)?)").cast(pl.Float64, strict=False)

    @property
    def mark(self) -> Mark | None:
        return self.asked or next(iter(self.evidence), None)

    def notices(self) -> list[Notice]:
        if self.assumed is None or self.grid.typed or self.evidence:
            return []
        message = (
            f"In the column {quoted(self.source.label)}, "
            f"the point in {self.assumed} is read as a decimal point."
        )
        return [
            Notice("decimal-assumed", f"{message} If it marks thousands, pass --decimal comma.")
        ]

    def _decide(self, cells: pl.Series, lines: pl.Series) -> Mark:
        dotted, with_comma = self._weigh(cells, lines)
        if not self.evidence and (with_comma or dotted) and not self.searched:
            self.searched = True
            for some, their_lines in self.whole():
                self._weigh(some.cast(pl.String), their_lines)
        if self.mark:
            return self.mark
        if doubt := with_comma or (None if self.grid.dots_are_decimal else dotted):
            cell, line = doubt
            as_decimal = cell.replace(",", ".")
            message = (
                f"{quoted(cell)} could be {as_decimal} or {as_decimal.replace('.', '')}, "
                f"and nothing in the column {quoted(self.source.label)} says which"
            )
            self._refuse(message, line)
        self.assumed = self.assumed or (dotted[0] if dotted else None)
        return "point"

    def _weigh(self, cells: pl.Series, lines: pl.Series) -> list[tuple[str, int] | None]:
        """Note what the cells prove, and return the first doubtful one with each sign."""

        def first(mask: pl.Series) -> tuple[str, int] | None:
            found = mask.fill_null(False).arg_true()
            return (cells[found[0]], lines[found[0]]) if len(found) else None

        dotted, with_comma = (cells.str.contains(_either_way(sign)) for sign in (r"\.", ","))
        telling = ~(dotted | with_comma)
        if self.grid.typed:  # a true number says nothing of how its neighbours were typed
            telling &= cells.cast(pl.Float64, strict=False).is_null()
        for mark in _SIGNS:
            if mark not in self.evidence and (
                proof := first(telling & cells.str.contains(_written_with(mark)))
            ):
                self.evidence[mark] = proof
        if len(self.evidence) > 1:
            (one, line), (other, other_line) = sorted(
                self.evidence.values(), key=lambda proof: proof[1]
            )
            message = (
                f"the column {quoted(self.source.label)} has {quoted(other)} here, "
                f"but {quoted(one)} in row {line}: the decimal marks differ"
            )
            self._refuse(message, other_line)
        return [first(dotted), first(with_comma)]

    def _refuse(self, message: str, line: int) -> None:
        column = self.source.headings[0].index if len(self.source.headings) == 1 else None
        cure = "Name the decimal mark: --decimal point or --decimal comma."
        refuse("ambiguous-number", message, cure, self.grid.locate(line, column))


def _plain(cells: pl.Series, mark: Mark) -> pl.Series:
    _, group = _SIGNS[mark]
    is_number = cells.str.contains(rf"{_written_with(mark)}|{_LEAD}({_SPACE}[0-9]{{3}})+{_UNIT}")
    parts = cells.str.extract_groups(r"^(?<number>[^\p{L}%]*)(?<rest>.*)$").struct
    number = parts.field("number").str.replace_all(rf"{group}|{_SPACE}", "").str.replace(",", ".")
    return (number + parts.field("rest")).zip_with(is_number.fill_null(False), cells)


def plain_cell(cell: str, beside: list[str], *, dots_are_decimal: bool) -> str | None:
    """One number in the plain form. Those `beside` it decide 1,234; None if they do not."""

    def proven(cells: list[str]) -> list[Mark]:
        texts = pl.Series(cells, dtype=pl.String)
        telling = texts.filter(~texts.str.contains(_either_way("[.,]")))
        return [mark for mark in _SIGNS if telling.str.contains(_written_with(mark)).any()]

    own = pl.Series([cell.replace("−", "-")])
    marks = proven([cell]) or ["point"]
    if own.str.contains(_either_way("," if dots_are_decimal else "[.,]")).all():
        marks = proven(beside)
    return str(_plain(own, marks[0])[0]) if len(marks) == 1 else None
