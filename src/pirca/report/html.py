"""The document as one self-contained page."""

import base64
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

from pirca.core.messages import Language, _
from pirca.report import colours
from pirca.report.document import Block, Chart, Document, Heading, Map, caption_word, numbered, text_of
from pirca.report.equations import MATHML, lines


def write_html(document: Document, lang: Language, path: Path) -> None:
    page = rendered(
        "report.html", lang, document=document, blocks=list(numbered(document)), contents=_("Contents")
    )
    path.write_text(page, encoding="utf-8")


def html_of(blocks: Sequence[Block], lang: Language) -> str:
    """For a page that has the report's styles."""
    unnumbered = [replace(each, numbered=False) if isinstance(each, Heading) else each for each in blocks]
    return rendered("blocks.html", lang, blocks=list(numbered(Document("", "", "", unnumbered))))


def rendered(template: str, lang: Language, **values: object) -> str:
    return _environment(lang).get_template(template).render(lang=lang, colours=colours, **values)


@cache
def _environment(lang: Language) -> Environment:
    environment = Environment(
        loader=PackageLoader("pirca.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "text": partial(text_of, lang=lang),
        "kind": lambda value: type(value).__name__,
        "caption_word": caption_word,
        "ink": colours.ink_on,
        "image": partial(_image, lang=lang),
        "jpeg": lambda photo: "data:image/jpeg;base64," + base64.b64encode(photo.jpeg).decode(),
        "map_data": partial(_map_data, lang=lang),
        "mathml": lambda step: [Markup(line) for line in lines(step, MATHML)],
    }
    return environment


def _map_data(chart: Map, lang: Language) -> Markup:
    from pirca.report.maps.page import map_data

    return htmlsafe_json_dumps(map_data(chart, lang), separators=(",", ":"), allow_nan=False)


def _image(chart: Chart, lang: Language) -> str:
    from pirca.report.charts import draw

    return "data:image/png;base64," + base64.b64encode(draw(chart, lang)).decode()
