from fractions import Fraction

import pytest

from pinwheel_catalog import InputError, solve, stack
from pinwheel_catalog.inputs.pallets import parse_pallet
from pinwheel_catalog.inputs.units import parse_size


@pytest.mark.parametrize(
    "text",
    [
        "L400 W300 H250",
        "H250 x L400 x W300",
        "25cm H, 30cm W, 40cm L",
        "250Hx300Wx400L mm",
        "L: 40 W: 30 H: 25 cm",
        "B300 T400 H250",
        "400L x 250D x 300W",
        "250 (H) x 400 x 300",
    ],
)
def test_labelled_sides_in_any_order(text):
    assert parse_size(text)[:3] == (400, 300, 250)


def test_labelled_inches():
    assert parse_size('13.5"H x 20"L x 15 1/2"W') == (
        508,
        Fraction("393.7"),
        Fraction("342.9"),
        "in",
    )


@pytest.mark.parametrize("text", ["L400 H250", "H1 H2 L3", "L400 W300 W250", "L400 W-300 H250"])
def test_labels_that_leave_a_doubt_are_refused(text):
    with pytest.raises(InputError):
        parse_size(text)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("Euro pallet", "P1208"),
        ("Europalette", "P1208"),
        ("palet europeo", "P1208"),
        ("half pallet", "P0806"),
        ("EPAL 3", "EPAL3"),
        ("GMA pallet", "GMA"),
    ],
)
def test_spoken_names(name, code):
    assert parse_pallet(name).code == code


def test_a_pallets_third_number():
    deck, limit = (stack("400x300x250", f"120x80x{third}cm") for third in (15, 110))
    assert (deck.pallet_height, deck.max_height, limit.pallet_height, limit.max_height) == (
        150,
        1800,
        None,
        1100,
    )
    assert "read as the deck's height" in deck.notes[0]
    assert stack("400x300x250", "120x80x110cm", max_height=600).layers == 2


def test_the_presets_keep_loads_within_their_ratings():
    assert stack("400x300x250", "HALF", weight=40).weight == 480
    assert stack("380x380x450", "CP3").height == 138 + 3 * 450


def test_bare_numbers_in_the_wrong_unit_are_warned_of_and_the_cure_works(cli):
    line = "stack --box 16x12x10 --pallet 48x40 --weight 25"
    assert all(
        words in cli(line).err for words in ("not plausible", "add --unit in", "denser than steel")
    )
    assert "add --weight-unit lb" in cli(f"{line} --unit in").err
    outcome = cli(f"{line} --unit in --weight-unit lb --pallet-height 0 --format json")
    assert (outcome.json["boxes"], outcome.json["max_height"], outcome.json["warnings"]) == (
        70,
        1800,
        [],
    )


def test_a_bare_height_beside_an_inch_box_is_mm_and_the_error_offers_inches(cli):
    line = "stack --box 16x12x10in --pallet GMA"
    assert cli(f"{line} --max-height 60").refuses(2, "read as 60 mm", "--max-height 60in")
    assert cli(f"{line} --max-height 60in").code == 0


@pytest.mark.parametrize("command", ["query", "fit", "resize", "show 1x2-1x1"])
def test_every_command_takes_a_unit(cli, command):
    bare, named = (
        "--box 16x12 --pallet 48x40 --unit in --weight-unit lb",
        "--box 16x12in --pallet 48x40in",
    )
    step = "--step 1mm" * (command == "resize")
    assert cli(f"{command} {bare} {step}") == cli(f"{command} {named}")
    assert "not plausible" in cli(f"{command} --box 16x12 --pallet 48x40").err


def test_solve_takes_a_unit():
    assert solve(48, 40, 16, 12, unit="in") == solve("48in", "40in", "16in", "12in")


def test_tables_round_as_people_write(cli):
    out = cli("stack --box 16x12x10in --pallet GMA --weight 26lb").out
    assert all(words in out for words in ("65.55 in", "2,800 lb", "Ti × Hi"))
    assert "at least" not in out
