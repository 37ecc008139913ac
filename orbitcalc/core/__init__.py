"""Quantities, units, bodies, errors, and the tokenizer and parser that all formulas share."""
