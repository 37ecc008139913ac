"""Vectors inside arithmetic, and written with unit vectors."""

import pytest
from support import R, refused, run

STATE = "classify --position 7000,0,0km --velocity 0,8,1km/s"


def numbers(*words):
    done = run(list(words))
    assert done.status == 0, done.err
    return [float(each) for each in done.out.split()], done.err


@pytest.mark.parametrize(
    "text",
    [
        "7000i - 100j + 50k km",
        "7000i -100j +50k km",
        "7000i km-100j km+50k km",
        "50 k̂ + 7000 î − 100 ĵ km",
        "7000 km i - 1e5 m j + 50 km k",
        "(7x̂ - 0.1ŷ + 0.05ẑ)×10^3 km",
        "7000*i - 100*j + 50*k km",
        f"R i + {7e6 - R} m i - 100 km j + 50 km k",
        "[7000,0,0] km - [0,100,-50] km",
        "[7100,100,250] km - [100,200,200] km",
        "2*[3500, -sqrt(2500), 5^2] km",
        "(7000; -100) km + 50000k m",
        "cross([0,1,2], [1,0,0])*50 km + [7000,-200,100 km]",
    ],
)
def test_a_vector_flag(text):
    found, _ = numbers("classify", "--position", text, "--velocity", "8j km s-1", "--get", "position:km")
    assert found == pytest.approx([7000, -100, 50])


def test_on_results_and_in_a_number():
    found, _ = numbers(*STATE.split(), "--get", "norm(velocity - [3,4,1] km/s),dot(velocity, k̂)")
    assert found == pytest.approx([5000, 1000])
    assert numbers("circular", "--radius", "norm([6000, 8000] km)", "--get", "radius")[0] == [1e7]
    assert [run(f"{STATE} --check 'velocity={n}j + 1k km/s'").status for n in (8, 7)] == [0, 1]


def test_in_symbols():
    line = "classify --symbols --velocity 0,v,0 --get specific_angular_momentum --position"
    assert run(f"{line} 'a i - (b + d) k'").out == run(f"{line} 'a,0,-(b+d)'").out != ""


@pytest.mark.parametrize(
    ("text", "value", "warning"),
    [
        ("v - [100,200,300] m/s", [900, 1800, 2700], ""),
        ("[1,5] km/s - v", [0, 3000, -3000], ""),
        ("v + 2j km/s", [1000, 4000, 3000], ""),
        ("2*[1; 5]", [2, 10, 0], ""),
        ("2*(1,5)", [3], ""),
        ("[2*[3+4]]", [14], ""),
        ("2j", [2], ""),
        ("2*[1,5]", [3], "one number"),
        ("2*[100,200,300]", [200400600], "one number"),
        ("8j m", [8], "read as a unit"),
    ],
)
def test_in_a_worksheet_a_number_stays_one(text, value, warning):
    found, err = numbers("worksheet", "-c", "v = [1,2,3] km/s", "-c", f"x = {text}", "--get", "x")
    assert found == pytest.approx(value) and warning in err and bool(err) == bool(warning)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("7000i - 100j", "needs a unit"),
        ("7000i - 100 km", "mixes a vector with a number"),
        ("7,000i - 100j km", "unclear"),
        ("2*[7,000, 0] km", "unclear"),
        ("2*(1,524 + 3) km", "unclear"),
        ("2*[1,2,3,4] km", "two or three"),
        ("2*[[1,2],3] km", "as a component"),
        ("7000i + 100j ± 1 km", "each component"),
    ],
)
def test_refusals(text, words):
    refused(["classify", "--position", text, "--velocity", "0,8km/s"], "--position", words)


def test_a_name_that_was_never_set_is_no_unit_vector():
    assert "not a name" in run("worksheet -c 'x = 2' -c 'k*x'").err
