"""Among the results, `mass` is the one mass that was solved for."""

import math

import pytest

from tests.support import AU, DAY, MSUN, YEAR, G, record, refused, results, run

IO = "circular --radius 421700km --period 1.769d"
JUPITER = 4 * math.pi**2 * 421700e3**3 / (1.769 * DAY) ** 2 / G


@pytest.mark.parametrize(
    ("line", "name", "mass"),
    [
        (IO, "mass1", JUPITER),
        (f"{IO} --mass2 1e26kg", "mass1", JUPITER - 1e26),
        ("gravity --surface-gravity 2m/s2 --body-radius 1000km --mass2 70kg", "mass1", 2e12 / G),
        ("gravity --force 1N --mass1 1e10kg -r 2m", "mass2", 4e-10 / G),
        ("gravity --body earth --weight 98N --altitude 0 -G 6.67e-11", "mass2", 98 / 9.798285),
        ("binary-mass --separation 1au --period 1yr", "total_mass", 4 * math.pi**2 * AU**3 / YEAR**2 / G),
        ("binary-mass -a 1au -T 1yr --mass1 1e30kg", "mass2", 4 * math.pi**2 * AU**3 / YEAR**2 / G - 1e30),
        ("burn --isp 300s --wet-mass 9kg --dry-mass 4kg", "propellant_mass", 5),
    ],
)
def test_mass_is_the_one_that_was_solved_for(line, name, mass):
    assert results(f"{line} --get mass") == {name: pytest.approx(mass, rel=1e-6)}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("binary-mass -a 1au -T 1yr --mass-ratio 0.5", ["more than one", "mass1 or mass2"]),
        ("burn --isp 300s --wet-mass 9kg --delta-v 1km/s", ["dry_mass or propellant_mass"]),
        ("circular --altitude 400km", ["no body's mass", "mass1"]),
        ("gravity --body mars -G 6.67e-11", ["no body's mass", "mass1"]),
        ("reduce --mass1 1kg --mass2 2kg", ["total_mass", "reduced_mass"]),
        ("circular --radius -1km --period 1d", ["--radius must be above zero"]),
    ],
)
def test_otherwise_the_choices_are_listed(line, words):
    refused(f"{line} --get mass", *words)


def test_it_takes_units_arithmetic_and_checks():
    out = run(f"{IO} --get mass:Msun,2*mass --get 'Mass in kg' --get 'mass/1 solar mass'").out
    assert list(map(float, out.split())) == pytest.approx(
        [JUPITER / MSUN, 2 * JUPITER, JUPITER, JUPITER / MSUN]
    )
    assert record(f"{IO} --unit mass=Msun")["results"]["mass1"]["unit"] == "Msun"
    assert run(f"{IO} --check mass=jupiter.mass --check mass=1.9e27kg").status == 0
    assert run(f"{IO} --check mass=2.9e27kg").status == 1


def test_longer_names_keep_their_meanings():
    found = results(f"{IO} --mass2 1e26kg --get 'total mass,mass-ratio,mass 2,reduced-mass,mass-1'")
    assert list(found) == ["total_mass", "mass_ratio", "mass2", "reduced_mass", "mass1"]


def test_it_works_in_ranges_files_and_worksheets(tmp_path):
    line = "gravity --mass1 1e10kg -r 2m --get mass"
    masses = pytest.approx([4e-10 / G, 8e-10 / G])
    assert list(map(float, run(f"{line} --force 1N..2N:2").out.split())) == masses
    path = tmp_path / "forces.csv"
    path.write_text("force [N]\n1\n2\n")
    assert [float(row["mass2 [kg]"]) for row in run(f"{line} --input {path}").rows] == masses
    sheet = [
        "worksheet",
        "-c",
        f"a = {line} --force 1N",
        "-c",
        f"io = {IO}",
        "--get",
        "a",
        "--get",
        "io.mass",
    ]
    assert list(map(float, run(sheet).out.split())) == pytest.approx([4e-10 / G, JUPITER])
