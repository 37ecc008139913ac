"""The sizes of a transfer's burns, and how they share a change of plane."""

from orbitcalc.physics import Array
from orbitcalc.physics.burns import cheapest_split
from orbitcalc.solver.rules import Law, Limit, Rule

Speeds = list[tuple[str, str]]  # the symbols of those before and after each burn


def burn_laws(speeds: Speeds, turning: bool, chosen: tuple[int, ...]) -> list[Rule]:
    """Return the laws of the burns' sizes. The shares of the `chosen` burns, by number, are as given."""
    rules: list[Rule] = []
    for number, (before, after) in enumerate(speeds, 1):
        size, turn = f"Delta_v_{number}", f"Delta_i_{number}"
        if turning:
            written = f"{size} = {law_of_cosines(before, after, turn)}"
            exact = {size: stable_law_of_cosines(before, after, turn)}
            rules.append(Law("A burn that turns as well", written, gives=size, stable_form=exact))
        else:
            rules.append(Law("A burn along the motion", f"{size} = abs({after} - {before})"))
    if not turning:
        return rules
    return rules + (_chosen_split(speeds, chosen) if chosen else _cheapest_split(speeds))


def law_of_cosines(before: str, after: str, angle: str) -> str:
    return f"sqrt({before}^2 + {after}^2 - 2*{before}*{after}*cos({angle}))"


def stable_law_of_cosines(before: str, after: str, angle: str) -> str:
    return f"sqrt(({after} - {before})^2 + 4*{before}*{after}*sin({angle}/2)^2)"


def _reading(speeds: Speeds, **others: str) -> dict[str, str]:
    """Return the symbols for which a function's parameters u1, v1, u2 and so on stand."""
    named = {
        f"{side}{n}": each for n, burn in enumerate(speeds, 1) for side, each in zip("uv", burn, strict=True)
    }
    return named | others


def _least_cost(turn: str, speeds: Speeds, angles: tuple[str, ...]) -> str:
    costs = (law_of_cosines(*burn, angle) for burn, angle in zip(speeds, angles, strict=True))
    return f"{turn} = argmin({' + '.join(costs)})"


def _split_of_two(u1: Array, v1: Array, u2: Array, v2: Array, Delta_i: Array) -> Array:
    return cheapest_split([(u1, v1), (u2, v2)], Delta_i)


def _split_of_three(
    u1: Array, v1: Array, u2: Array, v2: Array, u3: Array, v3: Array, Delta_i: Array
) -> Array:
    return cheapest_split([(u1, v1), (u2, v2), (u3, v3)], Delta_i)


def _cheapest_split(speeds: Speeds) -> list[Rule]:
    split = _split_of_two if len(speeds) == 2 else _split_of_three
    rules: list[Rule] = [Law("", "split", stable_form={"split": split}, arguments=_reading(speeds))]
    for number in range(1, len(speeds) + 1):
        turn = f"Delta_i_{number}"
        share = {turn: f"{'xyz'[number - 1]}(split)"}
        rest = "Delta_i" + "".join(f" - Delta_i_{n}" for n in range(1, min(number + 1, len(speeds))))
        if number == len(speeds):
            rules.append(Law("The rest of the turn", f"{turn} = {rest}", gives=turn, stable_form=share))
        else:
            # With three burns the first share is sought together with the second, for which psi stands.
            angles = (turn, rest) if number == len(speeds) - 1 else (turn, "psi", f"{rest} - psi")
            written = _least_cost(turn, speeds[number - 1 :], angles)
            rules.append(Law("The cheapest split", written, gives=turn, stable_form=share))
    return rules


def _chosen_split(speeds: Speeds, chosen: tuple[int, ...]) -> list[Rule]:
    """Return the laws of a split that is partly given.

    Two burns that are left share what is left in the cheapest way.
    """
    turns = {number: f"Delta_i_{number}" for number in range(1, len(speeds) + 1)}
    taken = " + ".join(turns[number] for number in chosen)
    named = " and ".join(f"{{{turns[number]}:named}}" for number in chosen)
    rules: list[Rule] = [
        *(Limit(f"{turns[n]} < 0", f"{{{turns[n]}:named}} must be zero or more.") for n in chosen),
        Law("The shares of the turn", f"Delta_i = {' + '.join(turns.values())}"),
    ]
    left = [number for number in turns if number not in chosen]
    if left:
        rules.append(
            Limit(f"{taken} - Delta_i > 0", f"{named} must not come to more than {{Delta_i:named}}.")
        )
    if len(left) == 2:
        turn, pair = turns[left[0]], [speeds[number - 1] for number in left]
        written = _least_cost(turn, pair, (turn, f"Delta_i - {taken} - {turn}"))
        exact = {
            turn: lambda u1, v1, u2, v2, Delta_i, taken: _split_of_two(u1, v1, u2, v2, Delta_i - taken)[0]
        }
        reading = _reading(pair, taken=taken)
        rules.append(Law("The cheapest split", written, gives=turn, stable_form=exact, arguments=reading))
    return rules


def hohmann_cost(speeds: Speeds, turning: bool) -> list[Rule]:
    """Return the laws of the cost of the direct route, beside a bi-elliptic one."""
    if not turning:
        costs = " + ".join(f"abs({after} - {before})" for before, after in speeds)
        return [Law("Hohmann's two burns", f"Delta_v_H = {costs}", gives="Delta_v_H")]
    angles = ("Delta_i_H", "(Delta_i - Delta_i_H)")
    written, exact = (
        " + ".join(size(*burn, angle) for burn, angle in zip(speeds, angles, strict=True))
        for size in (law_of_cosines, stable_law_of_cosines)
    )
    return [
        Law(
            "The cheapest split",
            _least_cost("Delta_i_H", speeds, angles),
            gives="Delta_i_H",
            stable_form={
                "Delta_i_H": lambda u1, v1, u2, v2, Delta_i: _split_of_two(u1, v1, u2, v2, Delta_i)[0]
            },
            arguments=_reading(speeds),
        ),
        Law(
            "Hohmann's two burns",
            f"Delta_v_H = {written}",
            gives="Delta_v_H",
            stable_form={"Delta_v_H": exact},
        ),
    ]
