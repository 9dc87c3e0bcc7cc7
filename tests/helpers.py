import csv
from pathlib import Path

import xlsxwriter

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
GRADE_COLUMNS = [f"p{i}" for i in range(1, 12)]
# Concha (2021), house H04: Iv = 67.5 on the worksheet scale.
H04 = "CBBCBBBBABB"


def graded(letters, **more):
    """A row with these classes; a dot leaves one blank."""
    return {key: letter.strip(".") for key, letter in zip(GRADE_COLUMNS, letters, strict=True)} | more


def write_rows(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def write_book(path, **sheets):
    """Each sheet is a list of rows, or a function that fills it."""
    with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as book:
        for name, content in sheets.items():
            sheet = book.add_worksheet(name)
            if callable(content):
                content(book, sheet)
                continue
            for i, row in enumerate(content):
                sheet.write_row(i, 0, row)
    return path


def rows_of(result):
    return {row["id"]: row for row in result.results.to_dicts()}


def places(result, severity="error"):
    return result.problems.filter(severity=severity).select("row", "column").rows()


def wall(id, direction, length, thickness=0.13, **more):
    return {
        "id": id,
        "storey": 1,
        "direction": direction,
        "length_m": length,
        "thickness_m": thickness,
    } | more


def lot(x, y, side, **properties):
    """A square, as a GeoJSON feature."""
    ring = [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }
