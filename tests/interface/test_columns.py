"""How a user's columns are read: usual wordings, uncertainties, and what is said of each guess."""

from math import cos, hypot, pi, radians, sqrt

import pytest
from support import AU, DAY, MU, MU_SUN, G, R, refused, results, run

from interface.table_support import period, periods

MOON_MASS = 4 * pi**2 * 1.07e9**3 / (G * (7.16 * DAY) ** 2)


def number(outcome, title, row=0):
    assert outcome.status == 0, outcome.err
    return float(outcome.rows[row][title])


@pytest.mark.parametrize("command", ["circular", "binary-mass"])
@pytest.mark.parametrize(
    "header",
    [
        "Semimajor Axis (km),Orbital Period (days)",
        "Orbital Radius (km),Sidereal period [d]",
        "Mean distance from the planet (km),Period of revolution (d)",
        "a_km,period_days",
        "semiMajorAxis_km,OrbitalPeriod (d)",
        "Radius of orbit in km,Period / d",
    ],
)
def test_usual_wordings_are_read_and_reported_once(command, header, table):
    outcome = run(
        f"{command} {table(f'Moon,{header}' + 2 * (chr(10) + 'Outer,1070000,7.16'))} --get total_mass"
    )
    assert number(outcome, "total_mass [kg]") == pytest.approx(MOON_MASS, rel=1e-12)
    assert outcome.err.count("\n") == 1 and "as period" in outcome.err


def test_a_wording_stays_whole_in_aligned_columns(table):
    source = table("Moon   Orbital radius (km)   Orbital period (days)\nOuter  1070000               7.16\n")
    assert number(run(f"circular {source} --get total_mass"), "total_mass [kg]") == pytest.approx(MOON_MASS)


def test_wordings_of_the_apsides_with_decimal_commas(table):
    source = table("Name;Perigee height (km);apogee_altitude_km\nx;400,5;1599,5\n")
    assert periods(run(f"ellipse {source} --get period")) == [period(R / 1e3 + 1000)]


@pytest.mark.parametrize(
    "title", ["Rotation Period (h)", "Mean Radius (km)", "Synodic period (d)", "Escape Velocity (km/s)"]
)
def test_a_wording_of_something_else_is_not_read(title, table):
    outcome = run(f"circular {table(f'a [km],{title}' + chr(10) + '9000,5')} --get period")
    assert periods(outcome) == [period(9000)]
    assert f'"{title}" is not used, while the Earth is assumed' in outcome.err


def test_an_ambiguous_wording_is_not_read(table):
    refused("transfer --from-radius 7000km " + table("name,Orbital Period (h)\nx,12\n"), "no column")
    refused("classify " + table("name,Distance from Sun (au)\nx,1\n"), "no column")


def test_a_wording_never_fails_a_row_that_solves_without_it(table):
    source = table("radius [km],Orbital period (min)\n7000,50\n7000,soon\n")
    outcome = run(f"circular --body earth {source} --get period")
    assert (outcome.status, periods(outcome)) == (0, [period(7000)] * 2)
    assert outcome.err.count("only passed through") == 2


@pytest.mark.parametrize(("title", "cell"), [("Lap (days)", "7"), ("lap", "7 d"), ("lap_days", "7")])
def test_an_unused_measurement_is_named_only_while_something_is_assumed(title, cell, table):
    source = table(f"radius [km],{title},crew\n9000,{cell},3\n8000,{cell},3\n")
    assert run(f"circular {source}").err.count(f'column "{title}" is not used') == 1
    assert run(f"circular {source} --body earth").err == ""


@pytest.mark.parametrize("wanted", ["mass1", "total_mass,period", "mu", "body_radius", "2*mass1"])
def test_asking_for_an_assumed_constant(wanted):
    assert "the Earth is assumed" in run(f"circular -r 9000km --get {wanted}").err
    assert run(f"circular -r 9000km --body mars --get {wanted}").err == ""


def test_a_weighed_body_is_not_called_assumed():
    assert run("circular -r 9000km --period 3h --get mass1").err == ""
    assert run("circular -r 9000km --get period").err == ""
    assert "CODATA" in run("circular -r 9000km --get gravitational_constant").err


