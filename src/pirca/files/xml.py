"""XML from outside, read without its entities or anything that they point to."""

import io
import zipfile
import zlib
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from pirca.core.errors import InputError
from pirca.core.messages import _

MAX_XML_BYTES = 500 * 1024**2


def is_xml(data: bytes) -> bool:
    return data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<")


def parse_xml(file: str, data: bytes) -> Element:
    """The root, with the namespaces taken off every tag."""
    try:
        root: Element = ElementTree.fromstring(data.lstrip())
    except DefusedXmlException as error:
        raise InputError(
            _(
                "{file} declares XML entities, which Pirca does not read. Export it again without them.",
                file=file,
            )
        ) from error
    except (ParseError, ValueError, LookupError) as error:
        line = getattr(error, "position", (1,))[0]
        raise InputError(
            _("{file}, line {line}: the XML is damaged or incomplete. Export it again.", file=file, line=line)
        ) from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def zipped(file: str, data: bytes, *endings: str) -> dict[str, bytes]:
    """The members of an archive whose names end so."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            wanted = [entry for entry in archive.infolist() if entry.filename.lower().endswith(endings)]
            if sum(entry.file_size for entry in wanted) <= MAX_XML_BYTES:
                return {entry.filename: archive.read(entry) for entry in wanted}
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
        pass
    raise InputError(_("{file} cannot be unpacked. Unpack it yourself, and give the file inside.", file=file))
