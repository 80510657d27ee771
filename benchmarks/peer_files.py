"""As a script: the plainest fast way to read a file, or to write a workbook, with no check."""

import json
import sys

import polars as pl


def xlsx(path: str) -> object:
    from python_calamine import CalamineWorkbook

    headings, *rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    columns = dict(zip(headings, zip(*rows, strict=True), strict=True))
    return pl.DataFrame(columns)["area (ha)"].sum()


def json_lines(path: str) -> object:
    return pl.read_ndjson(path)["area (ha)"].sum()


def jetxl(path: str) -> object:
    import jetxl

    jetxl.write_sheet_arrow(pl.read_parquet(path).to_arrow(), f"{path}.xlsx")


def rustpy(path: str) -> object:
    from rustpy_xlsxwriter import FastExcel

    FastExcel(f"{path}.xlsx", autofit=False).sheet("Rows", pl.read_parquet(path)).save()


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](sys.argv[2])))
