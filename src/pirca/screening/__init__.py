"""Screening methods: an index and a band for every building of a survey."""
