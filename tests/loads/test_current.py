"""The check of the load that is built today."""

import shlex
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, fit, solve, stack
from pinwheel_catalog.web.app import make_app
from tests.effort import examples
from tests.paths import ROOT
from tests.web.test_routes import upload

BOX = "400x300x250"


@settings(max_examples=15)
@given(st.integers(250, 600), st.integers(180, 400), st.integers(-1, 3), st.sampled_from([0, 20]))
def test_the_overhang_is_the_least_that_trying_each_finds(length, width, more, allowed):
    ti = solve(1200, 800, length, width).boxes + more
    request = {"box": (length, width, 800), "pallet": "P1208", "overhang": allowed}
    plan = stack(**request, current=(ti, 3))
    enough = (mm for mm in range(101) if solve(1200, 800, length, width, overhang=mm).boxes >= ti)
    least = next(enough, None)
    assert plan.current.overhang == least
    assert plan.current.fits == (least is not None and least <= allowed)
    assert (plan.current.boxes, plan.current.gain) == (3 * ti, plan.boxes - 3 * ti)
    assert replace(plan, current=None) == stack(**request)


def test_a_layer_that_is_neither_found_nor_ruled_out_is_left_open():
    assert stack("67x43x900", "P1208", current="330x1", time_limit=0).current.fits is None


@pytest.mark.parametrize(
    ("options", "exceeds", "words"),
    [
        (
            "--current 8x6",
            [],
            "fits on the pallet. It is within the limits. Our plan holds 48: as many",
        ),
        ("--current 8x7", ["height"], "94 mm over the height limit"),
        ("--current 8x6 --weight 32", ["weight"], "36 kg over the weight limit"),
        (
            "--current 8x6 --max-layers 5 --max-boxes 45",
            ["layers", "boxes"],
            "1 layer over the layer limit and 3 boxes",
        ),
        ("--current 8x6 --weight 10 --max-top-load 42", ["strength"], "8 kg over what a bottom"),
        (
            "--current 9x6",
            [],
            "cannot fit on the pallet in any layout; it needs an overhang of 50 mm at each side",
        ),
        (
            "--current 7x4",
            [],
            "20 more: 4 from fuller layers, and 16 from more layers, if the cartons bear it.",
        ),
        ("--current 8x4 --weight 5 --max-top-load 90", [], "16 more: all from more layers."),
    ],
)
def test_the_verdict_comes_first_and_its_command_gives_todays_load(cli, options, exceeds, words):
    line = f"stack --box {BOX} --pallet P1208 {options}"
    today, table = cli(f"{line} --format json").json["current"], cli(line).out
    assert today["exceeds"] == exceeds
    assert table.startswith("Today's")
    assert words in " ".join(table.split())
    command = next(each for each in table.splitlines() if "pinwheel-catalog stack" in each)
    drawn = cli("", *shlex.split(command)[1:], "--format", "json").json
    assert (drawn["boxes_per_layer"], drawn["layers"]) == (
        today["boxes_per_layer"],
        today["layers"],
    )


@pytest.mark.parametrize("typed", ["15", "0x6", "15x6x2", "1.5x6", 15])
def test_an_unreadable_ti_hi_is_refused(typed):
    with pytest.raises(InputError, match="Ti") as refusal:
        stack(BOX, "P1208", current=typed)
    assert refusal.value.option == "current"


def test_too_many_a_layer_names_the_overhang_that_would_do():
    with pytest.raises(InputError, match="--overhang 0x50mm, which holds 9"):
        stack(BOX, "P1208", per_layer=9)
    assert stack(BOX, "P1208", per_layer=9, overhang="0x50mm").boxes_per_layer == 9


def test_a_near_miss_is_noted_once_with_the_option_to_type():
    note = "With --overhang 0x0.1in a layer holds 9 boxes, not 6."
    assert fit("14.4x13.4in", "GMA").notes == (note,)
    assert stack("14.4x13.4x8in", "GMA").notes.count(note) == 1
    assert stack("14.4x13.4x8in", "GMA", overhang="0x0.1in").boxes_per_layer == 9
    for other in ({"overhang": "3mm"}, {"overhang": -5}, {"max_boxes": 12}):
        assert not any(
            "With --overhang" in it for it in stack("14.4x13.4x8in", "GMA", **other).notes
        )
    assert fit("400x300", "P1208").notes == ()


@pytest.mark.parametrize(
    "headings",
    [
        "TI,HI",
        "Tie,High",
        "Pallet Ti,Pallet Hi",
        "Cases per layer,Layers per pallet",
        "Cases/Layer,Layers",
        "Kartons pro Lage,Lagen pro Palette",
        "Colis par couche,Couches par palette",
        "Cajas por capa,Capas por palet",
        "Colli per strato,Strati per pallet",
        "Dozen per laag,Lagen per pallet",
        "Kartonów na warstwie,Warstw na palecie",
        "Caixas por camada,Camadas por palete",
        "每层箱数,层数",
    ],
)
def test_a_lists_ti_and_hi_are_checked_and_change_no_plan(cli, tmp_path, headings):
    text = f"SKU,L,W,H,{headings}\nA,400,300,250,7,4\nB,400,300,250,,4\nC,400,300,250,ask,4"
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    result = cli("batch a.csv --pallet EUR --format json")
    assert [(row["boxes"], row["current_gain"]) for row in result.json] == [
        (48, 20),
        *[(48, None)] * 2,
    ]
    assert "Warning" not in result.err


