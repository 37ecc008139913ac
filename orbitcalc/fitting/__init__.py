"""`fit`: one orbit from a table of measurements, by weighted least squares.

`measurements` reads the tables. `third_law` fits a body a row, and `orbit` fits a series in time, from the
starts that `search` finds. `solution` hands what was fitted, with its covariance, to `binary-mass`'s laws.
"""
