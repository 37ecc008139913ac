"""Marking a student's answer, and finding the slip behind a wrong one.

`claims` reads the answer and `checking` marks it. For a wrong one, the `_slips` modules, `misconceptions`,
`early_rounding` and `alternatives` propose slips, `replay` runs the plan again with each, and `hints` picks
among those that give the student's number.
"""
