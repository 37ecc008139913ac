"""Values as people type them, turned into SI givens.

A flag's text passes through `series` (repeats and ranges), `text` (which sort of value it is) and `measures`
(one number of a known quantity). That has `parser` build a tree, and `arithmetic` evaluate it on `amounts`. A
value such as 3R waits in `central_body` until the whole question is known. `config` reads the user's file of
preferences, and `own_bodies` the bodies in it.
"""
