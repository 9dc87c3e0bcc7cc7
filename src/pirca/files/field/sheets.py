"""One table of an export: its questions under plain headers, apart from what the server added."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache

import polars as pl

from pirca.core.problems import ROW, Problem
from pirca.files.tables import Grid
from pirca.files.tables.cells import trimmed
from pirca.files.tables.grid import HEADER_ROWS
from pirca.survey.form import FORM_MARK

# Headers that only KoboToolbox, or ODK Central and Briefcase, write.
_KOBO_REPEAT, _ODK_REPEAT = {"_parent_index", "_submission__id", "_submission__uuid"}, {"PARENT_KEY"}
_KOBO = {"_uuid", "_submission_time", *_KOBO_REPEAT}
_ODK = {"SubmissionDate", "meta-instanceID", *_ODK_REPEAT}
_RENAMED = dict.fromkeys(("SubmissionDate", "_submission_time"), "submitted")
_BOOKKEEPING = re.compile(
    r"_(id|uuid|index|parent_index|parent_table_name|validation_status|notes|status|tags|geolocation"
    r"|attachments|xform_id_string|submission_(?!time$).*|_?version_.*)|(meta|formhub)\W.*|rootUuid"
    r"|instance(ID|Name)|deprecatedID|(PARENT_)?KEY|Attachments(Present|Expected)|Status|ReviewState|Edits"
    r"|FormVersion|(.*\W)?(SET-OF-.*|generated_note_name_\d+|\w+_list_count)|.*_URL"
)


@dataclass
class Sheet:
    """Rows and columns keep their places, so that a problem points at the user's own cell."""

    name: str
    grid: Grid
    top: int  # the header's row, from 0
    typed: list[str]  # each column's header in the file
    mark: str = (
        ""  # the header of the hidden question of Pirca's own form, which shows how groups are written
    )
    headers: list[str] = field(init=False)  # and for Pirca; empty where the column is not passed on
    body: list[pl.Series] = field(init=False)
    is_kept: pl.Series = field(init=False)
    problems: list[Problem] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.body = self.grid.cells.slice(self.top + 1).get_columns()[: len(self.typed)]
        self.is_kept = pl.repeat(True, len(self.body[0]), eager=True)
        self.headers = _plain(self.typed, self.body, self.mark)

    @property
    def is_repeat(self) -> bool:
        return not (_KOBO_REPEAT | _ODK_REPEAT).isdisjoint(self.typed)

    @property
    def rows(self) -> pl.Series:
        """As the spreadsheet numbers them."""
        return pl.int_range(self.top + 2, self.grid.cells.height + 1, dtype=pl.UInt32, eager=True).alias(ROW)

    def column(self, typed: str) -> pl.Series | None:
        return trimmed(self.body[self.typed.index(typed)]) if typed in self.typed else None

    def take(self, index: int) -> pl.Series:
        """A column's cells, which are then no longer passed on."""
        self.headers[index] = ""
        return trimmed(self.body[index])

    def add(self, header: str, cells: pl.Series, typed: str = "") -> None:
        """`typed` is the header to name in its problems."""
        self.headers.append(header)
        self.typed.append(typed or header)
        self.body.append(cells)

    def as_grid(self) -> Grid:
        """Rows and columns that are not passed on are left empty."""
        source, passed = self.grid, pl.DataFrame({str(i): cells for i, cells in enumerate(self.body)})
        passed = passed.select(
            pl.when(self.is_kept & bool(header)).then(str(i)).alias(str(i))
            for i, header in enumerate(self.headers)
        )
        head = [[None] * passed.width] * self.top + [[header or None for header in self.headers]]
        cells = pl.concat([pl.DataFrame(head, passed.schema, orient="row"), passed])
        # Cells beyond the header of a CSV stay beyond it, so that their rows are still rejected.
        width = source.widths[self.top] if source.widths else source.cells.width
        beyond = source.cells.get_columns()[width:]
        cells = cells.hstack([column.alias(str(i)) for i, column in enumerate(beyond, cells.width)])

        def numeric() -> pl.DataFrame:
            assert source.numeric
            added = range(source.cells.width, cells.width)
            return source.numeric().with_columns(pl.lit(False).alias(str(i)) for i in added)

        return replace(
            source,
            cells=cells,
            numeric=cache(numeric) if source.numeric else None,
            widths=[passed.width] * (self.top + 1) if source.widths else (),
            problems=(*source.problems, *self.problems),
            typed_headers=tuple(self.typed),
        )


def export_sheet(name: str, grid: Grid) -> Sheet | None:
    """None unless its header shows that a form's server wrote it."""
    for top, row in enumerate(grid.cells.head(HEADER_ROWS).iter_rows()):
        cells = [(cell or "").strip() for cell in row]
        mark = next((cell for cell in cells if cell.endswith(FORM_MARK)), "")
        if not grid.rest and (mark or not (_KOBO | _ODK).isdisjoint(cells)):
            return Sheet(name, grid, top, cells[: grid.widths[top]] if grid.widths else cells, mark)
    return None


def _plain(typed: Sequence[str], body: Sequence[pl.Series], mark: str) -> list[str]:
    """Each question without its groups, unless that would give two the same name."""
    separator = mark.removesuffix(FORM_MARK)[-1:] or ("/" if _ODK.isdisjoint(typed) else "-")
    # Not the stroke of "kgf/m²" or of "Short side / long side".
    last = re.compile(rf"(.*\S){re.escape(separator)}(?![^(]*\))(\S.*)", re.DOTALL)
    parts = [found.groups() if (found := last.fullmatch(header)) else ("", header) for header in typed]
    sizes = Counter(group for group, _question in parts)
    has_labels = any(" " in header for header in typed)

    @cache
    def is_group(group: str) -> bool:
        if mark == FORM_MARK and separator != "-" and has_labels:
            return False  # exported without groups
        if mark or separator == "-":
            return True
        # A question with several answers has a column of 0 and 1 for each: "hazards/slope" is no slope.
        columns = [cells for (own, _question), cells in zip(parts, body, strict=True) if own == group]
        is_ticked = all(cells.drop_nulls().is_in(["0", "1", ""]).all() for cells in columns)
        if group in typed or (is_ticked and len(columns) > 1):
            return False
        return sizes[group] > 1 or not has_labels

    names = [
        "" if _BOOKKEEPING.fullmatch(header) else question if group and is_group(group) else header
        for header, (group, question) in zip(typed, parts, strict=True)
    ]
    names = [_RENAMED.get(name, name) for name in names]
    counts = Counter(names)
    return [header if name and counts[name] > 1 else name for header, name in zip(typed, names, strict=True)]
