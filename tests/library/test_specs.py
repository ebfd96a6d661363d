"""Saving, showing, revising and checking specs."""

import shlex
from dataclasses import asdict
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, Library, stack
from pinwheel_catalog.library.labels import parse_gtin

SOUP = "library save 00417 --box 400x260x250 --weight 12 --profile acme"


@pytest.fixture
def acme(cli):
    assert cli("library profile Acme --pallet EUR --max-height 1500").code == 0
    assert cli(SOUP).code == 0
    return cli


def run_printed(cli, text):
    line = text[text.index("pinwheel-catalog library") :].splitlines()[0]
    return cli("", *shlex.split(line)[1:])


def places(plan):
    return [(it["x"], it["y"], it["z"], it["dx"], it["dy"]) for it in plan["placements"]]


@pytest.mark.parametrize(
    "options",
    [
        "--box 257x114x180 --pallet P1210 --weight 3kg --grip 3 --label-side front",
        "--box 15.75x11.5x9.25in --pallet GMA --weight 20lb --gap 0.1in --pad-every 2",
        "--box 372x143x164 --pallet GMA --mix-sides --overhang 10",
        "--box 400x300x250 --pallet EUR --weight 9 --ect 32lb/in --flute C --pallets-high 2",
        "--box 400x260x250 --pallet 1100x900 --pads 0=20mm,top --pad-thickness 3 --column",
        "--box 300x200x150 --pallet EUR --weight 5 --vehicle 40HC --max-weight 410",
    ],
)
def test_show_gives_what_stack_gave(cli, options):
    planned = cli(f"stack {options} --format json").json
    cli(f"library save A {options} --force")
    shown = cli("library show A --format json").json
    remarks = {"notes", "warnings", "bonded_alternative"}  # These tell of the search.
    assert {name for name in planned.keys() - remarks if shown[name] != planned[name]} == set()
    assert shown["spec"]["revision"] == 1
    assert cli(f"library save A {options} --force --format json").json["spec"]["revision"] == 1
    assert cli("library revise A --force --format json").json["spec"]["revision"] == 1


@settings(max_examples=8)
@given(st.tuples(*[st.integers(1500, 4500)] * 3), st.sampled_from(["EUR", "GMA"]))
def test_every_box_comes_back_where_it_was(tmp_path_factory, tenths, pallet):
    library, box = Library(tmp_path_factory.mktemp("own") / "a.db"), [it / 10 for it in tenths]
    saved = library.save("A", box, pallet)
    assert library.show("A").placements == saved.placements == stack(box, pallet).placements


def test_show_and_check_never_search(acme, monkeypatch):
    monkeypatch.setattr("pinwheel_catalog.layers.choices.LayerFinder.__init__", None)
    assert acme("library show 00417 --quantity 100 --format json").json["boxes"] == 45
    assert acme("library check").code == 0
    assert acme("library show 00417 --max-height 900").refuses(2, "never changes")


def test_a_typed_option_wins_over_the_profile_and_drops_what_it_excludes(acme):
    acme("library profile acme --interlock")
    plan = acme("stack --box 400x260x250 --profile ACME --column --max-height 900 --format json")
    assert (plan.json["profile"], plan.json["layers"]) == ("Acme", 3)
    assert "interlock" not in plan.json["request"]
    assert acme("library profile acme --weight 3").refuses(2, "one product")
    assert acme("library profile acme --unset interlock --format json").json["options"] == {
        "pallet": "P1208",
        "max_height": "1500mm",
    }


@pytest.mark.parametrize(
    ("change", "carton", "status", "boxes"),
    [
        ("", "400,262,252,12", "changed", 45),
        ("", "400,260,250,13", "changed", 45),
        ("", "400,260,280,12", "exceeds", 36),
        ("", "420,280,250,12", "no_longer_fits", 30),
        ("--max-height 1300", "400,260,250,12", "exceeds", 36),
        ("--max-weight 400", "400,260,250,12", "exceeds", 27),
        ("--pallet P1210", "400,260,250,12", "changed", 45),
    ],
)
def test_check_prints_a_command_that_mends_the_spec(acme, change, carton, status, boxes):
    first = acme("library show 00417 --format json").json
    acme(f"library profile acme {change}")
    Path("list.csv").write_text(f"sku,l mm,w mm,h mm,weight kg\n00417,{carton}\nNEW,1,1,1,1\n")
    checked = acme("library check list.csv --format json")
    assert (checked.code, [it["status"] for it in checked.json]) == (1, [status])
    assert "1 SKU of the list has no spec" in checked.err
    assert places(acme("library show 00417 --format json").json) == places(first)
    assert run_printed(acme, checked.json[0]["problems"]).code == 0
    assert acme("library check list.csv").code == 0
    assert acme("library show 00417 --format json").json["boxes"] == boxes
    assert places(acme("library show 00417 --revision 1 --format json").json) == places(first)


