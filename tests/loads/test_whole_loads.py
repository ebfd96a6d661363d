"""Whatever a file states of a load comes back unchanged, or a message says that it did not."""

import csv
import json
import tracemalloc
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, stack
from tests.effort import examples

EXTRAS = [
    "--gap 3",
    "--overhang 50",
    "--mix-sides",
    "--partial-top --max-boxes 29",
    "--pads 0=20mm,1=1mm,1=2mm,top --pad-thickness 3 --pad-weight 1",
    "--pad-every 2 --pad-thickness 4",
    "--label-side left",
    "--start-corner back-left",
    "--grip 3 --grip-side long --grip-length 650",
    "--max-height 1300 --ect 32 --flute B",
    "--vehicle 40ft --fill-vehicle --pallets-high 2",
    "--title =A1 --note Fragile",
]
OF_THE_SEARCH = {"limited_by", "notes", "alternative", "bonded_alternative", "searched_alternative"}
OF_THE_SEARCH |= {"notation", "category", "arrangement", "load_proven", "length", "width", "layout"}


def rows_of(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def text_of(path):
    return Path(path).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "format"),
    [
        ("15.3x9.7x11in --overhang 50 --gap 3 --max-boxes 29", "json"),
        ("15.3x9.7x11in --overhang 50 --gap 3 --max-boxes 29", "csv"),
        ("285x213x200 --overhang 30 --max-boxes 36", "json"),  # It has as many boxes as a grid.
    ],
)
def test_a_part_layer_on_another_side_is_read_as_a_part_layer(cli, options, format):
    line = f"stack --box {options} --pallet GMA --mix-sides --partial-top --format {format}"
    Path("load").write_text(cli(line).out, newline="")
    again = cli("stack --layout load --pallet GMA --overhang 50 --pallets-high 2 --format json")
    *_, below, top = again.json["layer_plans"]
    assert below["box_height"] != top["box_height"]
    assert (below["full"], top["full"]) == (True, False)
    assert any("top layer is not full" in each for each in again.json["warnings"])


