"""The named things of a building file: materials, sections, slabs and footings."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pirca.building.bars import read_bars, read_spaced
from pirca.building.materials import Concrete, Masonry, Steel, material_of
from pirca.building.remarks import Key, Remarks
from pirca.building.schema import BuildingFile, FootingEntry, SectionEntry, SlabEntry
from pirca.building.sections import ConcreteSection, Footing, Section, Slab, SteelSection
from pirca.core.errors import InputError, words_of
from pirca.core.messages import Words, _
from pirca.core.spelling import suggestion

_T = TypeVar("_T")


class Catalogue:
    """An entry with a mistake is held as None, so that those who use it do not repeat the complaint."""

    def __init__(self, file: BuildingFile, remarks: Remarks) -> None:
        self._remarks = remarks
        self.tables: dict[str, Mapping[str, Any]] = {}
        self.tables["materials"] = {
            name: material_of(name, entry, file.site.code, remarks) for name, entry in file.materials.items()
        }
        self.tables["sections"] = {name: self._section(name, entry) for name, entry in file.sections.items()}
        self.tables["slabs"] = {name: self._slab(name, entry) for name, entry in file.slabs.items()}
        self.tables["footings"] = {name: self._footing(name, entry) for name, entry in file.footings.items()}

    def find(self, table: str, name: str | None, key: Key, *kinds: type[_T]) -> _T | None:
        if name is None:
            return None
        known = self.tables[table]
        if name not in known:
            hint = suggestion(name, known)
            self._remarks.mistake(
                key,
                _(
                    "There is no [{table}.{name}]. Add it, or correct the name.{hint}",
                    table=table,
                    name=name,
                    hint=hint,
                ),
                leaves_out=True,
            )
        elif isinstance(found := known[name], kinds):
            return found
        elif found is not None:
            materials: dict[type, Words] = {
                Masonry: _("masonry"),
                Concrete: _("concrete"),
                ConcreteSection: _("concrete"),
                SteelSection: _("steel"),
            }
            self._remarks.mistake(
                key,
                _("“{name}” must be of {material} here.", name=name, material=materials[kinds[0]]),
                leaves_out=True,
            )
        return None

    def _section(self, name: str, entry: SectionEntry) -> Section | None:
        key, remarks = ("sections", name), self._remarks
        material = self.find("materials", entry.material, (*key, "material"), Concrete, Steel)
        if isinstance(material, Steel):
            flange = entry.flange or entry.web
            if (
                entry.shape
                and entry.web
                and flange
                and 2 * entry.web < entry.width
                and 2 * flange < entry.depth
            ):
                return SteelSection(
                    name, material, entry.width, entry.depth, entry.web, flange, entry.shape == "tube"
                )
            remarks.mistake(
                key,
                _("A steel section needs its “shape”, and “web” and “flange” thicknesses that fit in it."),
                leaves_out=True,
            )
        elif isinstance(material, Concrete):
            cover = remarks.default(
                entry.cover, _("Cover of {name}", name=name), 3, "cm", _("A usual value.")
            )
            section = ConcreteSection(
                name,
                material,
                entry.width,
                entry.depth,
                cover,
                entry.bars,
                entry.top,
                entry.bottom,
                entry.ties,
                entry.hooks,
                entry.splices,
            )
            if entry.bars and (entry.top or entry.bottom):
                remarks.mistake(key, _("Give either “bars”, or “top” and “bottom”."))
            elif entry.bars and len(entry.bars.each) % 2:
                remarks.mistake(
                    (*key, "bars"),
                    _(
                        "An odd number of bars cannot be set symmetrically. For a beam give “top” and "
                        "“bottom”."
                    ),
                )
            elif not section.bars_fit:
                remarks.mistake(
                    key,
                    _(
                        "The bars of “{name}” do not fit with their cover and 2.5 cm between them. Check "
                        "the sizes.",
                        name=name,
                    ),
                )
            return section
        return None

    def _slab(self, name: str, entry: SlabEntry) -> Slab | None:
        key, is_joist = ("slabs", name), entry.kind == "joist"

        def steel(face: str, typed: str | None) -> tuple[float, float] | None:
            if typed is None:
                return None
            try:
                if is_joist:
                    area, bar = (bars := read_bars(typed)).area, bars.each[0]
                else:
                    area, bar = (mesh := read_spaced(typed)).area(1) / mesh.spacing, mesh.bar
            except InputError as error:
                self._remarks.mistake((*key, face), words_of(error))
                return None
            return area, max(entry.thickness - entry.cover - bar.diameter / 2, 0.001)

        faces = steel("top", entry.top), steel("bottom", entry.bottom)
        material = self.find("materials", entry.material, (*key, "material"), Concrete)
        sizes = (entry.rib_width, entry.rib_spacing, entry.topping) if is_joist else (1, 1, entry.thickness)
        if is_joist and not {"rib_width", "rib_spacing", "topping"} <= entry.model_fields_set:
            self._remarks.note(name, _("Unless given: ribs 10 cm wide every 40 cm, under 5 cm of topping."))
        (web, strip, topping), (top, bottom) = sizes, faces
        return (
            Slab(name, material, is_joist, entry.thickness, web, strip, topping, top, bottom)
            if material
            else None
        )

    def _footing(self, name: str, entry: FootingEntry) -> Footing:
        material = self.find("materials", entry.material, ("footings", name, "material"), Concrete)
        length = entry.length or entry.width if entry.kind == "pad" else None
        return Footing(name, entry.width, length, entry.height, entry.depth, material)
