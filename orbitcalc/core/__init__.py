"""Quantities, units, bodies, errors and the grammar of typed values."""
