"""The Python functions, and what they return."""
