"""The reader of every table that Pirca takes: file -> grids of text -> a typed table."""

from pirca.files.tables.grid import Grid, Source
from pirca.files.tables.headers import recognised_columns
from pirca.files.tables.opening import SUFFIXES, open_file
from pirca.files.tables.reading import read_table

__all__ = ["SUFFIXES", "Grid", "Source", "open_file", "read_table", "recognised_columns"]
