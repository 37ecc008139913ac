"""The formulas that commands share, by subject. The symbols are those of `core.catalogue`."""
