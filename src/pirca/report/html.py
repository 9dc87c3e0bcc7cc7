"""The document as one self-contained page."""

import base64
from functools import partial
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

from pirca.core.messages import Language, _
from pirca.report import colours
from pirca.report.document import Chart, Document, Map, caption_word, numbered, text_of
from pirca.report.equations import MATHML, lines


def write_html(document: Document, lang: Language, path: Path) -> None:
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
        "map_data": partial(_map_data, lang=lang),
        "mathml": lambda step: [Markup(line) for line in lines(step, MATHML)],
    }
    page = environment.get_template("report.html").render(
        document=document, blocks=list(numbered(document)), lang=lang, colours=colours, contents=_("Contents")
    )
    path.write_text(page, encoding="utf-8")


def _map_data(chart: Map, lang: Language) -> Markup:
    from pirca.report.maps.page import map_data

    return htmlsafe_json_dumps(map_data(chart, lang), separators=(",", ":"), allow_nan=False)


def _image(chart: Chart, lang: Language) -> str:
    from pirca.report.charts import draw

    return "data:image/png;base64," + base64.b64encode(draw(chart, lang)).decode()
