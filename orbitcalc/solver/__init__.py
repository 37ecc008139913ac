"""The solver turns a question into solutions, and knows no physics.

It rearranges laws (`rearranging`), plans which law gives each variable (`planner`), runs the plan on arrays
(`plan`), searches where no plan exists (`numerical`), and verifies what it found (`verification`).
`solve.solve` is the way in.
"""
