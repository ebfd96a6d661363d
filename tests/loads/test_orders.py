"""From an order to pallets and vehicles."""

import pytest

from pinwheel_catalog import InputError, stack

BOX = "400x300x250"


@pytest.mark.parametrize(("limit", "boxes"), [(425, 40), (424, 36), (5000, 48)])
def test_the_gross_weight_counts_the_pallet(limit, boxes):
    assert stack(BOX, "P1208", weight=10, max_gross_weight=limit, max_layers=6).boxes == boxes


def test_the_safe_load_holds_beside_a_higher_gross_weight():
    plan = stack(BOX, "P1208", weight=50, max_gross_weight=3000)
    assert plan.weight <= plan.max_weight == 1500


def test_a_retailers_limit_in_pounds(cli):
    line = "stack --box 16x12x10in --pallet 48x40in --weight 25lb --max-gross-weight 1500lb"
    assert cli(line).refuses(2, "--max-gross-weight needs the pallet's weight", "--pallet-weight")
    result = cli(f"{line} --pallet-weight 54lb --partial-top --max-height 90in")
    assert "1,425 lb load, 1,479 lb gross (limit 1,500 lb)" in result.out


@pytest.mark.parametrize(("limit", "words"), [(20, "pallet alone"), (30, "35 kg with the pallet")])
def test_too_low_a_gross_weight_is_named_as_the_cause(limit, words):
    with pytest.raises(InputError, match=f"{words}.*--max-gross-weight"):
        stack(BOX, "P1208", weight=10, max_gross_weight=limit)


@pytest.mark.parametrize("heading", ["Max gross weight", "Max weight incl. pallet (kg)"])
def test_a_row_limits_its_gross_weight(cli, tmp_path, heading):
    (tmp_path / "a.csv").write_text(f"L,W,H,Weight,{heading}\n400,300,250,10,425")
    assert cli("batch a.csv --pallet EUR --format json").json[0]["gross_weight"] == 425
