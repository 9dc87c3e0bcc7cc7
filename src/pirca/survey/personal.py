"""Columns that identify a person, which stay out of the results unless they are asked for."""

import re
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from pirca.core.fields import EXTRA, Table
from pirca.core.messages import _
from pirca.core.problems import Problem
from pirca.core.spelling import NO_ANSWER, fold, key_words

_ANYWHERE = re.compile(
    r"\b(propietari[oa]s?|duen[oa]s?|owners?|titular|poseedora?|posesionari[oa]|jef[ea] (familia|hogar)"
    r"|head household|household head|householder|(encuest|entrevist|evalu)adora?|(encuest|entrevist)ad[oa]"
    r"|informante|respondent|interview(ee|er)|enumerator|surveyor|inspectora?|beneficiari[oa]|inquilin[oa]"
    r"|moradora?|alumn[oa]|estudiante|student|atendio|se llama|nom(bre)? ?prop\w*"
    r"|tenant|apellidos?|surname|(full|first|last|family|contact|resident|occupant) ?name"
    r"|nombres? (completos?|contacto|residente|ocupante|vecino|persona|responsable|familia)"
    r"|telefonos?|telefonico|tel|telf|telef|tlf|fono|cel|celular|(tele|cell)?phone(number)?|whatsapp"
    r"|e ?mail|correo|dni|d n i|cedula|ruc|nit|pasaporte|passport|doc(umento)? identidad|national id"
    r"|id (number|card)|identity|carnet? extranjeria|firma|signature|domicilio|address|house ?number"
    r"|device ?id|user ?name|submitter ?(id|name)|submitted by|subscriber ?id|sim ?serial|imei)\b"
)
_ALONE = re.compile(
    r"(n )?(nombres?|names?|familia|contacto?|residente?|responsable|usuario|movil|mobile( number)?|cc|c c"
    r"|documento|nomenclatura|puerta)"
)
# A street is an address only with a number.
_STREET = re.compile(r"(nombre )?(calle|jiron|avenida|via)( y? ?(n|numero))?|street( name)?")
# "Dirección" is an address, or the way in which something runs.
_ADDRESS = re.compile(r"\b(direccion|direcc?|dir)\b")
_BEARING = re.compile(
    r"\b(x|xx|yy|y$|eje|muros?|debil|critica|fuerte|analisis|sismo|viguetas?|vigas?|losa|pendiente|grietas?"
    r"|longitudinal|transversal)\b"
)
_CONTACT = r"(?i)^(jr|jir[oó]n|av|avenida|calle|cl|cll|psje?|pasaje|cra|kr|carrera)\b.+[ #°]\d|^\S+@\S+\.\w+$"
_NAMES_NOBODY = NO_ANSWER | {"si", "no", "yes", "x", "y", "xx", "yy", "x x", "y y"}
_SAMPLE = 200


def is_personal(header: str, cells: pl.Series) -> bool:
    """By its header, unless it only holds answers such as yes, no, X and Y; or by its addresses."""
    header = re.sub(r" \([A-Z]{1,3}\)$| ?\d$", "", header)  # as a repeated header is told apart
    header = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)
    words, last = key_words(header), key_words(re.split("[/-]", header)[-1])
    if _STREET.fullmatch(last):
        return bool(cells.str.contains(r"\d{2}|#|\d\s*$").any())
    is_address = _ADDRESS.search(words) and not _BEARING.search(words)
    if not (is_address or _ANYWHERE.search(words) or _ALONE.fullmatch(words) or _ALONE.fullmatch(last)):
        first = cells.head(_SAMPLE).drop_nulls()
        return 2 * first.str.contains(_CONTACT).sum() > len(first)
    texts = cells.drop_nulls().unique().head(_SAMPLE)
    return texts.is_empty() or any(fold(text) not in _NAMES_NOBODY for text in texts)


def without_personal_data(table: Table, asked: Sequence[str]) -> Table:
    """But for the columns that are asked for by name. A note lists those that it lost."""
    held = [
        column
        for column in table.frame
        if column.name.startswith(EXTRA)
        and is_personal(header := column.name.removeprefix(EXTRA), column)
        and key_words(header) not in map(key_words, asked)
    ]
    if not held:
        return table
    names = {column.name for column in held}
    filled = [column.name.removeprefix(EXTRA) for column in held if column.count()]
    message = _(
        "These columns seem to hold personal data, and were kept out of the results: {names}. "
        "To include them, add --personal-data.",
        names=filled,
    )
    return replace(
        table,
        frame=pl.DataFrame([column for column in table.frame if column.name not in names]),
        problems=(*table.problems, *[Problem("note", table.place, message)] * bool(filled)),
    )
