"""Worksheets: their lines, the names that join them, and the ways to show them."""
