"""A chapter as a Word file, in Word's own styles so that it can join a larger report."""

from collections import Counter
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from typing import Any

from docx import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Inches, Pt, RGBColor

from burnbook.exports.chapter.blocks import Block, Chart, Heading, Paragraph, Table
from burnbook.exports.chapter.drawing import INCHES, picture
from burnbook.support.workbooks import plain_text
from burnbook.translation import _, language

_WIDTH_CM = 16.0
_ACCENT = RGBColor(0x1D, 0x60, 0x49)
_WIDEST, _LEAST = 60, 6  # in characters, for sharing out the width
_ROWS_KEPT_TOGETHER = 12


class _Writer:
    def __init__(self) -> None:
        self.document: Any = Document()
        self.counts: Counter[str] = Counter()
        section, styles = self.document.sections[0], self.document.styles
        section.page_width, section.page_height = Cm(21), Cm(29.7)
        section.left_margin = section.right_margin = Cm((21 - _WIDTH_CM) / 2)
        styles["Normal"].font.name, styles["Normal"].font.size = "Calibri", Pt(10.5)
        styles["Normal"].paragraph_format.space_after = Pt(6)
        for mark in styles.element.xpath(".//w:lang"):
            mark.set(qn("w:val"), language())
        for name in ("Title", "Heading 1", "Heading 2", "Caption"):
            styles[name].font.color.rgb = _ACCENT
        styles["Caption"].paragraph_format.space_before = Pt(8)
        styles["Caption"].paragraph_format.space_after = Pt(4)
        for name, size in (("Table Text", 9), ("Table Number", 9), ("Table Note", 8)):
            style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
            style.base_style, style.font.size = styles["Normal"], Pt(size)
            style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(1)
            style.paragraph_format.line_spacing = 1
        styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        self.cell_styles = [styles[name].style_id for name in ("Table Text", "Table Number")]
        footer = section.footer.paragraphs[0]
        footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
        _add_field(footer, "PAGE", "1")

    def add(self, block: Block) -> None:
        document = self.document
        match block:
            case Heading():
                document.add_heading(plain_text(block.text), block.level)
            case Paragraph():
                document.add_paragraph(
                    plain_text(block.text), "List Bullet" if block.is_item else None
                )
            case Chart():
                paragraph = document.add_paragraph()
                paragraph.paragraph_format.keep_with_next = True
                image = BytesIO(picture(block.axis, tuple(block.bars)))
                shape = paragraph.add_run().add_picture(image, Inches(INCHES[0]))
                shape._inline.docPr.set("descr", plain_text(block.caption))
                self._caption(_("Figure"), block.caption)
            case Table():
                self._caption(_("Table"), block.caption).paragraph_format.keep_with_next = True
                self._table(block)
                for note in block.notes or [""]:
                    paragraph = document.add_paragraph(plain_text(note), "Table Note")
                paragraph.paragraph_format.space_after = Pt(8 if block.notes else 0)

    def _caption(self, kind: str, text: str) -> Any:
        self.counts[kind] += 1
        paragraph = self.document.add_paragraph(f"{kind} ", "Caption")
        _add_field(paragraph, f"SEQ {kind} \\* ARABIC", str(self.counts[kind]))
        paragraph.add_run(plain_text(f". {text}"))
        return paragraph

    def _table(self, block: Table) -> None:
        table = self.document.add_table(0, len(block.headings), "Table Grid")
        table.autofit, widths = False, [Cm(one) for one in _widths(block)]
        for column, width in zip(table.columns, widths, strict=True):
            column.width = width
        lines = [block.headings, *block.rows]
        for number, texts in enumerate(lines):
            row = table.add_row()
            row._tr.get_or_add_trPr().append(
                OxmlElement("w:cantSplit" if number else "w:tblHeader")
            )
            for place, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
                paragraph = cell.paragraphs[0]
                # By its id, as finding a style by its name takes longer than all the rest.
                paragraph._p.style = self.cell_styles[place in block.numeric]
                run = paragraph.add_run(plain_text(text))
                if number < 2 or number + 1 < len(lines) <= _ROWS_KEPT_TOGETHER:
                    paragraph.paragraph_format.keep_with_next = True
                if not number:
                    run.bold = True
                    shade = OxmlElement("w:shd", {qn("w:val"): "clear", qn("w:fill"): "E8EDE9"})
                    cell._tc.get_or_add_tcPr().append(shade)


def _widths(block: Table) -> list[float]:
    """Each column gets room for its longest word, and the rest goes by the length of its text."""
    least, wanted = [], []
    for heading, *cells in zip(block.headings, *block.rows, strict=True):
        words = (len(word) for text in (heading, *cells) for word in text.split())
        least.append(min(max(*words, _LEAST, 0) + 2, _WIDEST // 2))
        wanted.append(max(least[-1], min(max(map(len, cells), default=0), _WIDEST)))
    return [
        _WIDTH_CM * (one + other) / (sum(least) + sum(wanted))
        for one, other in zip(least, wanted, strict=True)
    ]


def _add_field(paragraph: Any, instruction: str, shown: str) -> None:
    field = OxmlElement("w:fldSimple", {qn("w:instr"): instruction})
    field.append(paragraph.add_run(shown)._r)
    paragraph._p.append(field)


def write_document(title: str, blocks: list[Block], target: Path) -> None:
    writer = _Writer()
    for block in blocks:
        writer.add(block)
    about = writer.document.core_properties
    about.title, about.author, about.comments = plain_text(title)[:250], "Burnbook", ""
    about.created = about.modified = datetime.now(UTC)
    writer.document.save(str(target))
