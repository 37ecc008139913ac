"""The commands, a module each: its givens, its formulas, its warnings, and its Python function."""
