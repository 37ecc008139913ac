"""Values as people type them, turned into SI givens."""
