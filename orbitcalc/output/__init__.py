"""Ways to show a Solution. Nothing here knows any physics.

For people, `sheet` and `table` show one problem or a few, `rows` shows many, and `markup` writes either as
Markdown or LaTeX. For machines, `records` writes one problem, and `delimited` and `json_lines` write many.
`working` writes the steps of a solution, and `marking` the outcome of --check.
"""
