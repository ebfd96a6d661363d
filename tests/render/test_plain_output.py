"""By default the outputs are short, in the trade's words, and agree with themselves."""

import re
import shlex
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import stack
from pinwheel_catalog.inputs.units import format_for_a_packer, parse_length
from pinwheel_catalog.web.app import make_app
from tests.effort import examples
from tests.paths import ROOT

ORDER = "--box 300x200x150 --pallet P1208 --weight 12 --vehicle 40ft --fill-vehicle"


def words(text):
    return " ".join(re.sub("<[^>]*>", " ", text).split())


def sheet_of(cli, options):
    cli(f"stack {options} --sheet a.html")
    return re.sub("<style>.*?</style>", "", Path("a.html").read_text("utf-8"), flags=re.S)


@pytest.mark.parametrize(
    "options",
    [
        "--box 380x240x210 --pallet P1208 --weight 7.5",
        "--box 15x9.5x8in --pallet GMA --weight 16lb --quantity 5000 --vehicle 53ft --title Tea",
        f"{ORDER} --quantity 2170 --pads 0,top --grip 2 --label-side left --ect 44 --flute C",
        "--box 372x143x164 --pallet GMA --weight 6.8 --mix-sides --quantity 900",
        "--box 14.4x13.4x8in --pallet GMA --weight 11lb --current 9x7",
        "--box 373x339x175 --pallet GMA --weight 9 --current 17x4 --any-side",
    ],
)
def test_at_most_twelve_lines_stand_above_the_drawing_with_the_most_wanted_first(cli, options):
    lines = cli(f"stack {options}").out.splitlines()
    above = lines[: next(at for at, line in enumerate(lines) if "┌" in line)]
    names = [line[:12].strip() for line in above]
    wanted = ["Ti × Hi", "Height", "Weight", "Limited by", "Pattern", "Tilt"]
    assert len(above) <= 12
    assert [name for name in names if name in wanted] == wanted
    assert "--layouts" in lines[-1]


@pytest.mark.parametrize(("columns", "side_by_side"), [(80, True), (40, False)])
def test_both_layers_are_drawn_side_by_side_where_they_fit(cli, monkeypatch, columns, side_by_side):
    monkeypatch.setenv("COLUMNS", str(columns))
    out = cli("stack --box 257x114x400 --pallet P1210 --pinwheel").out
    drawing = "".join(line for line in out.splitlines() if "│" in line)
    assert drawing.count("H") + drawing.count("V") == 80
    assert (
        any("Layers 1, 3:" in it and "Layers 2, 4:" in it for it in out.splitlines())
        == side_by_side
    )
    assert max(map(len, out.splitlines())) <= columns


def test_details_are_shown_only_on_request_through_every_way_out(cli):
    options, query = (
        "--box 400x300x250 --pallet P1208 --weight 12",
        "box=400x300x250&pallet=P1208&weight=12",
    )
    client, engineers = (
        make_app().test_client(),
        ("Top load", "Volume use", "On the road", "Pinwheel "),
    )
    for flag, parameter in (("", ""), (" --details", "&details=1")):
        facts = re.search(
            '<dl class="facts">.*?</dl>', client.get(f"/?{query}{parameter}").text, re.S
        )
        for text in (cli(f"stack {options}{flag}").out, sheet_of(cli, options + flag), facts[0]):
            assert [name in words(text) for name in engineers] == [bool(flag)] * 4
        fitted = cli(f"fit --box 257x114 --pallet P1210{flag}").out
        assert ("Jag" in fitted, "equivalent" in fitted) == (bool(flag),) * 2
    assert stack("400x300x250", "P1208", details=True) == stack("400x300x250", "P1208")
    assert (
        client.get(f"/api/stack?{query}&details=1").json == client.get(f"/api/stack?{query}").json
    )


def test_with_a_vehicle_the_road_figure_is_advice_for_each_direction(cli):
    out = words(cli(f"stack {ORDER}").out)
    angle = cli(f"stack {ORDER} --format json").json["stack_tip_angle"]
    assert 26.6 < angle < 38.7
    assert "Block or lash the load against hard braking" in out


@pytest.mark.parametrize(
    ("layout", "reason"),
    [
        ("2x2H@0,0", "no: each box rests on one other"),
        ("3x3H@0,0:3x3H@30,20", "no: many boxes overlap a second box by under 10%"),
        ("3x2H@0,0:2x2H@200,0", "no: a straight seam runs through"),
    ],
)
def test_a_load_that_is_not_bonded_gets_the_reason(cli, layout, reason):
    assert (
        reason in cli(f"stack --box 400x260x400 --pallet 1300x900 --layout {layout} --details").out
    )


@pytest.mark.parametrize(
    ("options", "pallets", "kg", "in_the_last", "drawn"),
    [
        (
            "--box 380x240x210 --pallet P1208 --weight 7.5 --vehicle 40ft --quantity 500",
            8,
            3950,
            8,
            8,
        ),
        (f"{ORDER} --quantity 2170", 19, 2170 * 12 + 19 * 25, 19, 19),
        (f"{ORDER} --quantity 2400", 20, 2400 * 12 + 20 * 25, 2, 18),
    ],
)
def test_an_orders_figures_and_drawing_are_the_orders(
    cli, options, pallets, kg, in_the_last, drawn
):
    order, out = cli(f"stack {options} --format json").json["order"], cli(f"stack {options}").out
    assert (order["pallets"], order["gross_weight"]) == (pallets, kg)
    assert order["last_vehicle_pallets"] == in_the_last
    assert f"{kg:,} kg gross" in words(out)
    assert "Capacity" in out
    floor = re.search('<section class="floor">.*?</section>', sheet_of(cli, options), re.S)[0]
    assert (floor.count('class="box"'), f"{drawn} pallets" in floor) == (drawn, True)


def test_a_shipment_counts_its_full_vehicles_and_the_last(cli):
    """5,000 boxes make 42 pallets of up to 120, and a container's payload allows 18."""
    out = words(cli(f"stack {ORDER} --quantity 5000").out)
    assert "3 vehicles: 2 with 18 pallets, and the last with 6" in out


def test_an_order_with_no_weight_or_vehicle_has_no_such_figures():
    order = stack("400x300x250", "P1208", quantity=100).order
    assert (order.gross_weight, order.last_vehicle_pallets) == (None, None)


def test_an_overhang_is_exact_in_the_users_unit_and_only_at_the_edges_that_need_it(cli):
    line = "stack --box 16x14x10in --pallet GMA --current 9x5"
    out, today = words(cli(line).out), cli(f"{line} --format json").json["current"]
    assert "an overhang of 1 in at each side." in out
    assert (today["overhang"], today["overhang_ends"], today["overhang_sides"]) == (26, 0, 25.4)
    pasted = cli("", *shlex.split(re.search("pinwheel-catalog (.*?today.html)", out)[1]))
    assert "by up to 1 in at the sides;" in pasted.err
    Path("a.csv").write_text("L (in),W (in),H (in),Ti,Hi\n16,14,10,9,5")
    assert "overhang: sides 1 in" in cli("batch a.csv --pallet GMA").out


@pytest.mark.parametrize(
    "options", ["--box 227x194x149 --pallet P1111", "--box 11.3x7.7x9.1in --pallet GMA"]
)
def test_the_sheet_has_no_decimal_distance(cli, options):
    text = words(sheet_of(cli, options))
    distances = re.findall(
        r"Gaps: .*?(?:right|back)|pallet \S+ (?:mm|in)|Height .*?,|at \S+ / \S+?[;.] ", text
    )
    assert len(distances) > 4
    assert not [each for each in distances if re.search(r"\d\.\d", each)]


@settings(max_examples=examples(40, 400))
@given(st.fractions(-50, 2000, max_denominator=1000), st.sampled_from(["mm", "in"]))
def test_a_packers_distance_reads_back_within_half_a_step(mm, unit):
    written = format_for_a_packer(mm, unit)
    size = parse_length(written.lstrip("-"), "length", unit=unit, least=Fraction(0))
    step = Fraction("25.4") / 8 if unit == "in" else 1
    assert abs((-size if written.startswith("-") else size) - mm) <= step / 2


def test_no_message_or_page_has_a_phrase_that_only_we_use():
    ours = (
        r"boxes a layer|for want of|as a bound proves|a quarter more|pass(es)? (a|the) \w* ?limit"
    )
    files = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
    files += [it for it in ROOT.glob("catalog/**/*") if it.suffix in (".py", ".html")]
    texts = {path.name: " ".join(path.read_text("utf-8").lower().split()) for path in files}
    assert [name for name, text in texts.items() if re.search(ours, text)] == []


@pytest.mark.parametrize("boxes", [16, 100])
def test_the_sheet_gives_the_last_pallets_height_in_eighths_of_an_inch(cli, boxes):
    load = "stack --box 15.5x9.75x8.3in --pallet GMA --pallet-height 5.5in --max-layers 7"
    cli(f"{load} --quantity {boxes} --sheet s.html")
    assert "16 boxes, 22⅛ in high" in Path("s.html").read_text(encoding="utf-8")  # 22.1 in.
