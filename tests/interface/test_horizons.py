"""The figures are those of JPL Horizons for Ceres on 2022 June 10, from the Sun."""

import json

import pytest
from support import AU, DAY, MU, MU_SUN, G, refused, run

STATE = {
    "X": -8.354726583796999e-01, "Y": 2.455132459520164e00, "Z": 2.314862198331841e-01,
    "VX": -1.000026022185188e-02, "VY": -4.171663864644086e-03, "VZ": 1.710462301123233e-03,
}  # fmt: skip
ELEMENTS = {
    "EC": 7.857509431507990e-02, "QR": 2.549012173144731, "IN": 1.058712597794349e01,
    "OM": 8.026775296710701e01, "W": 7.356968535036279e01, "TA": 315.3704983697174,
}  # fmt: skip
DATE = "A.D. 2022-Jun-10 00:00:00.0000"


def horizons(folder, values, form, centre="Sun (10)", units="AU-D", more="", target="1 Ceres"):
    triples = [list(values.items())[start : start + 3] for start in (0, 3)]
    if form == "csv":
        names = f"JDTDB, Calendar Date (TDB), {', '.join(values)},"
        record = f"2459740.5, {DATE}, {', '.join(f'{x:.15E}' for x in values.values())},"
    else:
        names = "\n".join(["JDTDB", *("   ".join(["", *dict(triple)]) for triple in triples)])
        label = "{:2}=" if form == "labelled" else ""
        lines = (" ".join(f"{label.format(name)}{x: .15E}" for name, x in triple) for triple in triples)
        record = "\n ".join([f"2459740.5 = {DATE} TDB [del_T=     69.184 s]", *lines])
    rule = "*" * 40
    head = (
        f"Target body name: {target}   {{source: DE441}}\n"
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


# The Moon from the Earth on 1970 January 1.
MOON = {
    "X": -2.569375247394804e-03, "Y": -4.213431302421834e-04, "Z": -2.967254243277378e-04,
    "VX": 1.472463725123366e-04, "VY": -4.920356988519656e-04, "VZ": -2.615140148195118e-04,
}  # fmt: skip
MU_MOON = 4902.80011845755e9


def first(line):
    outcome = run(f"{line} --json")
    assert outcome.status == 0, outcome.err
    return {name: entry["value"] for name, entry in json.loads(outcome.out)[0]["results"].items()}


def moon(folder, values=MOON, centre="Earth (399)", target="Moon (301)", **more):
    return horizons(folder, values, "labelled", centre, target=target, **more)


@pytest.mark.parametrize("flags", ["", "--body earth", "--mass1 earth", f"--mu {MU + MU_MOON}m3/s2"])
def test_the_moons_mass_counts_once(flags, tmp_path):
    assert first(f"{moon(tmp_path)} {flags}")["eccentricity"] == pytest.approx(0.0698386394642556, rel=1e-9)


def test_a_typed_mass_replaces_the_targets(tmp_path):
    assert first(f"{moon(tmp_path)} --mass2 1kg")["mu"] == pytest.approx(MU, rel=1e-14)


@pytest.mark.parametrize(
    ("target", "gm"),
    [
        ("Earth (399)", MU),
        ("Earth-Moon Barycenter (3)", MU + MU_MOON),
        ("Venus Barycenter (299)", 324858.592e9),
        ("Hyperion (607)", 0.37e9),
        ("1 Ceres (A801 AA)", 0),
        ("52 Europa (A858 CA)", 0),
        ("Juno (spacecraft) (-61)", 0),
    ],
)
def test_which_targets_have_a_mass(target, gm, tmp_path):
    found = first(horizons(tmp_path, STATE, "csv", target=target, more="  GM (km^3/s^2) = 0.37 +- 0.01\n"))
    assert found.get("mass2", 0) * G == pytest.approx(gm, rel=1e-14)
    assert found["mu"] == pytest.approx(MU_SUN + gm, rel=1e-14)


@pytest.mark.parametrize("line", ["Keplerian GM    : 2.9591309705E-04 au", "System GM : 2.9591309705E-04 AU"])
def test_a_stated_gm_already_counts_the_target(line, tmp_path):
    found = first(horizons(tmp_path, ELEMENTS, "csv", target="Earth (399)", more=f"{line}^3/d^2\n"))
    assert found["mu"] == pytest.approx(2.9591309705e-04 * AU**3 / DAY**2, rel=1e-14)
    assert found["mass2"] * G == pytest.approx(MU, rel=1e-14)


def test_the_moon_about_its_barycentre_has_the_same_shape_and_period(tmp_path):
    relative = first(moon(tmp_path))
    scaled = {name: x * MU / (MU + MU_MOON) for name, x in MOON.items()}
    line = moon(tmp_path, scaled, "Earth-Moon Barycenter (3)")
    for name in ("eccentricity", "period"):
        assert first(line)[name] == pytest.approx(relative[name], rel=1e-12)
    assert "about that point" in run(line).err
    assert "does not orbit" in run(moon(tmp_path, target="Earth-Moon Barycenter (3)")).err


@pytest.mark.parametrize("command", ["classify", "propagate"])
def test_the_columns_of_the_targets_mass_come_last(command, tmp_path):
    massless, massive = (
        list(run(moon(tmp_path, target=target).replace("classify", command, 1)).rows[0])
        for target in ("Probe (-5)", "Moon (301)")
    )
    assert massive[: len(massless)] == [*massless[:-1], "mass2 [kg]"]
    assert massive[-1] == "error"


@pytest.mark.parametrize("flags", ["", "--body earth"])
@pytest.mark.parametrize(("values", "more"), [(STATE, ""), (ELEMENTS, "Keplerian GM : 8.89E-10 au^3/d^2\n")])
def test_the_wrong_centre_needs_a_new_export(values, more, flags, tmp_path):
    line = horizons(tmp_path, values, "csv", "Earth (399)", more=more)
    said = run(f"{line} {flags}").err
    assert "export the table again about the Sun" in said and "--body" not in said
    refused(f"{line} --body sun", "--body", "Earth", "export")


@pytest.mark.parametrize("flags", ["", "--body sun", "--mass1 sun"])
def test_a_barycentre_can_change_the_conic(flags, tmp_path):
    line = horizons(tmp_path, STATE, "csv", "Solar System Barycenter (0)")
    assert "become a hyperbola" in run(f"{line} {flags}").err


def test_the_date_stands_alone(tmp_path):
    assert run(moon(tmp_path)).rows[0]["Calendar Date"] == f"{DATE} TDB"


@pytest.mark.parametrize("indent", [None, 2])
def test_the_apis_json(indent, tmp_path):
    line, path = moon(tmp_path), tmp_path / "horizons.txt"
    plain, signature = run(line), {"source": "NASA/JPL Horizons API", "version": "1.2"}
    reply = json.dumps({"signature": signature, "result": path.read_text()}, indent=indent)
    path.write_text(reply)
    assert run(line) == plain
    path.write_text(reply[:-40])
    refused(line, "JSON", "again")
    path.write_text(json.dumps({"signature": signature, "error": "No such object"}, indent=indent))
    refused(line, "no table")


@pytest.mark.parametrize("form", ["csv", "labelled"])
def test_a_resaved_table(form, tmp_path):
    line, path = horizons(tmp_path, STATE, form), tmp_path / "horizons.txt"
    text = path.read_text()
    path.write_text(text.lower())
    assert float(run(line).rows[0]["eccentricity"]) == pytest.approx(ELEMENTS["EC"], rel=1e-11)
    path.write_text(text.replace("\n", ",,\n"))
    refused(line, "spreadsheet")
