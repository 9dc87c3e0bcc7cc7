"""The lines of a DXF's model space, by layer, with its blocks in place."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf.audit import AuditError
from ezdxf.path import from_hatch, make_path

from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.files.gis.dxf import opened_dxf
from pirca.files.reading import read_bytes
from pirca.mechanics.frame import Array

_MOST_BYTES = 40 * 1024**2
_MOST_POINTS = 2_000_000
_POINTS_A_MARK = 5  # what a mark costs besides its points
_STEPS_A_CURVE = 8
_FARTHEST = 1e12
_SOLID = ("bylayer", "byblock", "continuous", "solid", "")
_CURVES = ("ARC", "CIRCLE", "ELLIPSE", "SPLINE")
_OUTLINES = ("LWPOLYLINE", "POLYLINE", "SOLID", "TRACE", "3DFACE")
_UNREADABLE = ("REGION", "3DSOLID", "BODY", "MESH", "POLYLINE", "ACAD_PROXY_ENTITY", "AEC", "IMAGE", "PDF")
_MENDED_BY_GUESS = (AuditError.UNDEFINED_BLOCK, AuditError.INVALID_FLOATING_POINT_VALUE)


@dataclass(frozen=True)
class Mark:
    """A line through its points. An object that cannot be read has none, and its type in `unread`."""

    points: Array
    width: float = 0
    is_curve: bool = False
    unread: str = ""
    is_dashed: bool = False

    def moved(self, matrix: Array, shift: Any = 0) -> "Mark":
        scale = abs(matrix[0, 0] * matrix[1, 1] - matrix[0, 1] * matrix[1, 0]) ** 0.5 if self.width else 0
        return Mark(
            self.points @ matrix + shift, self.width * scale, self.is_curve, self.unread, self.is_dashed
        )


@dataclass(frozen=True)
class Drawing:
    file: str
    layers: Mapping[str, Sequence[Mark]]
    hidden: frozenset[str]  # layers that are frozen or off
    unit_code: int  # $INSUNITS
    references: Sequence[str]  # to other files, whose lines this one lacks
    is_damaged: bool


def read_drawing(path: Path) -> Drawing:
    with opened_dxf(path.name, read_bytes(path, _MOST_BYTES)) as (document, auditor):
        reader, layers = _Reader(path.name, document), defaultdict(list)
        for layer, mark in reader.marks(document.modelspace()):
            layers[layer].append(mark)
        return Drawing(
            path.name,
            dict(sorted(layers.items())),
            frozenset(_name(each.dxf.name) for each in document.layers if each.is_off() or each.is_frozen()),
            document.header.get("$INSUNITS", 0),
            reader.references,
            auditor.has_errors or any(fix.code in _MENDED_BY_GUESS for fix in auditor.fixes),
        )


class _Reader:
    def __init__(self, file: str, document: Any) -> None:
        self.references: list[str] = []
        self._file, self._left = file, _MOST_POINTS
        self._names = {each.dxf.name.casefold(): _name(each.dxf.name) for each in document.layers}
        self._frozen = {_name(each.dxf.name) for each in document.layers if each.is_frozen()}
        self._blocks: dict[str, list[tuple[str, Mark]]] = {}

    def marks(self, entities: Iterable[Any]) -> Iterator[tuple[str, Mark]]:
        for entity in entities:
            if not entity.dxf.is_supported("layer"):  # ezdxf keeps what it does not know as bare tags
                layer = entity.graphic_properties().get("layer", "0")
            elif entity.dxf.get("invisible"):
                continue
            else:
                layer = entity.dxf.layer
            layer = self._names.setdefault(layer.casefold(), _name(layer))
            if entity.dxftype() == "INSERT":
                yield from self._inserted(entity, layer)
            else:
                is_dashed = (
                    entity.dxf.is_supported("linetype") and entity.dxf.linetype.casefold() not in _SOLID
                )
                yield from (
                    (layer, replace(mark, is_dashed=True) if is_dashed else mark) for mark in _marks(entity)
                )

    def _inserted(self, insert: Any, layer: str) -> Iterator[tuple[str, Mark]]:
        if (block := insert.block()) is None:
            return
        if block.name not in self._blocks:
            self._blocks[block.name] = []  # so that a block which holds itself ends
            self._blocks[block.name] = list(self.marks(block))
            if block.block_record.is_xref and not len(block):
                self.references.append(_name(block.name))
        marks = self._blocks[block.name]
        copies = max(insert.dxf.row_count, 1) * max(insert.dxf.column_count, 1)
        self._left -= copies * (
            sum(len(mark.points) + _POINTS_A_MARK for _own, mark in marks) + _POINTS_A_MARK
        )
        if self._left < 0:
            raise too_much(self._file)
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = _checked(np.array(list(copy.matrix44().rows())))
            for own, mark in marks:
                # Layer 0 takes the layer of the insert, and freezing that one hides the whole block.
                shown = layer if own == "0" or layer in self._frozen else own
                yield shown, mark.moved(matrix[:2, :2], matrix[3, :2])


def too_much(file: str) -> InputError:
    return InputError(
        _(
            "{file} holds too much for one building. Copy one storey's plan to a new drawing, and save that "
            "as DXF.",
            file=file,
        )
    )


def _marks(entity: Any) -> Iterator[Mark]:
    kind = entity.dxftype()
    is_mesh = kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)
    if kind == "LINE":
        yield Mark(_plane([entity.dxf.start, entity.dxf.end]))
    elif kind == "MLINE":
        for part in entity.virtual_entities():
            yield from _marks(part)
    elif kind in ("HATCH", "MPOLYGON"):
        for path in from_hatch(entity):
            yield from _followed(path)
    elif kind in _CURVES:
        yield from _followed(make_path(entity), is_curve=True)
    elif kind in _OUTLINES and not is_mesh:
        path, widths = make_path(entity), _widths(entity)
        if len(set(widths)) > 1 and not path.has_curves and len(path) == len(widths):
            pieces = zip(pairwise(path.control_vertices()), widths, strict=True)
            yield from (Mark(_plane(ends), width) for ends, width in pieces)
        else:
            yield from _followed(path, min(widths, default=0))
    elif kind.startswith(_UNREADABLE):
        yield Mark(np.empty((0, 2)), unread=_name(kind))


def _widths(entity: Any) -> list[float]:
    """Of each stretch of a polyline, at its narrower end."""
    if entity.dxftype() == "LWPOLYLINE":
        widths = [min(ends) or entity.dxf.const_width for ends in entity.get_points("se")]
    elif entity.dxftype() == "POLYLINE":
        usual = min(entity.dxf.default_start_width, entity.dxf.default_end_width)
        widths = [min(each.dxf.start_width, each.dxf.end_width) or usual for each in entity.vertices]
    else:
        return []
    return list(_checked(np.array(widths if entity.is_closed else widths[:-1])))


def _followed(path: Any, width: float = 0, is_curve: bool = False) -> Iterator[Mark]:
    # In so many steps and not to a tolerance: the unit is not known yet, and a damaged curve has no bound.
    if len(path):
        yield Mark(_plane(path.approximate(_STEPS_A_CURVE)), width, is_curve)


def _plane(vertices: Iterable[Any]) -> Array:
    return _checked(np.array([(vertex.x, vertex.y) for vertex in vertices]))


def _checked(values: Array) -> Array:
    if not (np.abs(values) < _FARTHEST).all():
        raise ValueError("a coordinate is out of range, or not a number")
    return values


def _name(text: str) -> str:
    """Without the bytes that were not text in the file's encoding."""
    return text.encode(errors="replace").decode()
