"""The working of a table of problems, in a markup."""

import pytest
from support import run


@pytest.mark.parametrize(("form", "end"), [("markdown", "|\n"), ("latex", "\\end{tabular}")])
def test_it_follows_the_table_on_stdout(form, end, monkeypatch):
    monkeypatch.setattr("orbitcalc.cli.many.FEW_RESULTS_BATCH", 2)
    status, out, err = run(f"circular -r 7000km..9000km:3 --get speed --steps --format {form}")
    assert (status, err) == (0, "")
    assert out.rindex(end) < out.index("Problem 1") < out.index("\\sqrt") < out.index("Problem 3")
