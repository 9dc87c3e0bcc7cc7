"""Models as scripts for OpenSeesPy."""
