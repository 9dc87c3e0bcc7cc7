"""The first level of the Hirosawa seismic index."""
