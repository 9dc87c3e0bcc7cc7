"""The field form for paper: the sheets to fill in for each house, then a guide to carry once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from docx.document import Document as WordFile
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT, WD_ROW_HEIGHT_RULE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor
from docx.table import Table, _Cell, _Row
from docx.text.paragraph import Paragraph
from docx.text.run import Run

from pirca.core.messages import Joined, Language, Words, _
from pirca.report.colours import MUTED, RULE
from pirca.report.document import text_of
from pirca.report.word import blank_file
from pirca.survey.form import FORM_VERSION, Answered, Form, Question, Topic
from pirca.survey.vocabulary import building_fields

_MARGIN_MM, _WIDTH_MM = 14, 182
_LINE_MM = 6.5  # room for handwriting
_ROWS = {"storeys": 5, "walls": 18, "columns": 5}
_LEVEL_HEADERS = 7  # columns; over more, the headers are turned
_SKETCH = (26, 14)  # squares across and down
_UNBROKEN = str.maketrans(" -", "\u00a0\u2011")
_BOX = "☐\u00a0"


def write_paper_form(form: Form, lang: Language, path: Path) -> None:
    form = _with_other_systems_last(form)
    paper = _Paper(blank_file(lang), lang, form)
    paper.opening()
    for topic in form.topics:
        paper.topic(topic)
    paper.sketch()
    paper.guide()
    paper.file.save(str(path))


class _Paper:
    def __init__(self, file: WordFile, lang: Language, form: Form) -> None:
        self.file, self.form = file, form
        self.lang: Language = lang
        asked = (question for topic in form.topics for question in _numbered(topic))
        self.numbers = {question.field.name: number for number, question in enumerate(asked, 1)}

    def opening(self) -> None:
        title, section = self._text(_("Field form")), self.file.sections[0]
        self.file.core_properties.title, self.file.core_properties.author = title, "Pirca"
        self.file.core_properties.comments = ""
        section.left_margin = section.right_margin = Mm(_MARGIN_MM)
        section.top_margin = section.bottom_margin = Mm(_MARGIN_MM + 4)
        section.header_distance = section.footer_distance = Mm(8)
        # Loose sheets must find their house again.
        header = section.header.paragraphs[0]
        header.text = (
            f"{self._text(building_fields()['id'].label)}: {'_' * 18}    {self._text(_('Date'))}: {'_' * 14}"
        )
        header.style, header.alignment = self.file.styles["Note"], WD_ALIGN_PARAGRAPH.RIGHT
        self.file.add_paragraph(title, "Title")
        self._note(
            _(
                "Pirca, form version {version}. Methods: {names}.",
                version=FORM_VERSION,
                names=self.form.methods,
            )
        )
        self._paragraph(Joined(tuple(self.form.instructions), " "), "TableText")

    def topic(self, topic: Topic) -> None:
        self._heading(topic.title)
        if topic.gate:
            asked = f"{self._label(topic.gate)}:    {self._answer(topic.gate)}"
            self._paragraph(asked, "TableText").paragraph_format.keep_with_next = True
        # What all its questions share is said once.
        conditions = {self._text(Joined(tuple(self._conditions(each)), " ")) for each in topic.questions}
        shared = (
            _systems(topic.questions[0].systems)
            if len({each.systems for each in topic.questions}) == 1
            else None
        )
        if len(conditions) == 1:
            shared = conditions.pop()
        if topic.gate:
            shared = _systems(topic.gate.systems)
        if notes := tuple(filter(None, [shared, topic.hint])):
            self._note(Joined(notes, " "))
        if topic.table:
            self._repeat(topic, _ROWS[topic.table])
        else:
            self._questions(topic.questions, self._text(shared or ""))

    def sketch(self) -> None:
        self._heading(_("Sketch of the plan"))
        self._note(
            _("Draw the walls, columns and openings, with the street at the bottom: X across, Y upwards.")
        )
        across, down = _SKETCH
        table = self._table([_WIDTH_MM / across] * across)
        for _line in range(down):
            self._row(table, _WIDTH_MM / across, is_kept=True)
        borders = OxmlElement("w:tblBorders")
        for side in ("top", "left", "bottom", "right", "insideH", "insideV"):
            borders.append(
                OxmlElement(f"w:{side}", {qn("w:val"): "single", qn("w:sz"): "2", qn("w:color"): RULE[1:]})
            )
        table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(borders)

    def guide(self) -> None:
        heading = self.file.add_paragraph(self._text(_("How to answer")), "Heading 1")
        heading.paragraph_format.page_break_before = True
        self._note(_("One copy for each surveyor is enough."))
        for topic in self.form.topics:
            hinted = [
                each
                for each in (topic.gate, *topic.questions)
                if each and each.hint and each.takes != "position"
            ]
            if hinted:
                self._heading(topic.title)
            for question in hinted:
                paragraph = self._paragraph("", "TableText")
                is_numbered = question in _numbered(topic)
                paragraph.add_run(
                    f"{self._label(question) if is_numbered else self._text(question.field.heading)}. "
                ).bold = True
                paragraph.add_run(self._text(question.hint or ""))

    def _questions(self, questions: Sequence[Question], said: str = "") -> None:
        table = self._table([78, _WIDTH_MM - 78])
        for question in questions:
            label, answer = self._row(table, _LINE_MM * (3 if question.takes == "lines" else 1))
            self._fill(label, self._label(question))
            conditions = [text for text in map(self._text, self._conditions(question)) if text not in said]
            conditions += [self._text(question.hint or "")] * question.is_rare
            if conditions:
                self._aside(label, " ".join(conditions))
            self._fill(answer, self._answer(question))

    def _repeat(self, topic: Topic, rows: int) -> None:
        questions = topic.questions
        table = self._table([_WIDTH_MM / len(questions)] * len(questions))
        is_crowded = len(questions) > _LEVEL_HEADERS
        headers = self._row(table, _LINE_MM * (4 if is_crowded else 1), is_kept=True)
        for cell, question in zip(headers, questions, strict=True):
            self._fill(cell, question.field.heading).bold = True
            if is_crowded:
                upwards = OxmlElement("w:textDirection", {qn("w:val"): "btLr"})
                cell._tc.get_or_add_tcPr().find(qn("w:vAlign")).addprevious(upwards)
        for number in range(1, rows + 1):
            for cell, question in zip(self._row(table, _LINE_MM, is_kept=True), questions, strict=True):
                self._fill(cell, str(number) if question.takes == "position" else "")
        keys = [
            Joined((each.field.label, Joined(tuple(label for _code, label in each.options), " / ")), ": ")
            for each in questions
            if each.options
        ]
        self._paragraph(Joined(tuple(keys), ". "), "Note")

    def _label(self, question: Question) -> str:
        return f"{self.numbers[question.field.name]}. {self._text(question.field.heading)}"

    def _answer(self, question: Question) -> str:
        if question.takes == "point":
            return "   ".join(
                f"{self._text(building_fields()[name].label)}: {'_' * 12}" for name in ("lat", "lon")
            )
        if question.takes == "photo":
            return f"{self._text(_('File name'))}:"
        labels = [self._text(label) for _code, label in question.options]
        if max(map(len, labels), default=0) > 45:
            return "\n".join(_BOX + label for label in labels)
        return "    ".join(_BOX + label.translate(_UNBROKEN) for label in labels)

    def _conditions(self, question: Question) -> Iterator[Words]:
        if systems := _systems(question.systems):
            yield systems
        if question.skipped_if:
            yield _(
                "Skip if {answers}.",
                answers=Joined(tuple(map(self._answered, question.skipped_if)), _(" and ")),
            )
        if question.only_if:
            yield _("Only if {answers}.", answers=self._answered(question.only_if))

    def _answered(self, answered: Answered) -> Words:
        labels = dict(Question(answered.field).options)
        values = Joined(tuple(labels.get(str(value), str(value)) for value in answered.values), " / ")
        return _("no. {number} is “{values}”", number=self.numbers[answered.field.name], values=values)

    def _table(self, widths: Sequence[float]) -> Table:
        table: Table = self.file.add_table(0, len(widths), "Table Grid")
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Mm(width)
        return table

    def _row(self, table: Table, height: float, *, is_kept: bool = False) -> Sequence[_Cell]:
        row: _Row = table.add_row()  # type: ignore[no-untyped-call]
        row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
        row.height, row.height_rule = Mm(height), WD_ROW_HEIGHT_RULE.AT_LEAST
        for cell in row.cells:
            cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
            paragraph = cell.paragraphs[0]
            paragraph._p.style, paragraph.paragraph_format.keep_with_next = "TableText", is_kept
        return row.cells

    def _fill(self, cell: _Cell, words: Words) -> Run:
        run: Run = cell.paragraphs[0].add_run(self._text(words))
        return run

    def _paragraph(self, words: Words, style: str) -> Paragraph:
        paragraph = self.file.add_paragraph(self._text(words))
        paragraph._p.style = style  # by its id: python-docx takes seconds to look up a thousand by name
        return paragraph

    def _aside(self, cell: _Cell, text: str) -> None:
        run = cell.paragraphs[0].add_run(f"\n{text}")
        run.font.size, run.font.color.rgb = Pt(7.5), RGBColor.from_string(MUTED[1:])

    def _heading(self, words: Words) -> None:
        self._paragraph(words, "Heading3")

    def _note(self, words: Words) -> None:
        self._paragraph(words, "Note").paragraph_format.keep_with_next = True

    def _text(self, words: Words) -> str:
        return text_of(words, self.lang)


def _with_other_systems_last(form: Form) -> Form:
    """A phone skips what a masonry house is not asked. On paper it is gathered, to be passed over at once."""

    def is_aside(topic: Topic, question: Question) -> bool:
        is_for_others = question.systems and not any(name.endswith("masonry") for name in question.systems)
        return bool(is_for_others and not topic.table and not question.only_if)

    usual, aside = [], dict[tuple[str, ...], list[Question]]()
    for topic in form.topics:
        for question in (each for each in topic.questions if is_aside(topic, each)):
            aside.setdefault(question.systems, []).append(question)
        if kept := [each for each in topic.questions if not is_aside(topic, each)]:
            usual.append(replace(topic, questions=kept))
    titled = (Topic("others", _("Further questions"), questions) for questions in aside.values())
    return replace(form, topics=[*usual, *titled])


def _numbered(topic: Topic) -> Sequence[Question]:
    """The columns of a repeat's table have no number."""
    return list(filter(None, [topic.gate])) if topic.table else topic.questions


def _systems(systems: Sequence[str]) -> Words | None:
    """By family where that is exact, since the whole list would not fit beside each question."""
    choices = building_fields()["system"].choices
    families = {
        "masonry": [name for name in choices if name.endswith("masonry")],
        "concrete": [name for name in choices if name.startswith("concrete")],
    }
    names = list(systems)
    for family, members in families.items():
        if set(members) <= set(names):
            names = [name for name in names if name == family or name not in members]
    if {"masonry", "concrete"} <= set(names) or not names:
        return None
    whole = {"masonry": _("Any masonry"), "concrete": _("Any concrete")}
    labels = [
        whole[name] if set(families.get(name, [""])) <= set(systems) else choices[name].label
        for name in names
    ]
    return _("Only for: {systems}.", systems=labels)
