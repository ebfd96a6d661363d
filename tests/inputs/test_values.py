from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError
from pinwheel_catalog.geometry.pinwheels.notation import parse_notation
from pinwheel_catalog.inputs import numbers, units
from pinwheel_catalog.inputs.pallets import parse_pallet
from pinwheel_catalog.lists.headings.reader import read_heading
from tests.effort import examples

INCH = Fraction("25.4")


@pytest.mark.parametrize("text", ["3.5", "3,5", "7/2", "7:2", "2:7", " 7 / 2 ", "3 1/2", 3.5])
def test_ratios(text):
    assert numbers.parse_beta(text) == Fraction(7, 2)


@pytest.mark.parametrize("text", ["5%", "0.05", "0,05", "5 %", 0.05])
def test_shares(text):
    assert numbers.parse_share(text, "tolerance") == Fraction(1, 20)


def test_a_bare_five_is_refused_with_a_hint():
    with pytest.raises(InputError, match=r"5% or 0\.05"):
        numbers.parse_share("5", "tolerance")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("400x300", (400, 300, None, "mm")),
        ("300 × 400 X 250", (400, 300, 250, "mm")),
        ("400*300", (400, 300, None, "mm")),
        ("40x30,5cm", (400, 305, None, "cm")),
        ("0.4m x 30cm", (400, 300, None, "m")),
        ('16"x12"', (16 * INCH, 12 * INCH, None, "in")),
        ("15 3/4x12in", (Fraction(63, 4) * INCH, 12 * INCH, None, "in")),
        ("15¾ x 12 inches", (Fraction(63, 4) * INCH, 12 * INCH, None, "in")),
        ("４００x３００", (400, 300, None, "mm")),
        ((400.1, 300), (Fraction("400.1"), 300, None, "mm")),
    ],
)
def test_sizes(text, expected):
    assert units.parse_size(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "400",
        "400x",
        "0x300",
        "-4x3",
        "0.09x3",
        "101x1m",
        "4x3kg",
        "nanxinf",
        "1,100x300",
        "1x" + "1" * 200,
    ],
)
def test_bad_sizes(text):
    with pytest.raises(InputError):
        units.parse_size(text)


@pytest.mark.parametrize(
    ("text", "kg"),
    [("12", 12), ("12kg", 12), ("500g", Fraction(1, 2)), ("26lb", Fraction("11.79340162"))],
)
def test_weights(text, kg):
    assert units.parse_weight(text, "weight") == kg


@pytest.mark.parametrize("name", ["gma", "US", "48x40in", "40 x 48 in"])
def test_pallets_by_name_or_size(name):
    assert parse_pallet(name).deck == (48 * INCH, 40 * INCH)


def test_an_unknown_pallet_gets_the_nearest_names():
    with pytest.raises(InputError, match=r"nearest names are .*P1208"):
        parse_pallet("P1280")


PIECES = [
    *"0123456789",
    *"xX×*,.-–/:%@ e\"'½²٣\n\x00",
    "mm",
    "in",
    "kg",
    "->",
    "inf",
    "1e99",
    "000",
]
PARSERS = {
    "size": (units.parse_size, lambda size: size.length >= size.width > 0),
    "length": (lambda text: units.parse_length(text, "side"), lambda mm: 0 < mm <= 100_000),
    "weight": (lambda text: units.parse_weight(text, "weight"), lambda kg: kg > 0),
    "ratio": (numbers.parse_beta, lambda beta: beta >= 1),
    "share": (lambda text: numbers.parse_share(text, "share"), lambda share: 0 <= share <= 1),
    "counts": (numbers.parse_count_range, lambda ends: ends[0] <= ends[1]),
    "seconds": (numbers.parse_seconds, lambda seconds: seconds >= 0),
    "pallet": (parse_pallet, lambda pallet: pallet.length >= pallet.width > 0),
    "notation": (parse_notation, lambda pattern: 4 <= pattern.boxes <= 10_000),
    "heading": (read_heading, lambda heading: heading.height_at in (0, 1, 2)),
}


@pytest.mark.parametrize("name", PARSERS)
@settings(max_examples=examples(100, 300))
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_gives_a_sound_value_or_our_own_error(name, text):
    parse, is_sound = PARSERS[name]
    with suppress(InputError):
        assert is_sound(parse(text))


@given(st.integers(1, 9999), st.integers(1, 9999), st.sampled_from(["mm", "cm", "in"]))
def test_sizes_read_back_exactly(one, other, unit):
    size = units.parse_size(f"{one / 10}x{other / 10}{unit}")
    tenth = {"mm": Fraction(1, 10), "cm": 1, "in": INCH / 10}[unit]
    assert size.base == (max(one, other) * tenth, min(one, other) * tenth)
