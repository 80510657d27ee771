"""Workbooks written byte by byte, as the programs that save them do."""

import struct
import zipfile
from pathlib import Path

from burnbook.activity.formats import File, open_grids

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
FORMATS = ["General", "0.0%", '0"%"', "yyyy-mm-dd", "yyyy-mm-dd hh:mm", "0_%"]  # by style


def grid_of(name):
    return open_grids(File(Path(name), str(name)))[0]


def cells_of(name):
    return dict(grid_of(name).preview)


def zipped(name, parts):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
        for part, content in parts.items():
            archive.writestr(part, content)
    return name


def _relations(**targets):
    listed = "".join(
        f'<Relationship Id="{kind}" Type="{RELATIONS}/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{listed}</Relationships>'


def _package(name, suffix, book, sheet, styles):
    return zipped(
        name,
        {
            "[Content_Types].xml": "<Types/>",
            "_rels/.rels": _relations(officeDocument=f"xl/workbook.{suffix}"),
            f"xl/_rels/workbook.{suffix}.rels": _relations(
                worksheet=f"worksheets/sheet1.{suffix}", styles=f"styles.{suffix}"
            ),
            f"xl/workbook.{suffix}": book,
            f"xl/worksheets/sheet1.{suffix}": sheet,
            f"xl/styles.{suffix}": styles,
        },
    )


def xlsx(rows, after="", book="", change=lambda xml: xml):
    formats = "".join(
        f"<numFmt numFmtId='{170 + n}' formatCode='{code}'/>" for n, code in enumerate(FORMATS)
    )
    styles = "".join(f'<xf numFmtId="{170 + n}"/>' for n in range(len(FORMATS)))
    parts = (
        f'<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}">{book}'
        '<sheets><sheet name="Fires" sheetId="1" r:id="worksheet"/></sheets></workbook>',
        f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData>{after}</worksheet>',
        f'<styleSheet xmlns="{MAIN}"><numFmts>{formats}</numFmts><fills><fill/></fills>'
        f'<cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs>{styles}</cellXfs></styleSheet>',
    )
    return _package("fires.xlsx", "xml", *map(change, parts))


def record(kind, layout="", *values, tail=b""):
    """One record of xlsb, shorter than 128 bytes."""
    body = struct.pack(f"<{layout}", *values) + tail
    start = [kind] if kind < 128 else [kind & 127 | 128, kind >> 7]
    return bytes([*start, len(body)]) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb_row(line, flags=0):
    return record(0, "IIHHBI", line - 1, 0, 300, flags, 0, 0)


def xlsb(rows, after=b"", calculate_on_load=False):
    book = [
        record(131),
        record(143),
        record(156, "II", 0, 1, tail=wide("worksheet") + wide("Fires")),
        record(144),
        record(157, "IIIdIH", 0, 1, 100, 0.001, 1, calculate_on_load),
        record(132),
    ]
    sheet = [record(129), record(148, "4I", 0, 0, 0, 0), record(145), *rows, record(146), after]
    styles = [
        record(615, "I", 0),
        record(616),
        record(617, "I", 2),
        *(record(47, "HH12x", 0, number) for number in (0, 9)),
        record(618),
    ]
    return _package("fires.xlsb", "bin", *map(b"".join, (book, [*sheet, record(130)], styles)))


def ods(rows, styles=""):
    table = f'<table:table table:name="Fires">{rows}</table:table>'
    return zipped(
        "fires.ods",
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "content.xml": f"<office:document-content>{styles}{table}</office:document-content>",
        },
    )