@pytest.mark.parametrize(
    ("flags", "content"),
    [
        ("", "name,a [km],e,om,w\nx,9000,0.01,10,20\n"),
        ("", "name,a,e,i,om,w,ma\nx,9000 km,0.01,5,10,20,30\n"),
        ("--si", "full_name,a,e\nx,9e6,0.01\n"),
        ("--si", "full_name,a,e,i,om,w\n1 Ceres,9e6,0.01,5,10,20\n"),
        ("--si", "norad_cat_id,semi_major_axis,eccentricity\n1,9e6,0.01\n"),
        ("", "full_name,moid,a [km],e\nx,1,9000,0.01\n"),
    ],
)
def test_a_users_file_is_no_catalogue(flags, content, table):
    outcome = run(f"ellipse {flags} {table(content)} --get period")
    assert (periods(outcome), outcome.err) == ([period(9000)], "")


def test_a_bare_size_is_in_au_only_beside_real_designations(table):
    refused("ellipse " + table("full_name,a,e\nmy satellite,9000,0.01\n"), "needs a unit")
    outcome = run("ellipse --get period " + table("full_name,a,e\n  1 Ceres (A801 AA),2.77,0.08\n"))
    assert periods(outcome) == [pytest.approx(2 * pi * sqrt((2.77 * AU) ** 3 / MU_SUN))]


OMM = (
    "OBJECT_NAME,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY\n"
    "X,15.1,0,97.5,120,90,270\n"
)


def test_the_users_choices_go_before_a_catalogues(table):
    source = table("full_name,q,e,body\nx,1,0,\ny,0.001,0,earth\n")
    rows = run(f"ellipse {source} --get mu").rows
    assert [float(row["mu [m3/s2]"]) for row in rows] == pytest.approx([MU_SUN, MU])
    assert number(
        run(f"classify {table(OMM)} -i 30 --get inclination"), "inclination [deg]"
    ) == pytest.approx(30)
    assert periods(run(f"classify {table(OMM)} --si --get period")) == [pytest.approx(DAY / 15.1)]


@pytest.mark.parametrize("command", ["ellipse", "circular"])
@pytest.mark.parametrize("flags", ["", "--get node_rate"])
def test_a_satellite_keeps_its_inclination(command, flags, table):
    n = 15.1 * 2 * pi / DAY
    rate = -1.5 * n * 1.08263e-3 * (R / (MU / n**2) ** (1 / 3)) ** 2 * cos(radians(97.5))
    assert number(run(f"{command} {table(OMM)} {flags}"), "node_rate [rad/s]") == pytest.approx(rate)


def test_the_inclinations_results_follow_the_others(table):
    without = "OBJECT_NAME,MEAN_MOTION,ECCENTRICITY,x,y,z,MEAN_ANOMALY\nX,15.1,0,1,2,3,270\n"
    fewer, more = (list(run(f"ellipse {table(each)}").rows[0])[7:-1] for each in (without, OMM))
    assert fewer.pop() == "circumference [m]"  # which follows all the released columns
    assert more[: len(fewer)] == fewer and len(more) > len(fewer)


def test_a_catalogue_with_no_anomaly_keeps_its_inclination(table):
    text = OMM.replace(",MEAN_ANOMALY", "").replace(",270", "")
    assert run(f"ellipse {table(text)}").rows[0]["node_rate [rad/s]"]


@pytest.mark.parametrize("flags", ["", "--get max_altitude"])
@pytest.mark.parametrize(
    ("title", "cell", "flag"),
    [
        ("ground_range [km]", "15000", "--ground-range 15000km"),
        ("flight_time [min]", "100", "--flight-time 100min"),
        ("eccentricity", "0.5", "-e 0.5"),
    ],
)
def test_a_column_displaces_a_default_as_its_flag_does(title, cell, flag, flags, table):
    outcome = run(f"launch {flags} " + table(f"speed [km/s],{title}\n8.5,{cell}\n8.5,\n"))
    for row, line in enumerate((flag, "")):
        expected = results(f"launch --speed 8.5km/s {line}")["max_altitude"]
        assert number(outcome, "max_altitude [m]", row) == pytest.approx(expected)


def test_a_planets_own_orbit_displaces_no_default(table):
    outcome = run("launch --speed 8.5km/s --get elevation " + table("body,eccentricity\nearth,0.5\n"))
    assert number(outcome, "flight_path_angle [deg]") == 0


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("thrust,isp", "450,320"),
        ("isp [s],wet_mass [kg],dry_mass [kg]", "320,1000,800"),
        ("dry_mass [kg]", "-1"),
        ("isp [s]", "high"),
        ("propellant_mass [km]", "12.5"),
    ],
)
def test_a_rocket_that_fails_a_transfer_is_passed_through(titles, cells, table):
    plain = run("transfer " + table("from_altitude [km],to_altitude [km]\n300,36000\n"))
    outcome = run("transfer " + table(f"from_altitude [km],to_altitude [km],{titles}\n300,36000,{cells}\n"))
    assert outcome.status == 0 and "only passed through" in outcome.err
    assert outcome.out.replace(f",{titles}", "", 1).replace(f",{cells}", "", 1) == plain.out


