"""Marking an answer, and finding the slip behind a wrong one, by solving again."""
