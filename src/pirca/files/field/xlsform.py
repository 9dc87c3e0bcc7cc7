"""The field form as an XLSForm, which KoboToolbox and ODK Central turn into a form for phones."""

import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

import xlsxwriter

from pirca.core.messages import Joined, Language, Words, _, say
from pirca.core.spelling import fold
from pirca.survey.form import (
    FORM_MARK,
    FORM_VERSION,
    REPEAT_SUFFIX,
    Answered,
    Form,
    Question,
    Topic,
    question_name,
)
from pirca.survey.vocabulary import building_fields

_LANGUAGES: dict[Language, str] = {"es": "Español (es)", "en": "English (en)"}
_TRANSLATED = ("label", "hint", "constraint_message")
_SURVEY = (
    "type", "name", *_TRANSLATED[:2], "required", "relevant", "constraint", _TRANSLATED[2], "calculation",
    "repeat_count", "appearance", "parameters",
)  # fmt: skip
_TYPES = {"text": "text", "integers": "text", "integer": "integer", "number": "decimal"}
_PHOTO_PIXELS = 1600
_LONG_LIST = 12  # choices; a longer list drops down

Row: TypeAlias = Mapping[str, Words | None]


def write_xlsform(form: Form, lang: Language, path: Path) -> None:
    """It holds both languages; `lang` is the one in which it opens."""
    lists: dict[str, Sequence[tuple[str, Words]]] = {}
    questions = [
        {"type": "today", "name": "today"},
        *(row for topic in form.topics for row in _topic(form, topic, lists)),
    ]
    choices = [
        {"list_name": name, "name": code, "label": label}
        for name, options in lists.items()
        for code, label in options
    ]
    sheets = {
        "survey": _cells(_SURVEY, questions, lang),
        "choices": _cells(("list_name", "name", "label"), choices, lang),
    }
    # ODK Central refuses a changed form that keeps its version.
    digest = hashlib.sha256(repr(sheets).encode()).hexdigest()[:8]
    settings = {
        "form_title": f"Pirca {', '.join(form.methods)}",
        "form_id": re.sub(r"[^a-z0-9]+", "_", fold(" ".join(("pirca", *form.methods))))[:64],
        "version": f"{FORM_VERSION}-{digest}",
        "default_language": _LANGUAGES[lang],
        "instance_name": "${id}",
    }
    sheets["settings"] = [list(settings), list(settings.values())]
    with path.open("wb") as file, xlsxwriter.Workbook(file) as book:
        bold = book.add_format({"bold": True})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, len(rows[0]) - 1, 28)
            sheet.freeze_panes(1, 0)
            for i, row in enumerate(rows):
                for j, text in enumerate(row):
                    if text:
                        sheet.write_string(i, j, text, None if i else bold)


def _cells(columns: Sequence[str], rows: Sequence[Row], first: Language) -> list[list[str]]:
    languages = sorted(_LANGUAGES, key=lambda lang: lang != first)
    spread = [(name, lang) for name in columns for lang in (languages if name in _TRANSLATED else [None])]

    def cell(words: Words | None, lang: Language | None) -> str:
        text = say(words or "", lang or first)
        # A text from a user's method file must not be taken for a reference to another question.
        return text.replace("${", "$ {") if lang and not isinstance(words, str) else text

    header = [f"{name}::{_LANGUAGES[lang]}" if lang else name for name, lang in spread]
    return [header, *([cell(row.get(name), lang) for name, lang in spread] for row in rows)]


