"""The document as one self-contained page."""

import base64
from functools import partial
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from pirca.core.messages import Language, _
from pirca.report import colours
from pirca.report.document import Bars, Document, Histogram, caption_word, numbered, text_of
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
        "mathml": lambda step: [Markup(line) for line in lines(step, MATHML)],
    }
    page = environment.get_template("report.html").render(
        document=document, blocks=list(numbered(document)), lang=lang, colours=colours, contents=_("Contents")
    )
    path.write_text(page, encoding="utf-8")


def _image(chart: Bars | Histogram, lang: Language) -> str:
    from pirca.report.charts import draw

    return "data:image/png;base64," + base64.b64encode(draw(chart, lang)).decode()
