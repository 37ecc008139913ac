"""Quantities, units, bodies, the formula solver and its solutions. Knows no particular command."""
