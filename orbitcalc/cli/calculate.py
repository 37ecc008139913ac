"""The runner of every command that solves a problem."""

from orbitcalc.cli.arguments import Arguments
from orbitcalc.cli.preferences import with_preferences
from orbitcalc.cli.request import read_request
from orbitcalc.cli.single import calculate_one
from orbitcalc.reading.series import count_problems


def run(arguments: Arguments) -> int:
    """Solve one problem or many, print the results, and return the exit status."""
    request = read_request(arguments)
    request = request._replace(display=with_preferences(request.display, arguments))
    if request.in_symbols:
        from orbitcalc.cli.symbols import calculate_in_symbols

        return calculate_in_symbols(request)
    if request.input is None and count_problems(request.flags) == 1:
        return calculate_one(request)
    from orbitcalc.cli.many import calculate_many

    return calculate_many(request)
