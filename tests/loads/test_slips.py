"""A value in the wrong unit is doubted before the search, and the cure works as printed."""

import re

import pytest

from pinwheel_catalog import InputError, stack


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("stack --box 18x14x10 --pallet GMA --max-height 60in --max-layers 1", "--box 18x14x10in"),
        ("stack --box 40x30x25 --pallet P1208 --weight 12", "--box 40x30x25cm"),
        ("stack --box 0.4x0.3x0.25 --pallet P1208", "--box 0.4x0.3x0.25m"),
        ("stack --box 400x300x250 --pallet P1208 --unit in", "--box 400x300x250mm"),
        ("stack --box 200x150x100 --pallet P1208 --weight 350", "--weight 350g"),
        ("stack --box 400x300x250 --pallet P1208 --max-height 180", "--max-height 180cm"),
        ("stack --box 16x12x10in --pallet GMA --max-height 60", "--max-height 60in"),
        ("stack --box 400x300x250 --pallet P1208 --weight 9 --max-weight 1.2", "--max-weight 1.2t"),
        ("stack --box 400x300x250 --pallet P1208 --vehicle 7x2.4x2.5", "--vehicle 7x2.4x2.5m"),
        ("fit --box 40x30 --pallet P1208", "--box 40x30cm"),
        ("resize --box 40x30 --pallet P1208", "--box 40x30cm"),
        ("show 1x1-1x1 --box 50x30 --pallet P1208", "--box 50x30cm"),
        ("design --item 7x5x12 --count 12 --pallet P1208 --max-layers 1", "--item 7x5x12cm"),
        (
            "design --item 70x50x120 --count 6 --pallet EUR --item-weight 450",
            "--item-weight 450g",
        ),
    ],
)
def test_a_slip_is_named_first_and_its_cure_ends_it(cli, line, cure):
    assert f"write {cure}." in cli(line).err.splitlines()[0]
    cured = cli(re.sub(rf"{cure.split()[0]} \S+", cure, line))
    assert (cured.code, "Warning" in cured.err) == (0, False)


def test_a_refusal_blames_the_slip_and_not_the_limit():
    with pytest.raises(InputError, match="40x30x25cm") as refusal:
        stack("40x30x25", "P1208", weight=12)
    assert (refusal.value.option, "--max-weight" in str(refusal.value)) == ("box", False)


def test_a_small_box_with_its_unit_is_believed():
    assert stack("50x40x30mm", "P0604", max_layers=1).warnings == ()
    assert stack("50x40x30", "P0604", max_layers=1, unit="mm").warnings == ()