@pytest.mark.parametrize(
    ("rules", "product", "change", "problem"),
    [
        ("--pallet GMA --mix-sides", "372x143x164", "--unset mix-sides", "different sides"),
        ("--pallet GMA --mix-sides", "372x143x164", "--unset mix-sides --any-side", "different"),
        ("--pallet EUR --max-boxes 20 --partial-top", "400x300x250", "--unset partial-top", "part"),
        ("--pallet P1210", "400x250x250", "--pinwheel", "not pinwheels"),
    ],
)
def test_check_finds_a_kind_of_load_that_is_no_longer_wanted(cli, rules, product, change, problem):
    cli(f"library profile Acme {rules}")
    cli(f"library save A --box {product} --profile acme")
    assert cli("library check").code == 0
    cli(f"library profile Acme {change}")
    (row,) = cli("library check --format json").json
    assert row["status"] == "exceeds"
    assert problem in row["problems"]
    assert cli("library revise A").refuses(2, problem)
    assert run_printed(cli, row["problems"]).code == 0
    assert cli("library check").code == 0


def test_show_warns_of_a_new_rule_and_revise_refuses_to_break_it(acme):
    acme("library profile acme --max-height 1300")
    assert "94 mm over" in acme("library show 00417").err
    assert acme("library revise 00417").refuses(2, "--max-layers 4", "36 boxes")
    assert len(Library().history("00417")) == 1


def test_an_exception_outlives_a_change_of_the_profile(acme):
    acme(f"{SOUP} --max-height 1700")
    acme("library profile acme --max-height 1000")
    (row,) = Library().check()
    assert (row.status, row.exceptions) == ("ok", ("--max-height 1700mm",))
    assert Library().revise("00417", box="400x261x250").layers == 6
    with pytest.raises(InputError, match="over the height limit"):
        Library().revise("00417", unset=["max-height"])


def test_taking_layers_off_does_not_hide_a_later_limit_on_layers(acme):
    acme("library revise 00417 --max-layers 4")
    acme("library revise 00417 --max-layers 4")
    assert [it.layers for it in Library().history("00417")] == [5, 4]
    acme("library profile acme --max-layers 3")
    (row,) = Library().check()
    assert (row.status, row.exceptions) == ("exceeds", ())
    acme("library revise 00417 --max-layers 4")  # Now this overrules the profile.
    (row,) = Library().check()
    assert (row.status, row.exceptions) == ("ok", ("--max-layers 4",))
    assert acme("library revise 00417 --max-layers 0").refuses(2, "maximum layers")


def test_revise_changes_a_limit_on_layers_that_the_spec_already_has(acme):
    acme(f"{SOUP} --max-layers 4")
    acme("library revise 00417 --max-layers 3")
    assert Library().check()[0].exceptions == ("--max-layers 3",)


def test_a_load_over_a_limit_needs_force(cli, own_library):
    Path("load.json").write_text(cli("stack --box 400x260x250 --pallet EUR --format json").out)
    line = "library save A --layout load.json --max-height 1000"
    assert cli(line).refuses(2, "--force")
    assert not own_library.exists()
    assert cli(f"{line} --force").code in (0, 1)
    assert [row.status for row in Library().check()] == ["exceeds"]


def test_names_are_text_and_wrong_ones_get_the_nearest(acme):
    acme("library save 00417 --box 400x260x250 --pallet GMA")
    assert acme("library show 00417").refuses(2, "Acme", "--profile")
    assert acme("library show 00417 --format json --profile", "").json["pallet"] == "GMA"
    assert acme("library show 0417").refuses(2, "'00417'")
    assert acme("stack --box 1x1x1 --profile acm").refuses(2, "'Acme'")
    assert [row.profile for row in Library().list("ACME 004")] == ["Acme"]
    assert Library().list("%") == []


def test_a_retired_spec_keeps_its_history_and_saving_restores_it(acme):
    acme("library retire 00417 --reason delisted")
    assert Library().list() == Library().check() == []
    assert "retired" in acme("library show 00417").err
    acme(SOUP)
    (row,) = Library().history("00417")
    assert (row.state, "(delisted)" in row.changes) == ("current", True)


def test_gtin_check_digits_are_those_that_gs1_publishes():
    assert parse_gtin("6291041500213").endswith("6291041500213")
    for digit in "012456789":
        with pytest.raises(InputError):
            parse_gtin(f"629104150021{digit}")


def test_batch_saves_good_rows_and_keeps_existing_specs(acme):
    acme("library profile North --pallet GMA")
    rows = "00417,300,200,100,acme", "B,300,200,100,north", "C,300,200,100,", "C,310,200,100,"
    Path("list.csv").write_text("\n".join(["sku,l,w,h,profile", *rows, "D,x,1,1,"]))
    result = acme("batch list.csv --profile acme --save --format csv")
    assert "listed twice" in result.out
    specs = {(it.sku, it.profile): (it.revision, it.pallet) for it in Library().list()}
    assert specs == {("00417", "Acme"): (1, "P1208"), ("B", "North"): (1, "GMA")}
    acme("batch list.csv --profile acme --save --replace")
    planned = asdict(stack("300x200x100", profile="acme"))
    assert places(acme("library show 00417 --format json").json) == places(planned)
