"""Workbooks: xlsx, xlsb, xls and ods. Every format gives the same cells for the same sheet."""

import zipfile

from burnbook.activity.formats.content import Content
from burnbook.activity.formats.grid import Grid
from burnbook.activity.formats.workbooks.package import Package
from burnbook.activity.formats.workbooks.sheets import reading

_OLE = b"\xd0\xcf\x11\xe0"


def is_workbook(content: Content, file: str) -> bool:
    """Whether a zip is an office document, and not an archive of files."""
    with reading(file, "workbook or archive"), content.open("rb") as stream:
        names = {name.lower() for name in zipfile.ZipFile(stream).namelist()}
    return bool(names & {"[content_types].xml", "content.xml", "xl/workbook.xml"})


def open_sheets(content: Content, file: str) -> list[Grid]:
    with reading(file):
        with content.open("rb") as stream:
            is_xls = stream.read(len(_OLE)) == _OLE
        if is_xls:
            from burnbook.activity.formats.workbooks.xls import xls_sheets

            return xls_sheets(content, file)
        package = Package(content, file)
        if "content.xml" in package:
            from burnbook.activity.formats.workbooks.ods import ods_sheets

            return ods_sheets(package)
        if package.main_part().endswith(".bin"):
            from burnbook.activity.formats.workbooks.xlsb import xlsb_sheets

            return xlsb_sheets(package)
        from burnbook.activity.formats.workbooks.xlsx import xlsx_sheets

        return xlsx_sheets(package)
