"""The figures are those of JPL Horizons for Ceres on 2022 June 10, from the Sun."""

import pytest
from support import AU, DAY, refused, run

STATE = {
    "X": -8.354726583796999e-01, "Y": 2.455132459520164e00, "Z": 2.314862198331841e-01,
    "VX": -1.000026022185188e-02, "VY": -4.171663864644086e-03, "VZ": 1.710462301123233e-03,
}  # fmt: skip
ELEMENTS = {
    "EC": 7.857509431507990e-02, "QR": 2.549012173144731, "IN": 1.058712597794349e01,
    "OM": 8.026775296710701e01, "W": 7.356968535036279e01, "TA": 315.3704983697174,
}  # fmt: skip
DATE = "A.D. 2022-Jun-10 00:00:00.0000"


def horizons(folder, values, form, centre="Sun (10)", units="AU-D", more=""):
    triples = [list(values.items())[start : start + 3] for start in (0, 3)]
    if form == "csv":
        names = f"JDTDB, Calendar Date (TDB), {', '.join(values)},"
        record = f"2459740.5, {DATE}, {', '.join(f'{x:.15E}' for x in values.values())},"
    else:
        names = "\n".join(["JDTDB", *("   ".join(["", *dict(triple)]) for triple in triples)])
        label = "{:2}=" if form == "labelled" else ""
        lines = (" ".join(f"{label.format(name)}{x: .15E}" for name, x in triple) for triple in triples)
        record = "\n ".join([f"2459740.5 = {DATE} TDB", *lines])
    rule = "*" * 40
    head = (
        f"Center body name: {centre}   {{source: DE441}}\nOutput units    : {units}\n{more}  X= 1.0  GM= 62.6"
    )
    path = folder / "horizons.txt"
    path.write_text("\n".join([rule, head, rule, names, rule, "$$SOE", record, record, "$$EOE", rule]))
    return f"classify --input '{path}'"


@pytest.mark.parametrize("form", ["csv", "labelled", "unlabelled"])
@pytest.mark.parametrize(("units", "length", "speed"), [("AU-D", 1, 1), ("KM-S", AU / 1e3, AU / 1e3 / DAY)])
def test_vectors_give_horizons_own_elements(form, units, length, speed, tmp_path):
    state = {name: x * (speed if name[0] == "V" else length) for name, x in STATE.items()}
    wanted = "e,periapsis:au,inclination,ascending_node,argument_of_periapsis,true_anomaly"
    _, second = run(f"{horizons(tmp_path, state, form, units=units)} --get {wanted}").rows
    assert list(map(float, list(second.values())[-7:-1])) == pytest.approx(list(ELEMENTS.values()), rel=1e-11)


@pytest.mark.parametrize("form", ["csv", "labelled", "unlabelled"])
def test_elements_give_horizons_own_vectors(form, tmp_path):
    line = horizons(
        tmp_path, ELEMENTS, form, "Nowhere (1)", more="Keplerian GM : 2.9591220828411951E-04 au^3/d^2\n"
    )
    first, _ = run(f"{line} --get position:au,velocity:au/d").rows
    assert list(map(float, list(first.values())[-7:-1])) == pytest.approx(list(STATE.values()), rel=1e-11)


def test_the_centre(tmp_path):
    assert "barycent" in run(horizons(tmp_path, STATE, "csv", "Solar System Barycenter (0)")).err
    unknown = horizons(tmp_path, STATE, "csv", "Nowhere (1)")
    refused(unknown, "Nowhere", "--mu")
    assert run(f"{unknown} --body sun").status == 0


def test_an_observer_table_is_refused(tmp_path):
    refused(horizons(tmp_path, dict.fromkeys("abcdef", 1.0), "csv"), "vector", "elements")
