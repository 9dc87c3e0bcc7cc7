"""Readers and writers of geographic files."""

SUFFIXES = (".gpkg", ".shp", ".zip", ".geojson", ".json", ".kml", ".kmz", ".dxf")
