"""The central body and the force that `--on` carries from one line to the next."""

from collections.abc import Iterator, Mapping, Sequence

from orbitcalc.core.catalogue import DESTINATION, ORIGIN, QUANTITIES, has, having, part_of
from orbitcalc.core.errors import ConflictError, InputError, MissingError, listed
from orbitcalc.core.itinerary import owner_of_g
from orbitcalc.core.question import Given
from orbitcalc.core.traits import Trait
from orbitcalc.reading.amounts import Amount, divide
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Solution
from orbitcalc.worksheets.correlation import TrackedSolution, as_given
from orbitcalc.worksheets.ending import ends_on_another_orbit

# The sets of givens that describe an electric force, the fullest first.
_ELECTRIC_FORCES = [
    ("charge1", "charge2", "mass1", "mass2"),
    ("charge1", "charge2", "mass2"),
    ("charge1", "charge2", "reduced_mass"),
    ("force_constant", "mass1", "mass2"),
    ("force_constant", "mass2"),
    ("force_constant", "reduced_mass"),
    ("mu",),
    ("charge1", "charge2"),
    ("force_constant",),
]
# The body's other constants, such as its radius and its day. The diameter would only repeat the radius.
_CONSTANTS = [
    name
    for name in having(Trait.BODY)
    if not has(name, Trait.STRENGTH | Trait.SECOND_MASS | Trait.ELECTRIC | Trait.DIAMETER)
]


def carried_given(name: str, amount: Amount) -> Given:
    return as_given(name, _label(name), amount)


def _label(name: str) -> str:
    """Return a label that does not name the earlier line, so that lines of one form are solved together."""
    return f"--on's {QUANTITIES[QUANTITIES[name].plain].title}"


def body_givens(
    ended: TrackedSolution, label: str, command: Command, own: Mapping[str, Given]
) -> list[Given]:
    """Return the givens that put a line about the body at which `ended` ends, less those in `own`."""
    leaves_body = "origin" in command.takes
    # Since mu is G (mass1 + mass2), keeping it would take a new second mass out of the central body.
    adds_mass = not leaves_body and any(has(name, Trait.SECOND_MASS) for name in own)
    if _is_captured(ended.solution):
        givens = list(_destination(ended, command, adds_mass))
    else:
        givens = list(_central_body(ended, label, command, own, adds_mass))
    body = next((given.word for given in givens if given.name == "body"), None)
    if givens and "body" in own and own["body"].word != body:
        raise ConflictError(f"{label} and {own['body'].label} name two central bodies. Leave one out.")
    if leaves_body:
        givens = _as_origin(givens, label, own)
    return [given for given in givens if given.name not in own]


def _central_body(
    ended: TrackedSolution, label: str, command: Command, own: Mapping[str, Given], adds_mass: bool
) -> Iterator[Given]:
    solution = ended.solution
    if "gravity" not in solution.values:  # the line had no inverse-square force
        return
    force = _force_names(solution, label, command, adds_mass)
    is_built_in = False
    if solution.body and "body" in command.takes:
        yield Given("body", "--on", word=solution.body)
        is_built_in = any(has(name, Trait.STRENGTH) for name in solution.assumed)
    if is_built_in or any(has(name, Trait.STRENGTH) for name in own):
        force = [name for name in force if not has(name, Trait.STRENGTH)]
    if solution.values["gravity"][0] and any(has(n, Trait.BODY) and has(n, Trait.SECOND_MASS) for n in own):
        force = [name for name in force if not has(name, Trait.SECOND_MASS)]
    has_own_g = not solution.body and owner_of_g(solution.question.givens)  # from a mass that is a name
    for name in (*force, *_CONSTANTS):
        if name not in solution.values or name not in command.takes:
            continue
        typed = solution.question.givens.get(name)
        if typed and typed.word:  # such as a mass of "sun", or a radius of "mean"
            yield typed._replace(label=_label(name))
        elif (
            name in force or name not in solution.assumed or (name == "gravitational_constant" and has_own_g)
        ):
            yield carried_given(name, ended.amount(name))


def _force_names(solution: Solution, label: str, command: Command, adds_mass: bool) -> Sequence[str]:
    """Return the first set of givens that describes the force, that one line has and the next takes."""
    is_gravity = solution.values["gravity"][0]
    choices: Sequence[tuple[str, ...]]
    if not is_gravity:
        choices = _ELECTRIC_FORCES
    elif not solution.values["light"][0]:
        choices = [("mass1", "mass2"), ("mu",)]
    elif adds_mass:
        choices = [("mass1",), ("mu",)]
    else:
        choices = [("mu",)]
    for names in choices:
        if all(name in solution.values and name in command.takes for name in names):
            return names
    if not is_gravity:
        raise InputError(f"{label}: {command.name} does not take that line's electric force.")
    return ()


def _is_captured(solution: Solution) -> bool:
    """Return whether a voyage ends in an orbit about its destination, and not about the primary."""
    if "destination" not in solution.values or not ends_on_another_orbit(solution):
        return False
    return bool(solution.values["destination"][0] != solution.body)


def _destination(ended: TrackedSolution, command: Command, adds_mass: bool) -> Iterator[Given]:
    solution, takes_body = ended.solution, "body" in command.takes
    if takes_body:
        yield Given("body", "--on", word=str(solution.values["destination"][0]))
    for plain, name in part_of(DESTINATION, Trait.BODY).items():
        if plain not in command.takes or (takes_body and name in solution.assumed):
            continue
        if plain == "mu" and adds_mass:
            constant = ended.amount("gravitational_constant")
            yield carried_given("mass1", divide(ended.amount(name), constant))
            if "gravitational_constant" not in solution.assumed:
                yield carried_given("gravitational_constant", constant)
        else:
            yield carried_given(plain, ended.amount(name))


def _as_origin(force: Sequence[Given], label: str, own: Mapping[str, Given]) -> list[Given]:
    """Turn the givens of a central body into those of the body that a voyage leaves."""
    body = next((given.word for given in force if given.name == "body"), None)
    if body is None:
        raise MissingError(f"{label}: that line is about no named body, so there is none to leave.")
    if "origin" in own and own["origin"].word != body:
        raise ConflictError(f"{label} and {own['origin'].label} name two bodies to leave. Leave one out.")
    refused = [
        given.label
        for given in force
        if given.name in ("mass1", "gravitational_constant") or given.word == "mean"
    ]
    if refused:
        raise InputError(
            f"{label}: {listed(refused)} cannot be carried to an origin. Give the start by its flags."
        )
    role = part_of(ORIGIN, Trait.BODY) | {"body": "origin"}
    kept = (given for given in force if given.name in role and given.word != "equatorial")
    return [given._replace(name=role[given.name]) for given in kept]
