"""xlsx and xlsm. Whole rows of XML are searched at once, and few are taken apart into cells."""

import codecs
import re
from collections.abc import Iterator

import polars as pl

from burnbook import limits
from burnbook.activity.formats.grid import LINE, Grid, Merged
from burnbook.activity.formats.workbooks.package import Package
from burnbook.activity.formats.workbooks.sheets import UNCALCULATED
from burnbook.activity.formats.workbooks.values import CLOCK, Survey, excel_sheets, style_marks

_XML = pl.col("xml")
_IS = r"""\s*=\s*["']"""  # between an attribute's name and its value
_END = r"""["']"""
_FILLED = r"<(?:v|is|f)[\s>/]"
_FORMULA = r"(?:</f>|<f(?:\s[^>]*)?/>)\s*"
_EMPTY = r"<v(?:\s[^>]*)?(?:/>|>\s*</v>)"
_ZERO = r"<v(?:\s[^>]*)?>\s*0(?:\.0*)?\s*</v>"
_ERROR = rf"\st{_IS}e{_END}"
_HIDDEN = rf"^[^>]*\s(?:hidden{_IS}(?:1|true)|ht{_IS}0(?:\.0*)?){_END}"
_RANGE = rf"\sref{_IS}\$?([A-Za-z]+)\$?(\d+):\$?([A-Za-z]+)\$?(\d+)"
_PREFIX = re.compile(r"<(/?)[\w.-]+:")
_PREFIXED_SHEET = re.compile(r"<[\w.-]+:(?:worksheet|sheetData)[\s>]")
_NARROW = 26  # columns with a name of one letter


def xlsx_sheets(package: Package) -> list[Grid]:
    book = package.main_part()
    related = package.relations(book)
    parts = {
        sheet.get("name", ""): related[value][1]
        for sheet in package.elements(book, "sheet")
        for key, value in sheet.items()
        if key.rpartition("}")[2] == "id" and value in related
    }
    package.measure(but=set(parts.values()))
    kinds = dict(related.values())
    styles = _styles(package, kinds.get("styles", "xl/styles.xml"))
    # A program that cannot calculate writes 0 for each result, and leaves the work to whoever
    # opens the workbook. A spreadsheet takes that request out when it saves.
    placeholders = any(
        one.get("fullCalcOnLoad") in ("1", "true")
        or (one.get("calcOnSave") in ("0", "false") and "calcChain" not in kinds)
        for one in package.elements(book, "calcPr")
    )

    def survey(_position: int, name: str) -> Survey:
        for every_cell in (False, True):
            surveyor = _Surveyor(styles, placeholders=placeholders, every_cell=every_cell)
            for xml in _whole_rows(package.pieces(parts[name])):
                surveyor.add(xml)
            if surveyor.is_surely_small():
                break
        return surveyor.survey

    return excel_sheets(package.content, package.file, survey)


def _styles(package: Package, name: str) -> dict[int, str]:
    formats, styles = {}, []
    for group in package.elements(name, "*"):  # conditional formats have a numFmt too
        tag = group.tag.rpartition("}")[2]
        if tag == "numFmts":
            formats = {int(one.get("numFmtId", -1)): one.get("formatCode", "") for one in group}
        elif tag == "cellXfs":
            styles = [int(one.get("numFmtId") or 0) for one in group.findall("{*}xf")]
    return style_marks(styles, formats)


def _whole_rows(pieces: Iterator[bytes]) -> Iterator[str]:
    """The XML without prefixes, cut only before a row. Tags are ASCII in any 8-bit encoding."""
    decode, rest, prefixed = codecs.getincrementaldecoder("utf-8")("replace").decode, "", None
    for piece in pieces:
        xml = rest + decode(piece)
        prefixed = bool(_PREFIXED_SHEET.search(xml, 0, 100_000)) if prefixed is None else prefixed
        xml = _PREFIX.sub(r"<\1", xml) if prefixed else xml
        end = max(xml.rfind("<row"), 0)
        yield xml[:end]
        rest = xml[end:]
    yield rest


