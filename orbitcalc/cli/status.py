"""The exit statuses of a call that runs to its end. `__main__.py` has the one for an interrupted call."""

SOLVED = 0
WRONG_ANSWER = 1
BAD_INPUT = 2
FAILED_ROWS = 3