@settings(
    max_examples=examples(12, 80), suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(
    st.sampled_from(["380x240x210", "15.3x9.7x11in", "401.5x200x300", "300x300x300"]),
    st.lists(st.sampled_from(EXTRAS), max_size=4, unique_by=lambda it: it[:5]),
)
def test_each_format_converts_to_itself_unchanged(cli, box, extras):
    line = f"stack --box {box} --pallet GMA --weight 7kg {' '.join(extras)} --time-limit 60"
    printed = cli(f"{line} --robot robot.csv --format json")
    Path("plan.json").write_text(printed.out)
    again = cli("stack --layout plan.json --robot from-plan.csv --format json --time-limit 60").json
    for name in printed.json.keys() - OF_THE_SEARCH:
        assert again[name] == printed.json[name], name
    assert text_of("from-plan.csv") == text_of("robot.csv")
    overhang = "--overhang 50 --max-height 3000"
    cli(f"stack --layout robot.csv --pallet GMA {overhang} --robot again.csv")
    assert text_of("again.csv") == text_of("robot.csv")
    Path("plan.csv").write_text(table := cli(f"{line} --format csv").out, newline="")
    if "0=20mm" not in line:
        assert cli(f"stack --layout plan.csv --pallet GMA {overhang} --format csv").out == table
    if not cli(f"{line} --pally pally.json").code:
        cli("stack --layout pally.json --overhang 50 --pally same.json --robot from-pally.csv")
        first, second = (json.loads(text_of(name)) for name in ("pally.json", "same.json"))
        for name in ("name", "description"):  # They name the pallet as it was given.
            assert ("Fragile" in first[name], "=A1" in first[name]) == (
                "Fragile" in second.pop(name),
                "=A1" in first.pop(name),
            )
        assert first == second
        for ours, theirs in zip(rows_of("from-pally.csv"), rows_of("robot.csv"), strict=True):
            for name in ("x", "y", "z", "length", "width", "height", "boxes", "approach_dy"):
                assert float(ours[name]) == pytest.approx(float(theirs[name])), name


def test_the_request_is_written_with_units_and_gives_the_load_again():
    options = {"weight": 16, "max_height": 60, "ect": 32, "flute": "c", "column": True}
    plan = stack("15x9.5x8", "48x40", unit="in", weight_unit="lb", time_limit=9, gap=0, **options)
    assert plan.request == {
        **{"box": "15x9.5x8in", "pallet": "48x40in", "weight": "16lb", "max_height": "60in"},
        **{"column": True, "gap": "0in", "ect": "32lb/in", "flute": "C"},
    }
    assert stack(**plan.request).placements == plan.placements


def test_a_typed_option_overrules_a_file_and_drops_what_it_excludes(cli):
    line = "stack --box 380x240x210 --pallet EUR --weight 5 --interlock --ect 44 --flute C --gap 2"
    Path("a.json").write_text(cli(f"{line} --max-height 1200 --format json").out)
    plan = stack(layout="a.json", column=True, max_top_load=90, gap=0)
    assert plan.request.keys() == {
        "box",
        "pallet",
        "weight",
        "max_height",
        "column",
        "max_top_load",
        "gap",
    }
    assert (plan.max_height, plan.gap, plan.searched_alternative.boxes) == (1200, 0, 50)
    assert "The layers do not stand in columns, although --column asks for that." in plan.warnings


def pally(**changes):
    boxes = [
        {"x": x, "y": y, "r": [180], "g": [90], "f": 0} for y in (150, 450) for x in (600, 200)
    ]
    layer = {"name": "A", "class": "layer", "pattern": boxes, "altPattern": boxes[::-1]}
    pattern = {
        "name": "Soap",
        "description": "For line 2",
        "dimensions": {"height": 1100, "length": 1200, "width": 800, "palletHeight": 145},
        "productDimensions": {"width": 400, "length": 300, "height": 250, "weight": 5000},
        "maxGrip": 2,
        "maxGripAuto": True,
        "labelOrientation": 90,
        "guiSettings": {"boxPadding": 0, "overhangSides": 20},
        "layerTypes": [
            layer,
            {"name": "sheet", "class": "separator", "height": 1},
            {"name": "board", "class": "separator", "height": 20},
        ],
        "layers": ["board", "A", "sheet", "A", "sheet", "A"],
        "zones": [{"z": 730}],
    } | changes
    Path("in.json").write_text(json.dumps(pattern))
    return pattern


def test_a_pally_pattern_keeps_its_pads_its_limit_and_its_own_fields(cli):
    pattern = pally()
    plan = cli("stack --layout in.json --pally out.json --robot r.csv --format json").json
    assert json.loads(text_of("out.json")) == pattern
    assert (plan["height"], plan["max_height"]) == (917, 1245)
    rows = rows_of("r.csv")
    assert [row["z"] for row in rows[::5]] == ["20.0", "271.0", "522.0"]
    assert [rows[-1][it] for it in ("x", "y", "z", "angle", "length")] == [
        *("450.0", "600.0", "772.0", "180", "300.0")
    ]
    assert stack(layout="in.json", pallet="EUR").max_height == 1244
    assert stack(layout="in.json", pad_thickness=2).height == 901


@pytest.mark.parametrize("change", ["--box 402x300x250 --refit", "--start-corner back-left"])
def test_fields_that_depend_on_the_boxes_go_with_a_warning(cli, change):
    pally()
    outcome = cli(f"stack --layout in.json --pally out.json --overhang 5 {change}")
    assert "were dropped: 'zones', 'altPattern' and 'g'" in outcome.err
    assert ("planned anew, for --start-corner" in outcome.err) == ("corner" in change)
    text, written = text_of("out.json"), json.loads(text_of("out.json"))
    assert not any(name in text for name in ("zones", "altPattern", '"g"'))
    assert (written["maxGripAuto"], written["guiSettings"]["overhangSides"]) == (True, 20)
    assert written["layers"] == ["board", "A", "sheet", "A", "sheet", "A"]


def test_pallys_numbers_mean_what_they_say(cli):
    boxes = [{"x": x, "y": 150, "r": [0.0], "f": 1.0} for x in (602, 198)]
    layers = {"layerTypes": [{"name": "A", "pattern": boxes}], "layers": ["A"]}
    pally(maxGrip=2.0, guiSettings={"boxPadding": 2}, **layers)
    plan = stack(layout="in.json")
    assert (plan.picks, plan.gap, plan.request["grip"]) == (1, 4, "2")


PLANT = """sequence,layer,item,x,y,z,angle,length,width,height
2,1,box,300,600,250,180,600,400,250
1,1,box,900,600,250,180,600,400,250
3,1,box,1000,200,250,270,400,600,250
"""


def test_a_robot_list_keeps_its_order_and_angles_and_gets_a_free_approach(cli):
    Path("in.csv").write_text(PLANT.replace("1000,200", "900,200"))
    assert "in the way" not in cli("stack --layout in.csv --pallet EUR --robot out.csv").err
    names = "x", "y", "angle", "length", "approach_dx", "approach_dy"
    assert [[float(row[it]) for it in names] for row in rows_of("out.csv")] == [
        [900, 600, 180, 600, -1, -1],
        [300, 600, 180, 600, -1, -1],
        [900, 200, 270, 400, -1, -1],
    ]


def test_an_order_that_blocks_a_box_is_warned_of_and_the_cure_works(cli):
    Path("in.csv").write_text("layer,x,y,angle\n1,200,150,0\n1,1000,150,0\n1,600,150,0")
    line = "stack --layout in.csv --pallet EUR --box 400x300x250"
    assert "in the way of box 3 as it comes in" in cli(line).err
    assert "Warning" not in cli(f"{line} --start-corner front-left").err


TABLES = {
    "X (m);Y (m);Z (m);Angle (rad)\n0,3;0,2;0,25;0\n0,8;0,3;0,25;1,5708": ("", ""),
    "x,y,z,angle\n0.3,0.2,0.25,0.2\n0.8,0.3,0.25,89.9": ("--unit m", "within 0.5°"),
    "Program 7\n\nx,y,z,angle,speed\n300,200,0,0,1\n800,300,0,90,1": ("", "underside.*"),
    "x,y,z,angle,speed\n300,200,246,0,1\n800,300,246,90,1": ("", "sank 4 mm"),
    "layer,x,y,dx,dy\n0,0,0,600,399.4\n0,600,0,400,600": ("", "within 1 mm"),
    "300,200,250,0\n800,300,250,90": ("--map x=1 --map y=2 --map z=3 --map angle=4", ""),
    "A,B,Lage,R\n300,200,1,0\n800,300,1,90": (
        "--map x=a --map y=B --map layer=3 --map angle=R",
        "",
    ),
}


@pytest.mark.parametrize("table", TABLES)
def test_another_programs_table_is_read(cli, table):
    Path("in.csv").write_text(table)
    options, note = TABLES[table]
    outcome = cli(f"stack --layout in.csv --pallet EUR --box 600x400x250mm --format json {options}")
    boxes = [[box[it] for it in ("x", "y", "z", "dx")] for box in outcome.json["placements"]]
    assert boxes == [[0, 0, 0, 600], [600, 0, 0, 400]]
    assert note.removesuffix(".*") in outcome.err
    assert ("not used: 'speed'" in outcome.err) == ("speed" in table)


def test_a_refusal_names_the_missing_columns_and_its_cure_works(cli):
    Path("in.csv").write_text("PosX,PosY,Level,Rot\n300,200,1,0\n")
    line = "stack --layout in.csv --pallet EUR --box 600x400x250"
    error = cli(line).err
    assert "no column for x, y, angle (or dx and dy) and z or layer" in error
    assert "'PosX', 'PosY', 'Level' and 'Rot'" in error
    assert cli(f"{line} {error.partition(' add ')[2]}").code == 0
    Path("in.csv").write_text("x,y,z,angle,length,width,height\n0.3,0.2,0.25,0,0.6,0.4,0.25")
    assert cli("stack --layout in.csv --pallet EUR").refuses(2, "--unit m")


def test_thousands_of_spare_headings_take_little_memory(tmp_path):
    header = ",".join(["layer,x,y,z,dx,dy,dz", *(f"h{at}" for at in range(16_000))])
    rows = (f"1,{at % 100 * 12},{at // 100 * 12},0,12,12,200" for at in range(5000))
    (path := tmp_path / "a.csv").write_text("\n".join([header, *rows, "1,oops"]))
    tracemalloc.start()
    with pytest.raises(InputError, match="oops"):
        stack(pallet="EUR", layout=path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6


def test_what_differs_from_the_file_is_said(cli):
    pally()
    assert (
        "the 250 mm side is upright, but in --box the 300 mm"
        in cli("stack --layout in.json --box 400x250x300").err
    )
    assert (
        "a pallet of 1200 × 800 mm, and not GMA" in cli("stack --layout in.json --pallet GMA").err
    )
    refusal = cli("stack --layout in.json --box 402x300x250")
    assert refusal.refuses(2, "boxes are 400 mm long, but --box says 402 mm; add --refit")
    plan = stack(layout="in.json", vehicle="5000x2400x900")
    assert plan.vehicle is None
    assert any("17 mm too high for the door" in each for each in plan.warnings)


def test_a_top_layer_with_as_many_boxes_is_full(cli):
    Path("in.csv").write_text("layer,x,y,dx,dy,dz\n1,0,0,400,300,250\n2,10,0,400,300,250")
    assert stack(layout="in.csv", pallet="EUR").layout == "1x1H@0,0:1x1H@10,0"


def test_exports_of_a_load_over_its_limits_say_so(cli):
    pally()
    files = "--pally a.json --robot a.csv --dxf a.dxf --draw a.svg --sheet a.html"
    for limit, is_said in [(900, True), (917, False)]:
        cli(f"stack --layout in.json --max-height {limit} {files}")
        for name in files.split()[1::2]:
            assert ("The load is 17 mm over" in text_of(name)) == is_said, name
    cli("stack --layout in.json --max-height 900 --pally a.json")
    cli("stack --layout a.json --max-height 917 --pally b.json")
    assert json.loads(text_of("b.json"))["description"] == "For line 2"


def test_the_last_pallet_has_its_own_warnings(cli):
    line = "stack --box 157x106x200 --pallet EUR --column --quantity 495 --format json"
    assert "falls at a tilt" in cli(line).err
    outcome = cli(f"{line} --last-pallet")
    assert (outcome.json["warnings"], "Warning" in outcome.err) == ([], False)
    Path("last.json").write_text(outcome.out)
    assert stack(layout="last.json").boxes == 55


def test_picks_of_both_kinds_are_noted():
    def notes(**options):
        return " ".join(
            stack("400x260x200", "EUR", layout="3x1H@0,0+2x1V@0,260", grip=3, **options).notes
        )

    assert "--grip-side long" in notes()
    assert "conveyor" not in notes(grip_side="long")


def test_a_gripper_needs_no_room_for_a_gap_after_its_last_box():
    options = {"layout": "3x1H@0,0", "gap": 10, "grip": 3, "max_layers": 1}
    assert [stack("300x200x200", "EUR", grip_length=it, **options).picks for it in (920, 919)] == [
        1,
        2,
    ]