class _Surveyor:
    def __init__(self, styles: dict[int, str], *, placeholders: bool, every_cell: bool) -> None:
        self.styles, self.placeholders = styles, placeholders
        self.styled = {
            mark: "|".join(str(style) for style, its in styles.items() if its == mark)
            for mark in set(styles.values())
        }
        self.survey = Survey()
        self.line = 0
        # Of the rows that are not taken apart, only this much is known.
        self.passed_rows = self.last_passed = 0
        self.unknown = _FORMULA + f"(?:{_EMPTY}{f'|{_ZERO}' * placeholders})?\\s*</c>"
        odd = [
            self.unknown,
            _ERROR,
            rf"\sr{_IS}[A-Za-z]{{2}}",
            r"<c>|<c\s+[^r\s]",  # perhaps without an address
        ]
        for mark, numbers in self.styled.items():
            # Of all times, only midnight needs its format.
            value = r"[^>]*>\s*(?:<f|<v[^>]*>[^.<]*(?:\.0*)?<)" if mark == CLOCK else ""
            odd.append(rf"\ss{_IS}(?:{numbers}){_END}{value}")
        self.odd = "" if every_cell or 0 in styles else "|".join(odd)

    def is_surely_small(self) -> bool:
        """Whether the extent is exact, or within the limits however the passed rows are filled."""
        extent = self.survey.extent
        span = max(extent.last_line, self.last_passed) * max(extent.last_column + 1, _NARROW)
        dense = (extent.filled + self.passed_rows * 2) * limits.SHEET_SPARSENESS
        most = min(max(limits.SPARSE_SHEET_CELLS, dense), limits.WORKBOOK_CELLS)
        return not self.passed_rows or (span <= most and extent.last_column < limits.COLUMNS)

    def add(self, xml: str) -> None:
        if "<mergeCell" in xml:
            self.survey.merged += map(_range, re.findall(rf"<mergeCell\b[^>]*?{_RANGE}", xml))
        rows = pl.DataFrame({"xml": xml.split("<row")[1:]}, {"xml": pl.String})
        rows = rows.filter(_XML.str.contains(r"^[\s>/]"))
        if not rows.height:
            return
        stated = _XML.str.extract(rf"^[^>]*?\sr{_IS}(\d+)").cast(pl.Int64)
        rows = rows.with_columns(
            _counted_on(stated, pl.int_range(1, pl.len() + 1), self.line).alias(LINE),
            hidden=_XML.str.contains(_HIDDEN),
            filled=_XML.str.contains(_FILLED),
            odd=_XML.str.contains(self.odd),
        )
        self.line = rows[LINE][-1]
        self.survey.hidden_lines += [(line, line) for line in rows.filter("hidden")[LINE]]
        rows = rows.filter("filled")
        if (passed := rows.filter(~pl.col("odd"))).height:
            self.passed_rows += passed.height
            # It is a cell's own address that places it, whatever row it is written in.
            far = rf"\sr{_IS}[A-Za-z]\d{{{len(str(self.line)) + 1}}}"
            is_astray = passed["xml"].str.contains(far).any()
            last = limits.WORKBOOK_CELLS if is_astray else passed[LINE].sort()[-1]
            self.last_passed = max(self.last_passed, last)
        self._add_cells(rows.filter("odd"))

    def _add_cells(self, rows: pl.DataFrame) -> None:
        if not rows.height:
            return
        cells = (
            rows.select(LINE, _XML.str.split("<c").list.slice(1))
            .explode("xml")
            .filter(_XML.str.contains(r"^[\s>/]"))
        )
        address = _XML.str.extract_groups(rf"^[^>]*?\sr{_IS}\$?([A-Za-z]+)\$?(\d+)")
        cells = cells.with_columns(address.alias("address")).unnest("address")
        letters = cells["1"].drop_nulls().unique().to_list()
        stated = pl.col("1").replace_strict(
            letters, list(map(_column, letters)), default=None, return_dtype=pl.Int64
        )
        cells = cells.with_columns(column=stated)
        if cells["column"].null_count():
            counted = _counted_on(pl.col("column"), pl.int_range(pl.len()), 0).over(LINE)
            cells = cells.with_columns(column=counted)
        cells = cells.filter(_XML.str.contains(_FILLED)).with_columns(
            pl.col("2").cast(pl.Int64).fill_null(pl.col(LINE)).alias(LINE)
        )
        if cells.height:
            line, column = cells.select(LINE, "column").max().row(0)
            self.survey.extent.add(line, column, cells.height)
            self._add_marks(cells)

    def _add_marks(self, cells: pl.DataFrame) -> None:
        unknown = _XML.str.contains(self.unknown)
        if not self.placeholders:  # a formula may truly give an empty text
            unknown &= ~_XML.str.contains(rf"^[^>]*\st{_IS}str{_END}")
        is_error = _XML.str.contains(rf"^[^>]*{_ERROR}")
        errors = cells.filter(is_error, ~unknown).with_columns(
            mark=_XML.str.extract(r"<v[^>]*>([^<]+)").fill_null("#ERROR!")
        )
        formulas = cells.filter(unknown).with_columns(mark=pl.lit(UNCALCULATED))
        found = [errors, formulas]
        for mark, numbers in self.styled.items():
            styled = _XML.str.contains(rf"^[^>]*\ss{_IS}(?:{numbers}){_END}")
            if self.styles.get(0) == mark:
                styled |= ~_XML.str.contains(rf"^[^>]*\ss{_IS}")
            found.append(cells.filter(styled, ~unknown, ~is_error).with_columns(mark=pl.lit(mark)))
        marks = [one.select(LINE, "column", "mark") for one in found]
        self.survey.marks = pl.concat([self.survey.marks, *marks])
        for xml in formulas.filter(_XML.str.contains(rf"<f\s[^>]*\bt{_IS}array"))["xml"]:
            self.survey.uncalculated += map(_range, re.findall(_RANGE, xml))


def _counted_on(stated: pl.Expr, position: pl.Expr, start: int) -> pl.Expr:
    """A row or a cell that states no place follows the one before it."""
    return (stated - position).forward_fill().fill_null(start) + position


def _column(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def _range(parts: tuple[str, str, str, str]) -> Merged:
    left, top, right, bottom = parts
    return int(top), _column(left), int(bottom), _column(right)
