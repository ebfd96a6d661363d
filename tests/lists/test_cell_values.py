"""Values in two units, and columns that the header does not reach."""

from fractions import Fraction

import pytest

from pinwheel_catalog import InputError
from pinwheel_catalog.inputs.units import parse_length, parse_size, parse_weight
from tests.lists.lists import carton, read

INCH, OUNCE = Fraction("25.4"), Fraction("0.45359237") / 16


@pytest.mark.parametrize(
    ("text", "inches"),
    [
        ("1'4\"", 16),
        ("1′ 4″", 16),
        ("1'-4 1/2\"", 16.5),
        ("1' 1/2\"", 12.5),
        ("1'4''", 16),
        ("2 ft. 10.5 in.", 34.5),
        ("2'", 24),
    ],
)
def test_feet_and_inches(text, inches):
    assert parse_length(text, "side") == Fraction(inches) * INCH


@pytest.mark.parametrize("text", ["12 lb 8 oz", "12lbs, 8oz", "12 LB 8 OZ", "12 pounds 8 ounces"])
def test_pounds_and_ounces(text):
    assert carton(read(f'L,W,Weight\n380,290,"{text}"')).weight == 200 * OUNCE
    assert carton(read(f'Size\n"16 x 12 x 10 in - {text}"')).weight == 200 * OUNCE


def test_a_size_in_feet_and_inches():
    assert parse_size("1'4\"x1'x10\"")[:3] == (16 * INCH, 12 * INCH, 10 * INCH)


@pytest.mark.parametrize("text", ["12 lb 20 oz", "8 oz 12 lb", "12 kg 8 oz", "1.5 lb 8 oz"])
def test_units_that_do_not_go_together_are_refused(text):
    with pytest.raises(InputError):
        parse_weight(text, "weight")


@pytest.mark.parametrize("title", ["Remarks,spring range", "Size list,2026,spring"])
def test_a_column_beyond_a_short_title_can_be_named(title):
    skus = read(f"{title}\n1,cup,red,40x30x25cm,x", mapping={"size": "4"})
    assert carton(skus).box[:3] == (400, 300, 250)
