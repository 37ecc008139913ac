"""The user's formula in a `central` problem, with the values of its constants."""

import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from orbitcalc.commands.central.potentials import NAMED_POTENTIALS
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, having
from orbitcalc.core.errors import ConflictError, InputError, MissingError, did_you_mean, listed, quoted
from orbitcalc.core.itinerary import owner_of_g
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import CONSTANTS
from orbitcalc.core.wording import Message, number_text
from orbitcalc.physics import Array
from orbitcalc.physics.jets import Jet
from orbitcalc.reading.user_formula import Parameter, UserFormula
from orbitcalc.solver.state import SolveState

MASSES = tuple(name for name in having(Trait.BODY) if QUANTITIES[name].kind is kinds.MASS)


class Signature(NamedTuple):
    """What the formula after one flag takes and gives."""

    left_side: str
    variables: tuple[str, ...]  # the names that its variable may have
    unit: str  # the variable's
    gives: kinds.Kind


_SIGNATURES = {
    "potential": Signature("V(r)", ("r",), "m", kinds.ENERGY),
    "force": Signature("F(r)", ("r",), "m", kinds.FORCE),
    "orbit": Signature("r(phi)", ("phi", "theta"), "", kinds.LENGTH),
}
# These symbols in a formula stand for quantities of the motion, unless --param gives them.
OF_THE_MOTION = {"L": "angular_momentum", "m": "reduced_mass"}
_UNITS_OF_THE_MOTION = {"L": Parameter(1.0, "kg m2/s"), "m": Parameter(1.0, "kg")}
_parsed = lru_cache(maxsize=8)(UserFormula)


class ForceLaw:
    """The formula that was given with --potential, --force or --orbit. `flag` says which."""

    def __init__(self, settings: Mapping[str, Any], parameters: Mapping[str, Parameter]) -> None:
        flags = [flag for flag in _SIGNATURES if settings.get(flag) is not None]
        if len(flags) != 1:
            error = ConflictError if flags else MissingError
            raise error('give one of --potential, --force and --orbit, as in --potential "-1/r".')
        self.flag, self.signature = flags[0], _SIGNATURES[flags[0]]
        text = settings[self.flag]
        self.is_named = self.flag == "potential" and text.strip().lower() in NAMED_POTENTIALS
        if self.is_named:
            text = NAMED_POTENTIALS[text.strip().lower()]
        self.formula = _parsed(text, f"--{self.flag}", self.signature.variables)
        self._parameters = dict(parameters)

        constants = self.formula.parameters
        if unused := [name for name in parameters if name not in constants]:
            remedy = f"It has {listed(constants[:8])}." if constants else "Leave it out."
            raise InputError(f"--param {quoted(unused[0])} is not in the formula {quoted(text)}. {remedy}")
        if self.is_named and parameters.get("alpha") == Parameter(0, ""):
            raise InputError('--param alpha=0 is the logarithmic potential. Use --potential "k*ln(r)".')

    @property
    def needs_angular_momentum(self) -> bool:
        return "L" in self.formula.parameters and "L" not in self._parameters

    @property
    def is_gravity(self) -> bool:
        """Whether it is a named potential whose k may be G m₁ m₂, as against a spring or a power law."""
        return self.is_named and self.formula.text.startswith("-k")

    def supply_defaults(self, state: SolveState) -> None:
        """Supply the constants that were not given, which may rest on the masses, and record the formula."""
        for name in self.formula.parameters:
            if name not in self._parameters and name not in OF_THE_MOTION:
                self._parameters[name] = self._default(name, state)
        if self._has_units(state):
            unit, kind = self.signature.unit, self.signature.gives
            self.formula.check_dimension(_UNITS_OF_THE_MOTION | self._parameters, unit, kind.si, kind.noun)
        if self.flag != "orbit":
            text = self._equation
            if self._parameters:
                text += f", with {listed(self._constants)}{'' if state.natural else ' in SI'}"
            state.store("force_law", Message((text,)))

    def definitions(self, natural: bool) -> list[tuple[str, str]]:
        """Return the formula and its constants, each with its title in the working."""
        title = "constant" if natural else "constant, in SI"
        return [(self.flag, self._equation), *((title, constant) for constant in self._constants)]

    def function(self, state: SolveState, momentum: Array | None = None) -> Callable[[Array], Jet]:
        """Return the formula as a function of its variable. A `momentum` takes the place of the state's."""
        values: dict[str, Any] = {
            symbol: float(state[name][0]) for symbol, name in OF_THE_MOTION.items() if name in state
        }
        if momentum is not None:
            values["L"] = momentum
        return self.formula.function(values | {name: each.value for name, each in self._parameters.items()})

    @property
    def _equation(self) -> str:
        return f"{self.signature.left_side} = {self.formula.text}"

    @property
    def _constants(self) -> list[str]:
        return [f"{name} = {number_text(each.value, 15)}" for name, each in self._parameters.items()]

    def _has_units(self, state: SolveState) -> bool:
        """Return whether the formula's dimension can be checked. With --si, a bare number may have any."""
        if state.question.settings.get("si"):
            return bool(self._parameters) and all(each.unit for each in self._parameters.values())
        return not state.natural

    def _default(self, name: str, state: SolveState) -> Parameter:
        if name == "e" and self.formula.e_is_eulers:
            return Parameter(math.e)
        owner = owner_of_g(state.question.givens)
        constant = (owner and owner.own_g) or CONSTANTS["G"]
        if name == "G" and not state.natural:
            return Parameter(constant, "m3/(kg s2)")
        if self.is_named and name != "alpha":
            if state.natural:
                return Parameter(1.0)
            if name == "c":
                return Parameter(CONSTANTS["c"], "m/s")
            if name == "k" and self.is_gravity and "mass1" in state and "mass2" in state:
                return Parameter(float(constant * state["mass1"][0] * state["mass2"][0]), "N m2")
        variable = listed(self.signature.variables, "or")
        remedy = f"The variable is {variable}; give a constant with --param {quoted(name)[1:-1]}=VALUE."
        if self.flag == "potential" and self.formula.text == name:
            remedy = did_you_mean(name, NAMED_POTENTIALS, remedy)
        raise MissingError(f"--{self.flag}: {quoted(name)} has no value. {remedy}")


def parameters_in(settings: Mapping[str, Any]) -> list[str]:
    """Return the formula's constants, which a table's columns may give."""
    if all(settings.get(flag) is None for flag in _SIGNATURES):
        return []
    return [name for name in ForceLaw(settings, {}).formula.parameters if name not in OF_THE_MOTION]
