"""The formula of a `central` problem with its parameters, in units or without."""

import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from orbitcalc.commands.central.potentials import NAMED_POTENTIALS
from orbitcalc.core import kinds
from orbitcalc.core.errors import ConflictError, InputError, MissingError, did_you_mean, listed, quoted
from orbitcalc.core.units import CONSTANTS
from orbitcalc.core.wording import Message, number_text
from orbitcalc.physics import Array
from orbitcalc.physics.jets import Jet
from orbitcalc.reading.user_formula import Parameter, UserFormula
from orbitcalc.solver.state import SolveState

# For each flag: how it is written, its variable's names and unit, and the kind that it must give.
_ROLES = {
    "potential": ("V(r)", ("r",), "m", kinds.ENERGY),
    "force": ("F(r)", ("r",), "m", kinds.FORCE),
    "orbit": ("r(phi)", ("phi", "theta"), "", kinds.LENGTH),
}
MASSES = ("reduced_mass", "mass1", "mass2", "total_mass")
_OF_THE_MOTION = {"L": ("angular_momentum", "kg m2/s"), "m": ("reduced_mass", "kg")}
_formula = lru_cache(maxsize=8)(UserFormula)


class ForceLaw:
    def __init__(self, settings: Mapping[str, Any], parameters: dict[str, Parameter]) -> None:
        roles = [role for role in _ROLES if settings.get(role) is not None]
        if len(roles) != 1:
            problem = ConflictError if roles else MissingError
            raise problem('give one of --potential, --force and --orbit, as in --potential "-1/r".')
        self.role = roles[0]
        text = settings[self.role]
        self._named = self.role == "potential" and text.strip().lower() in NAMED_POTENTIALS
        text = NAMED_POTENTIALS[text.strip().lower()] if self._named else text
        self.formula = _formula(text, f"--{self.role}", _ROLES[self.role][1])
        self.parameters = parameters
        if unused := [name for name in self.parameters if name not in self.formula.parameters]:
            remedy = (
                f"It has {listed(self.formula.parameters[:8])}."
                if self.formula.parameters
                else "Leave it out."
            )
            raise InputError(f"--param {quoted(unused[0])} is not in the formula {quoted(text)}. {remedy}")

        if self._named and parameters.get("alpha") == (0, ""):
            raise InputError('--param alpha=0 is the logarithmic potential. Use --potential "k*ln(r)".')

    @property
    def needs_angular_momentum(self) -> bool:
        return "L" in self.formula.parameters and "L" not in self.parameters

    def complete(self, state: SolveState) -> None:
        """Supply the constants that were not given, once the masses are known."""
        for name in self.formula.parameters:
            if name not in self.parameters and name not in _OF_THE_MOTION:
                self.parameters[name] = self._default(name, state)
        bare = state.question.settings.get("si") and not all(each.unit for each in self.parameters.values())
        if (
            not state.report.natural
            and not bare
            and (self.parameters or not state.question.settings.get("si"))
        ):
            _, _, unit, kind = _ROLES[self.role]
            of_motion = {name: Parameter(1.0, spelling) for name, (_, spelling) in _OF_THE_MOTION.items()}
            self.formula.check_dimension(of_motion | self.parameters, unit, kind.si, kind.noun)
        written = f"{_ROLES[self.role][0]} = {self.formula.text}"
        values = [f"{name} = {number_text(each.value, 15)}" for name, each in self.parameters.items()]
        state.report.definitions = [
            (self.role, written),
            *(("constant" if state.report.natural else "constant, in SI", v) for v in values),
        ]
        units = "" if state.report.natural else " in SI"
        constants = f", with {listed(values)}{units}" if values else ""
        if self.role != "orbit":
            state.store("force_law", Message((written + constants,)))

    def _default(self, name: str, state: SolveState) -> Parameter:
        if name == "e" and self.formula.e_is_eulers:
            return Parameter(math.e)
        if name == "G" and not state.report.natural:
            return Parameter(CONSTANTS["G"], "m3/(kg s2)")
        if self._named and name != "alpha":
            if state.report.natural:
                return Parameter(1.0)
            if name == "c":
                return Parameter(CONSTANTS["c"], "m/s")
            if name == "k" and "mass1" in state and "mass2" in state and self.formula.text.startswith("-k"):
                return Parameter(float(CONSTANTS["G"] * state["mass1"][0] * state["mass2"][0]), "N m2")
        variable = listed(_ROLES[self.role][1], "or")
        remedy = f"The variable is {variable}; give a constant with --param {quoted(name)[1:-1]}=VALUE."
        if self.role == "potential" and self.formula.text == name:
            remedy = did_you_mean(name, NAMED_POTENTIALS, remedy)
        raise MissingError(f"--{self.role}: {quoted(name)} has no value. {remedy}")

    def function(self, state: SolveState, momentum: Array | None = None) -> Callable[[Array], Jet]:
        values: dict[str, Any] = {
            name: float(state[quantity][0])
            for name, (quantity, _) in _OF_THE_MOTION.items()
            if quantity in state
        }
        if momentum is not None:
            values["L"] = momentum
        return self.formula.function(values | {name: each.value for name, each in self.parameters.items()})


def parameters_in(settings: Mapping[str, Any]) -> list[str]:
    """The constants that a table's columns may give."""
    if all(settings.get(role) is None for role in _ROLES):
        return []
    return [name for name in ForceLaw(settings, {}).formula.parameters if name not in _OF_THE_MOTION]
