"""Answers in symbols. Only a call in symbols imports this folder, and with it SymPy.

The problem is solved in numbers at sample values of its letters (`sampling`). That picks the laws and the
branches, which are then run on SymPy expressions (`deriving`, `simplifying`). Each formula is put as a book
would print it (`book_form`), and is kept only if it agrees with the numerical solver at many random values
(`conditions`). `solve.py` ties these together.
"""