def _topic(form: Form, topic: Topic, lists: dict[str, Sequence[tuple[str, Words]]]) -> Iterator[Row]:
    rows = [_question(question, topic.table, lists) for question in topic.questions]
    # Phones show no hint for a group, so its first visible question carries it.
    lead = form.instructions if topic is form.topics[0] else [topic.hint] if topic.hint else []
    first = next(row for row in rows if row["type"] != "calculate")
    first["hint"] = Joined((*lead, *filter(None, [first["hint"]])), "\n")
    if topic is form.topics[0]:
        rows.append({"type": "calculate", "name": FORM_MARK, "calculation": str(FORM_VERSION)})
    if not topic.table:
        # Without this, a screen whose questions are all skipped would still show its title.
        conditions = list(dict.fromkeys(str(row.get("relevant") or "") for row in rows))
        relevant = (
            " or ".join(f"({each})" for each in conditions)
            if all(conditions) and not any(question.skipped_if for question in topic.questions)
            else None
        )
        name = f"about_{topic.key}"
        yield {
            "type": "begin_group",
            "name": name,
            "label": topic.title,
            "appearance": "field-list",
            "relevant": relevant,
        }
        yield from rows
        yield {"type": "end_group"}
        return
    repeat: dict[str, Words | None] = {
        "type": "begin_repeat",
        "name": topic.table + REPEAT_SUFFIX,
        "label": topic.title,
        "appearance": "field-list",
    }
    if topic.gate:
        yield _question(topic.gate, None, lists)
        repeat["relevant"] = _holds(Answered(topic.gate.field, ("yes",)))
    else:
        repeat["repeat_count"] = "${storeys}"
        # The ground storey's area has been asked already.
        first["relevant"] = "${storeys_storey} > 1"
    yield repeat
    yield from rows
    yield {"type": "end_repeat"}


def _question(
    question: Question, table: str | None, lists: dict[str, Sequence[tuple[str, Words]]]
) -> dict[str, Words | None]:
    field = question.field
    row: dict[str, Words | None] = {
        "name": question_name(field, table),
        "label": field.heading,
        "hint": question.hint,
        "required": "yes" if question.is_required else None,
        "relevant": _relevance(question),
    }
    if question.takes == "position":
        return {"type": "calculate", "name": row["name"], "calculation": "position(..)"}
    if question.takes == "point":
        return row | {"type": "geopoint"}
    if question.takes == "photo":
        return row | {"type": "image", "parameters": f"max-pixels={_PHOTO_PIXELS}"}
    if options := question.options:
        name = next((name for name, known in lists.items() if known == options), f"{row['name']}_choices")
        lists[name] = options
        return row | {
            "type": f"select_one {name}",
            "appearance": "minimal" if len(options) > _LONG_LIST + 1 else None,
        }
    return (
        row
        | {"type": _TYPES[field.kind], "appearance": "multiline" if question.takes == "lines" else None}
        | _constraint(question, table)
    )


def _constraint(question: Question, table: str | None) -> dict[str, Words | None]:
    field = question.field
    if field.name == "id":
        # A star would make its answers those of every house.
        return {
            "constraint": "regex(., '^[^*]+$')",
            "constraint_message": _("Write the code without asterisks."),
        }
    if table and field.name == "storey":
        return {
            "constraint": ". >= 1 and . <= ${storeys}",
            "constraint_message": _("The house has no such storey."),
        }
    if field.name == "angle":
        return {
            "constraint": "if(${walls_direction} = 'x', abs(.) <= 60, abs(.) >= 30 and abs(.) <= 150)",
            "constraint_message": _(
                "This angle is far from the wall's direction. Correct one, or leave the angle blank."
            ),
        }
    if field.limits is None:
        return {}
    low, high = (f"{limit:f}".rstrip("0").rstrip(".") for limit in field.limits)
    limits = f". >= {low} and . <= {high}"
    if field.kind == "integers":
        number = f"({'|'.join(map(str, range(int(low), int(high) + 1)))})"
        limits = f"regex(., '^{number}( {number})* ?$')"
    return {"constraint": limits, "constraint_message": _("Expected: {expected}.", expected=field.expected)}


def _relevance(question: Question) -> str | None:
    """Worded as what rules a question out, so that it is still asked after a blank or "Not known"."""
    system = building_fields()["system"]
    others = tuple(name for name in system.choices if question.systems and name not in question.systems)
    conditions = [f"not({_holds(Answered(system, others))})"] * bool(others)
    if question.skipped_if:
        conditions.append(f"not({' and '.join(f'({_holds(each)})' for each in question.skipped_if)})")
    if question.only_if:
        conditions.append(_holds(question.only_if))
    return " and ".join(conditions) or None


def _holds(answered: Answered) -> str:
    return " or ".join(f"${{{question_name(answered.field)}}} = {value!r}" for value in answered.values)
