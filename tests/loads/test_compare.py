import pytest

from pinwheel_catalog import InputError, Library, compare
from pinwheel_catalog.inputs.pallets import PALLETS
from pinwheel_catalog.web.app import make_app

BOX = "--box 700x500x250 --weight 12 --vehicle 40ft"


def test_each_row_is_what_stack_gives_and_a_failed_one_has_its_reason(cli):
    cli("library profile acme --max-height 1200")
    cli("library profile north --pallet GMA --max-height 2000 --column")
    rows = cli(f"compare {BOX} --pallet GMA,QUARTER,EUR --profile north,acme --format json").json
    choices = [(it, pallet) for it in ("north", "acme") for pallet in ("GMA", "P0604", "P1208")]
    for row, (profile, pallet) in zip(rows, choices, strict=True):
        alone = cli(f"stack {BOX} --pallet {pallet} --profile {profile} --format json")
        if pallet == "P0604":
            assert (row["plan"], row["error"] in alone.err) == (None, True)
        else:
            assert row["plan"] == {k: it for k, it in alone.json.items() if k != "placements"}


def test_the_table_of_every_pallet_fits_80_columns(cli):
    lines = cli(f"compare {BOX}").out.splitlines()
    assert max(map(len, lines)) <= 80
    assert [line.split()[0] for line in lines[3:]][: len(PALLETS)] == [it.code for it in PALLETS]


def test_pallets_are_split_at_commas_but_not_at_decimal_marks():
    rows = compare("400x300x250", "1219,2x1016,800x600,EUR")
    assert [row.plan.boxes_per_layer for row in rows] == [10, 4, 8]
    with pytest.raises(InputError, match="unknown pallet"):
        compare("400x300x250", "EUR,nope")


def test_profiles_alone_give_a_row_each_and_one_without_a_pallet_keeps_its_row():
    Library().profile("Acme, Inc.", pallet="EUR")
    Library().profile("North", max_height=1200)
    (row,) = compare("400x300x250", profile="acme, inc.")
    assert (row.name, row.plan.boxes_per_layer) == ("Acme, Inc.", 8)
    north, acme = compare("400x300x250", profile=["north", "acme, inc."])
    assert (north.plan, "pallet" in north.error, acme.error) == (None, True, None)


def test_the_route_gives_the_commands_json(cli):
    found = make_app().test_client().get("/api/compare?box=400x300x250&pallet=GMA,EUR").json
    assert found == cli("compare --box 400x300x250 --pallet GMA,EUR --format json").json