def test_one_column_may_hold_both_and_is_never_a_size(cli, tmp_path):
    (tmp_path / "a.csv").write_text("SKU,Ti x Hi,Size\nA,9 x 7,400x300x250")
    (row,) = cli("batch a.csv --pallet EUR --format json").json
    assert (row["current_overhang"], row["current_exceeds"], row["current_gain"]) == (
        50,
        ["height"],
        -15,
    )


def test_the_summary_the_table_the_workbook_and_the_page_show_todays_loads(cli):
    path = ROOT / "docs" / "today.csv"
    result = cli("batch --pallet GMA", path)
    assert "Of today's 4 loads, 2 could hold more (1 only with more layers)." in result.err
    assert "1 overhangs the deck, and 1 exceeds a limit." in result.err
    # Rice: 23 pallets of 54 against 20 of 60. Tea: 25 of 80 against 16 of 128.
    assert "The fuller loads save 12 pallets" in result.err
    assert max(map(len, result.out.splitlines())) <= 80
    assert "height, weight" in result.out
    cli("batch --pallet GMA --output a.xlsx", path)
    sheet = openpyxl.load_workbook("a.xlsx")["Overview"]
    gains = next(
        column
        for column in zip(*sheet[sheet.auto_filter.ref], strict=True)
        if column[0].value == "Gain"
    )
    assert [cell.value for cell in gains[1:]] == [6, -15, 48, -14, None]
    client = make_app().test_client()
    page = upload(client, path.read_text(), pallet="GMA").text
    assert all(words in page for words in ("could hold more</dt><dd>2<", ">9×7<", "current=9x7"))
    assert "50 mm at each side" in client.get(f"/?box={BOX}&pallet=EUR&current=9x6").text


def test_todays_load_counts_its_pads():
    pads = {"pad_every": 1, "pad_thickness": 5, "pad_weight": 2}
    today = stack("400x300x250", "P1208", weight=10, current="8x4", **pads).current
    assert (today.height, today.weight) == (144 + 1000 + 15, 320 + 6)


def test_todays_cartons_are_weaker_where_they_overhang():
    """A carton may carry 1000 N / 9.81 × 0.6 × 0.96 = 58.7 kg, and 41.1 kg if it overhangs."""
    options = {"weight": 10, "box_strength": 1000, "current": "8x6"}
    assert stack("400x300x250", "P1208", **options).current.exceeds == ()
    assert stack("404x303x250", "P1208", **options).current.exceeds == ("strength",)


def test_todays_pads_count_against_the_limits():
    pads = {"pad_every": 1, "pad_thickness": 40, "pad_weight": 5, "weight": 31}
    assert stack(BOX, "P1208", current="8x6", **pads).current.exceeds == ("height", "weight")


def test_an_overhang_that_is_not_known_weakens_todays_cartons():
    today = stack(BOX, "P1208", weight=10, box_strength=1000, current="20x6").current
    assert (today.overhang, today.exceeds) == (None, ("strength",))


def test_todays_load_is_tried_on_each_side_that_is_allowed(cli, tmp_path):
    out = cli("stack --box 373x339x175 --pallet GMA --any-side --current 17x4").out
    assert "with the 373 mm side upright, fits on the pallet" in " ".join(out.split())
    (tmp_path / "a.csv").write_text("SKU,L,W,H,Ti,Hi\nA,373,339,175,17,4")
    (row,) = cli("batch a.csv --pallet GMA --any-side --format json").json
    assert (row["current_overhang"], row["current_box_height"]) == (0, 373)


@settings(max_examples=examples(10, 60))
@given(
    st.tuples(*[st.integers(150, 600)] * 3),
    st.sampled_from([{}, {"overhang": 30}, {"gap": 5}, {"max_top_load": 40}, {"overhang": -15}]),
    st.sampled_from([{}, {"pad_every": 2, "pad_thickness": 9}, {"time_limit": 0}]),
    st.booleans(),
)
def test_the_planners_own_ti_hi_passes_its_own_check(box, limits, more, any_side):
    options = {"weight": 8, "any_side": any_side, **limits, **more}
    plan = stack(box, "GMA", **options)
    today = stack(box, "GMA", current=(plan.boxes_per_layer, plan.layers), **options).current
    assert (today.fits, today.exceeds) == (True, ())


@pytest.mark.parametrize(
    ("options", "is_printed"),
    [("8x1000", False), ("11x2", True), ("9x2", True), ("10x3 --any-side", True)],
)
def test_a_command_is_printed_only_if_it_works(cli, options, is_printed):
    lines = cli(f"stack --box {BOX} --pallet P1208 --current {options}").out.splitlines()
    commands = [each for each in lines if "pinwheel-catalog stack" in each]
    assert len(commands) == is_printed
    for command in commands:
        plan = cli("", *shlex.split(command)[1:], "--format", "json").json
        assert options.startswith(f"{plan['boxes_per_layer']}x{plan['layers']}")


def test_of_two_ways_to_overhang_the_smaller_is_reported():
    """Eleven boxes need a length of 3 × 324 + 249 = 1221 mm, or a width of 324 + 2 × 249 = 822."""
    today = stack("324x249x900", "P1208", current="11x1").current
    assert (today.overhang_ends, today.overhang_sides) == (10.5, 0)


def test_a_given_layout_proves_that_its_ti_fits_where_the_search_has_no_time():
    """This is the published instance of 53 boxes, which no quick search finds."""
    box, deck = "175x75x200", (1075, 650)
    code = stack(box, deck, max_layers=1, time_limit=20).layout
    assert stack(box, deck, time_limit=0, current="53x1").current.fits is None
    today = stack(box, deck, time_limit=0, current="53x1", layout=code).current
    assert (today.fits, today.overhang) == (True, 0)
