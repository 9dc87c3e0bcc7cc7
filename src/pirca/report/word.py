"""The document as an editable Word file: real styles, caption fields and equations."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from html import escape
from pathlib import Path

import docx
from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Inches, Mm, Pt, RGBColor

from pirca.core.formulas import Step
from pirca.core.messages import Language
from pirca.report import document as model
from pirca.report.charts import WIDTH_INCHES, draw
from pirca.report.colours import ACCENT, HIGHLIGHT, INK, MUTED, PANEL, RULE, ink_on
from pirca.report.document import Cell, Document, caption_word, numbered, on_paper, text_of
from pirca.report.equations import OMML, lines

_PAGE, _MARGIN = (Mm(210), Mm(297)), Mm(21)
_TEXT_TWIPS = round((_PAGE[0] - 2 * _MARGIN) / 635)
_PHOTO_WIDTH_MM, _PHOTO_HEIGHT_MM = 82, 55
_KEPT_TOGETHER = 12  # rows
# name: size, colour, bold, space before, space after (points)
_STYLES = {
    "Normal": (11, INK, False, 0, 6),
    "Title": (24, ACCENT, True, 0, 4),
    "Subtitle": (15, INK, False, 0, 2),
    "Heading 1": (16, ACCENT, True, 16, 4),
    "Heading 2": (13, ACCENT, True, 12, 4),
    "Heading 3": (11, ACCENT, True, 8, 3),
    "Caption": (10, INK, False, 8, 4),
    "Table Text": (9, INK, False, 1.5, 1.5),
    "Key Figure": (19, INK, True, 3, 0),
    "Note": (9, MUTED, False, 3, 6),
    "Equation": (10, INK, False, 0, 3),
}


def write_word(document: Document, lang: Language, path: Path) -> None:
    writer = _Writer(blank_file(lang), lang)
    file = writer.file
    properties = file.core_properties
    properties.title, properties.author, properties.comments = text_of(document.title, lang), "Pirca", ""
    properties.created = properties.modified = datetime.now(UTC)
    file.add_paragraph(text_of(document.title, lang), "Title")
    file.add_paragraph(text_of(document.subtitle, lang), "Subtitle")
    file.add_paragraph(text_of(document.byline, lang), "Note")
    previous = None
    for block, number in numbered(on_paper(document)):
        writer.add(block, number, follows_heading=isinstance(previous, model.Heading))
        previous = block
    file.save(str(path))


class _Writer:
    def __init__(self, file: WordFile, lang: Language) -> None:
        self.file = file
        self.lang: Language = lang

    def add(self, block: model.Block, number: str, *, follows_heading: bool) -> None:
        match block:
            case model.Heading():
                text = f"{number}\u2002" * bool(number) + self._text(block.text)
                breaks = "<w:pageBreakBefore/>" * (block.new_page and not follows_heading)
                self._append(_paragraph(f"Heading{block.level}", _run(text), breaks))
            case model.Paragraph() | model.Link():
                self._append(_paragraph("Normal", _run(self._text(block.text))))
            case model.Callout():
                shading = f'<w:shd w:val="clear" w:color="auto" w:fill="{HIGHLIGHT[1:]}"/>'
                self._append(_paragraph("Normal", _run(self._text(block.text)), shading))
            case model.Bullets():
                for item in block.items:
                    self._append(
                        _paragraph("ListBullet", _run(self._text(item)), '<w:contextualSpacing w:val="0"/>')
                    )
            case model.KeyFigures():
                self._key_figures(block)
            case model.Table():
                self._table(block, number)
            case model.Figure():
                paragraph = self.file.add_paragraph()
                paragraph.paragraph_format.keep_with_next = True
                paragraph.paragraph_format.space_after = Pt(0)
                image = io.BytesIO(draw(block.chart, self.lang))
                picture = paragraph.add_run().add_picture(image, width=Inches(WIDTH_INCHES))
                picture._inline.docPr.set("descr", self._text(block.caption))
                self._caption(block, number, "")
            case model.Photographs():
                self._photographs(block)
            case Step():
                self._append(
                    _paragraph("Note", _run(self._text(block.label)), '<w:keepNext/><w:spacing w:after="0"/>')
                )
                for line in lines(block, OMML):
                    left = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
                    self._append(
                        _paragraph("Equation", f"<m:oMathPara>{left}<m:oMath>{line}</m:oMath></m:oMathPara>")
                    )

    def _text(self, cell: Cell) -> str:
        return text_of(cell, self.lang)

    def _append(self, xml: str) -> None:
        self.file.element.body[-1].addprevious(_element(xml))

    def _caption(self, block: model.Table | model.Figure, number: str, properties: str) -> None:
        word, bold = self._text(caption_word(block)), "<w:b/>"
        label = _run(f"{word} ", bold) + _field(f"SEQ {word} \\* ARABIC", number, bold) + _run(". ", bold)
        self._append(_paragraph("Caption", label + _run(self._text(block.caption)), properties))

    def _table(self, table: model.Table, number: str) -> None:
        if number:
            self._caption(table, number, "<w:keepNext/>")
        total = sum(column.width for column in table.columns)
        widths = [round(_TEXT_TWIPS * column.width / total) for column in table.columns]
        rows, last = [], len(table.rows)
        for i, cells in enumerate([[column.header for column in table.columns], *table.rows]):
            bold = "<w:b/>" * (i == 0 or (table.has_total and i == last))
            keep = "<w:keepNext/>" * (
                i == 0 or (bool(number) and last <= _KEPT_TOGETHER and (i < last or bool(table.note)))
            )
            row = ""
            for cell, column, width in zip(cells, table.columns, widths, strict=True):
                fill = cell.colour if isinstance(cell, model.Tag) else PANEL if i == 0 else None
                run = _run(
                    self._text(cell), bold + (f'<w:color w:val="{ink_on(fill)[1:]}"/>' if fill else "")
                )
                centred = '<w:jc w:val="center"/>' * (not column.is_text)
                row += _cell(_paragraph("TableText", run, keep + centred), width, fill)
            rows.append(f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * (i == 0)}</w:trPr>{row}</w:tr>")
        borders = _border("top", ACCENT, 8) + _border("bottom", ACCENT, 8) + _border("insideH", RULE, 4)
        self._append(_grid(rows, widths, borders))
        self._append(_paragraph("Note", _run(self._text(table.note))) if table.note else _gap())

    def _photographs(self, block: model.Photographs) -> None:
        paragraph = self.file.add_paragraph()
        for photo in block.items:
            height = min(_PHOTO_HEIGHT_MM, _PHOTO_WIDTH_MM / photo.aspect)
            picture = paragraph.add_run().add_picture(io.BytesIO(photo.jpeg), height=Mm(height))
            picture._inline.docPr.set("descr", self._text(photo.name))
            paragraph.add_run(" ")

    def _key_figures(self, block: model.KeyFigures) -> None:
        widths = [_TEXT_TWIPS // len(block.items)] * len(block.items)
        cells = "".join(
            _cell(
                _paragraph("KeyFigure", _run(self._text(item.value)))
                + _paragraph("TableText", _run(self._text(item.label))),
                widths[0],
                PANEL,
                f"<w:tcBorders>{_border('top', item.colour, 36)}</w:tcBorders>",
                "top",
            )
            for item in block.items
        )
        self._append(
            _grid(
                [f"<w:tr><w:trPr><w:cantSplit/></w:trPr>{cells}</w:tr>"],
                widths,
                _border("insideV", "#FFFFFF", 36),
            )
        )
        self._append(_gap())


def blank_file(lang: Language) -> WordFile:
    file = docx.Document()
    section = file.sections[0]
    section.page_width, section.page_height = _PAGE
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = _MARGIN
    for name, (size, colour, bold, before, after) in _STYLES.items():
        style = (
            file.styles[name] if name in file.styles else file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        )
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            inherited.getparent().remove(inherited)
        style.font.name, style.font.size, style.font.bold = "Calibri", Pt(size), bold
        style.font.color.rgb = RGBColor.from_string(colour[1:])
        style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
        style.paragraph_format.line_spacing = 1.1 if name == "Normal" else 1.0
    for language in file.styles.element.xpath("//w:lang"):
        language.set(qn("w:val"), "es-PE" if lang == "es" else "en-GB")
    for mode in file.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")
    footer = section.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    footer._p.append(_element(_field("PAGE", "1")))
    return file


def _element(xml: str) -> BaseOxmlElement:
    return parse_xml(xml.replace(">", f" {nsdecls('w', 'm')}>", 1))


def _run(text: str, properties: str = "") -> str:
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def _field(instruction: str, shown: str, properties: str = "") -> str:
    return f'<w:fldSimple w:instr=" {instruction} ">{_run(shown, properties)}</w:fldSimple>'


def _paragraph(style: str, content: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def _gap() -> str:
    return _paragraph("Normal", "", '<w:spacing w:after="0" w:line="120" w:lineRule="exact"/>')


def _border(side: str, colour: str, eighths: int) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="0" w:color="{colour[1:]}"/>'


def _cell(content: str, width: int, fill: str | None, borders: str = "", align: str = "center") -> str:
    shading = f'<w:shd w:val="clear" w:color="auto" w:fill="{fill[1:]}"/>' if fill else ""
    properties = f'<w:tcW w:w="{width}" w:type="dxa"/>{borders}{shading}<w:vAlign w:val="{align}"/>'
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{content}</w:tc>"


def _grid(rows: Sequence[str], widths: Sequence[int], borders: str) -> str:
    margins = "".join(f'<w:{side} w:w="55" w:type="dxa"/>' for side in ("left", "right"))
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblBorders>{borders}</w:tblBorders>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr><w:tblGrid>'
        + "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        + f"</w:tblGrid>{''.join(rows)}</w:tbl>"
    )
