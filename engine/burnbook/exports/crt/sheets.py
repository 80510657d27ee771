"""One year's tables as a new workbook, or in a copy of the country's own."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from burnbook.activity.formats.grid import refuse
from burnbook.errors import Location, listing, quoted, some_of
from burnbook.exports.crt.entries import Entry
from burnbook.exports.crt.figures import Sums, layout, sums_in
from burnbook.exports.crt.rows import Row, Tree
from burnbook.exports.nfr import Cover
from burnbook.exports.workbooks.own_workbook import OwnWorkbook
from burnbook.exports.workbooks.stale_formulas import formula_of
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import Notation, fold_name
from burnbook.support.workbooks import Pen, fit_to_page
from burnbook.types.review import FilledData

Tables = Mapping[str, list[Entry]]  # by code

NOT_CRT = "not-crt"

_CODE = re.compile(r"(\d[\w()]*(?:\.\w{1,2})*)\.?\s")
_NO_ROWS = Notation("NE", "No source has activity here.")


def write_crt(
    tables: Tables, year: int, cover: Cover, absent: Notation | None, target: Path
) -> None:
    """`absent` is the key of a row that has no activity."""
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.worksheets[0])
    for code, entries in tables.items():
        tree = Tree(table := layout()["tables"][code])
        for about in table["rows"]:
            tree.add_coded(about["code"], f"{about['code']}. {about['label']}")
        for entry in entries:
            tree.place(entry, may_add=True)
        key = (absent if entries else None) or _NO_ROWS
        for row, _ in tree.root.walk():
            row.theirs = Sums.keyed(key.key)
        _draw(book.create_sheet(table["sheet"]), tree, year, cover, key)
    book.save(target)


def _draw(sheet: Any, tree: Tree, year: int, cover: Cover, absent: Notation) -> None:
    table, first, pen = tree.table, layout()["first_row"], Pen(sheet)
    for number, text in enumerate(table["title"], 1):
        pen.put(f"B{number}", text, bold=True)
    for number, text in enumerate((str(year), cover.version, cover.country), 1):
        pen.put(f"{table['cover']}{number}", text, align="right")
    columns = {"B": {"heading": table["heading"], "printed_unit": ""}} | table["columns"]
    for column, about in columns.items():
        sheet.column_dimensions[column].width = 56 if column == "B" else 16
        for number, text in enumerate((about["heading"], about["printed_unit"]), first - 2):
            pen.put(f"{column}{number}", text, bold=True, align="center", boxed=True, shaded=True)
            sheet.row_dimensions[number].height = 32
    rows = list(tree.root.walk())[1:]
    for number, (row, depth) in enumerate(rows, first):
        is_filled, cells = row.sums().is_filled, row.cells(table)
        pen.put(f"B{number}", row.label, bold=bool(row.children), indent=depth - 1, boxed=True)
        for column in table["columns"]:
            value = cells.get(column)
            pen.put(
                f"{column}{number}",
                value,
                italic=is_filled,
                align="right",
                boxed=True,
                shaded=value is None,
            )
        if is_filled:
            pen.put(f"{chr(ord(table['cover']) + 1)}{number}", "‡")
    for number, text in enumerate(
        _notes([row for row, _ in rows], table, absent), first + len(rows) + 1
    ):
        pen.put(f"B{number}", text)
    sheet.column_dimensions["A"].width, sheet.freeze_panes = 2, f"C{first}"
    sheet.column_dimensions["C"].hidden = "C" not in columns
    fit_to_page(sheet)
    sheet.page_setup.fitToHeight = 1


def _notes(rows: list[Row], table: Mapping[str, Any], absent: Notation) -> Iterator[str]:
    if any(row.sums().is_filled for row in rows):
        yield "‡ It rests on years that were filled from others."
    if any(not row.children and not row.ours for row in rows):
        yield f"A row that is {absent.key} throughout: {absent.reason}"
    if partial := [row for row in rows if row.sums().partial(table)]:
        row = next((one for one in partial if one.ours), partial[-1])
        yield (
            f"Some activity is not estimated for {listing(row.sums().partial(table))} under"
            f" {row.label}, so the sums are partial."
        )
    if any(row.sums().has_rejects for row in rows):
        yield "Some rows of activity were rejected as faulty, so the figures are partial."


def year_of(book: OwnWorkbook) -> int:
    """The year at the top of its tables."""
    for table in layout()["tables"].values():
        if title := _title(book, table):
            cells = book.results(title)
            top = (str(cells[at]) for at in cells if re.fullmatch(r"[C-Z]1", at))
            if years := [
                match[0] for text in top if (match := re.search(r"\b(19|20)\d\d\b", text))
            ]:
                return int(years[0])
    sheets = listing(table["sheet"] for table in layout()["tables"].values())
    refuse(
        NOT_CRT,
        f"none of the sheets {sheets} has a year in its first row",
        "Use a CRT workbook.",
        book.where,
    )


def _title(book: OwnWorkbook, table: Mapping[str, Any]) -> str | None:
    return next(
        (
            one
            for one in book.titles
            if "".join(one.split()).casefold() == table["sheet"].casefold()
        ),
        None,
    )


def fill_crt(
    tables: Tables, absent: Notation | None, book: OwnWorkbook, target: Path
) -> tuple[FilledData, list[Notice]]:
    """A row that we have no activity for keeps what it holds, and counts in the sums above it."""
    notices = []
    for code, entries in (one for one in tables.items() if one[1]):
        table = layout()["tables"][code]
        if (title := _title(book, table)) is None:
            refuse(
                NOT_CRT, f"there is no sheet {table['sheet']}", "Use a CRT workbook.", book.where
            )
        tree, cells = _read(book, title, table), book.cells(title)
        for entry in entries:
            tree.place(entry, may_add=False)
        kept = []
        for row, _ in list(tree.root.walk())[1:]:
            if any(one.value for one in row.theirs.figures.values()) and not (
                row.children or row.ours
            ):
                kept.append(row.label)
            elif absent and not (row.children or row.ours or row.theirs.figures) and row.about:
                row.ours = Sums.keyed(absent.key)
        for row in (row for row, _ in tree.root.walk() if row.number and row.is_touched):
            values = {
                column: value
                for column, value in row.cells(table).items()
                if not formula_of(cells.get(f"{column}{row.number}"))
                or (row.ours and "per" not in table["columns"][column])
            }
            book.write(title, row.number, values)
        if kept:
            message = (
                f"In {book.name}, {title}, no source has activity for {some_of(kept, 6)}. Their"
                " figures stay, and count in the sums."
            )
            notices.append(Notice("rows-kept", message))
    if book.overwritten:
        message = (
            f"In {book.name}, figures have changed. Summary tables that hold no formulas still show"
            " the old ones."
        )
        notices.append(Notice("sheets-skipped", message))
    return book.save(target), notices


def _read(book: OwnWorkbook, title: str, table: Mapping[str, Any]) -> Tree:
    cells, tree, parent = book.results(title), Tree(table), None
    labels = {
        int(at[1:]): str(one).strip() for at, one in cells.items() if re.fullmatch(r"B\d+", at)
    }
    prefix = table["rows"][0]["code"][:3]
    for number, label in sorted(labels.items()):
        if (code := _CODE.match(label)) and label.startswith(prefix):
            row = parent = tree.add_coded(code[1], label)
        elif parent is None:
            continue
        elif re.match(r"\(\d|Note|Documentation|‡", label) or number - 1 not in labels:
            break
        else:
            row = tree.add_named(parent, label)
        row.number = number
        row.theirs = sums_in({one: cells.get(f"{one}{number}") for one in table["columns"]}, table)
    top = min((row.number for row in tree.coded.values()), default=0)
    for column, about in table["columns"].items():
        above = [fold_name(str(cells.get(f"{column}{number}", ""))) for number in range(1, top)]
        if not any(text.startswith(fold_name(about["heading"])) for text in above):
            message = (
                f"the column {column} is not headed {quoted(about['heading'])} above the rows"
                f" {prefix}"
            )
            refuse(NOT_CRT, message, "Use the layout of the CRT.", Location(book.name, sheet=title))
    return tree