def test_a_rocket_is_used_in_the_rows_that_it_fits(table):
    source = table("from_radius [km],to_radius [km],isp [s]\n7000,42000,300\n7000,42000,-1\n7000,,high\n")
    rows = run(f"transfer {source} --get exhaust_speed").rows
    assert float(rows[0]["exhaust_speed [m/s]"]) == pytest.approx(300 * 9.80665)
    assert (rows[1]["exhaust_speed [m/s]"], rows[1]["error"]) == ("", "") and "high" in rows[2]["error"]


@pytest.mark.parametrize(
    ("titles", "cells", "flags"),
    [
        ("period_uncertainty [d],radius_uncertainty [km]", "0.02,4000", ""),
        ("period_err,Radius Error", "0.02,-4000", ""),
        ("T_err [min],r_error [%]", "28.8,1", ""),
        ("period_err,radius_err", "28.8 min,1%", ""),
        ("dP,dr", "28.8,4000", "--column period_uncertainty=dP:min --column radius_err=dr"),
    ],
)
def test_columns_of_uncertainties(titles, cells, flags, table):
    source = table(f"period [d],radius [km],{titles}\n2,400000,{cells}\n2,400000,,\n")
    outcome = run(f"circular {source} {flags} --get total_mass,speed")
    relative = number(outcome, "total_mass_uncertainty [kg]") / number(outcome, "total_mass [kg]")
    assert relative == pytest.approx(hypot(2 * 0.01, 3 * 0.01), rel=1e-3)
    assert float(outcome.rows[1]["total_mass_uncertainty [kg]"] or 0) == 0
    assert list(outcome.rows[0])[4:6] == ["total_mass [kg]", "speed [m/s]"]


def test_a_bad_uncertainty_fails_its_row_only_if_it_is_mapped(table):
    source = table("radius [km],radius_err\n9000,large\n")
    outcome = run(f"circular {source} --get period")
    assert periods(outcome) == [period(9000)] and "cannot be read" in outcome.err
    assert run(f"circular {source} --column radius_err=radius_err").status == 3
    refused(f"circular {source} --column speed_err=radius_err", "speed")
    refused(f"circular {source} --column radius_err=radius_err:kg", "a mass")


@pytest.mark.parametrize(
    ("content", "word"),
    [
        ("pl_name,pl_orbper,band\nb,3.5,V (Johnson)\nc,,V (Johnson)\n", "Exoplanet Archive"),
        ("who,far,band\nb,3.5,V (mag)\nc,,K (mag)\n", '"who"'),
        ("who,far,what\nb,3.5,radius (km)\n", '"who"'),
        ("Who,Kind,Far\nSun,body,unknown\nCeres,rock,2.7\n", '"Kind"'),
        ("who  far  what\nb    3.5  period\nc    4.0  period\n", "no column"),
        ("b,3.5,V (Johnson)\nc,4.0,K (2MASS)\n", "no header"),
        ("b,3.5,period\nc,4.0,period\n", "no header"),
    ],
)
def test_a_row_that_holds_a_name_is_no_header(content, word, table):
    refused(f"circular {table(content)}", word)


@pytest.mark.parametrize("cell", ["3", "GPS"])
def test_a_users_error_column_is_kept_apart(cell, table):
    (row,) = run("circular --get period " + table(f"radius [km],error\n9000,{cell}\n")).rows
    assert (row["input_error"], row["error"]) == (cell, "")


@pytest.mark.parametrize("form", ["csv", "json"])
@pytest.mark.parametrize("solution", [1, 2])
def test_the_chosen_solution_reads_back(form, solution, table):
    line = (
        "lambert --from-position 7000,0,0km --to-position 0,9000,100km --flight-time 6h --revolutions 1 "
        f"--solution {solution}"
    )
    written = run(f"{line} --format {form}").out
    for _ in range(2):
        outcome = run(f"lambert {table(written)} --get eccentricity")
        assert number(outcome, "eccentricity") == pytest.approx(results(line)["eccentricity"])
        written = run(f"lambert {table(written)} --format {form}").out
