"""A load that is given as a file is measured just as it is."""

import json
from dataclasses import astuple
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pinwheel_catalog import FileError, InputError, limits, stack
from tests.effort import examples
from tests.load_oracles import assert_sound

BOX = 400, 300, 250
ROW = [(0, 0, 400, 300), (400, 0, 400, 300), (800, 0, 400, 300)]


def written(folder, layers, delimiter=",", mark="."):
    rows = [("layer", "x", "y", "z", "dx", "dy", "dz")]
    for at, boxes in enumerate(layers):
        rows += [(at + 1, x, y, *(z or [250 * at]), dx, dy, 250) for x, y, dx, dy, *z in boxes]
    lines = (delimiter.join(str(cell).replace(".", mark) for cell in row) for row in rows)
    (path := folder / "load.csv").write_text("\n".join(lines))
    return path


def places(plan):
    return sorted(tuple(round(each, 6) for each in astuple(at)[:7]) for at in plan.placements)


EXTRAS = [
    "--gap 3",
    "--overhang 25",
    "--mix-sides",
    "--partial-top --max-boxes 29",
    "--pads 0,2,top --pad-thickness 3 --pad-weight 1",
    "--pad-every 2 --pad-thickness 4",
    "--label-side left",
    "--start-corner back-right",
    "--column-layers 2",
    "--grip 3",
]


@settings(max_examples=examples(8, 60), suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(["380x240x210", "15.3x9.7x11in", "401.5x333x300", "300x300x300"]),
    st.lists(st.sampled_from(EXTRAS), max_size=3, unique=True),
)
def test_everything_that_is_exported_reads_back_as_the_same_load(cli, box, extras):
    line = f"stack --box {box} --pallet GMA --weight 7kg {' '.join(extras)} --time-limit 60"
    printed = cli(f"{line} --robot robot.csv --format json")
    Path("plan.json").write_text(printed.out)
    Path("plan.csv").write_text(cli(f"{line} --format csv").out)
    files = {"plan.json": {}, "plan.csv": {"pallet": "GMA"}, "robot.csv": {"pallet": "GMA"}}
    if not cli(f"{line} --pally pally.json").code:
        files["pally.json"] = {}
    expected = [[round(it, 6) for it in list(at.values())[:7]] for at in printed.json["placements"]]
    for name, options in files.items():
        plan = stack(layout=name, **options)
        assert places(plan) == sorted(map(tuple, expected)), name
        assert (plan.bonded, plan.min_support) == (
            printed.json["bonded"],
            printed.json["min_support"],
        )
        if name.endswith(".json"):
            assert (plan.height, list(plan.pads)) == (printed.json["height"], printed.json["pads"])
    again = stack(layout="plan.json")
    assert (again.weight, again.tilt_angle) == (printed.json["weight"], printed.json["tilt_angle"])
    assert again.layout == printed.json["layout"]


@pytest.mark.parametrize("side", ["long", "short"])
def test_a_robot_list_with_no_single_pick_still_tells_the_box_and_the_gap(cli, side):
    load = "stack --box 295x190x250 --pallet P1208 --gap 3 --layout 4x4H@5,15"
    cli(f"{load} --grip 2 --grip-side {side} --robot r.csv")
    rows = [line.split(",") for line in Path("r.csv").read_text().splitlines()]
    assert {row[13] for row in rows[1:]} == {"2"}
    plan = stack(pallet="P1208", layout="r.csv")
    assert (plan.box_length, plan.box_width, plan.gap, plan.boxes_per_layer) == (295, 190, 3, 16)
    Path("r.csv").write_text("\n".join(",".join(row[:-2]) for row in rows))
    assert cli("stack --pallet P1208 --layout r.csv").refuses(2, "add --box")
    assert stack("295x190x250", "P1208", layout="r.csv").boxes == plan.boxes


def test_a_load_over_its_limits_is_measured_and_warned_of(tmp_path):
    layers = [[(-120, 0, 400, 300), *ROW[1:]], ROW, ROW[:2], ROW[:1]]
    options = {"max_height": 900, "max_boxes": 8, "weight": 10, "max_top_load": 20, "min_tilt": 25}
    plan = stack(pallet="P1208", layout=written(tmp_path, layers), **options)
    assert plan.exceeds == ("height", "boxes", "overhang", "support", "strength", "tilt")
    assert "244 mm over the height limit" in plan.warnings[0]
    assert len(plan.warnings) == len(plan.exceeds) + 1
    assert (plan.boxes, plan.layout) == (9, None)
    plan = stack(pallet="P1208", layout=written(tmp_path, layers))
    assert_sound(plan, BOX, (1200, 800), overhang=(120, 0))
    assert plan.searched_alternative.boxes == 48


@pytest.mark.parametrize("lefts", [(0, 399.5, 800), (0.4, 400, 800), (0, 400.5, 800)])
def test_rounded_places_are_pushed_apart_and_stay_on_the_deck(tmp_path, lefts):
    path = written(tmp_path, [[(x, 0, 400, 300) for x in lefts]], ";", ",")
    plan = stack(pallet="P1208", layout=path)
    assert [box.x for box in plan.placements] == [0, 400, 800]
    assert any("pushed apart" in note for note in plan.notes)


@pytest.mark.parametrize(
    ("layers", "words"),
    [
        ([[ROW[0], (398, 0, 400, 300)]], r"layer 1, box 1 \(at 0,0\) and box 2 .* overlap by 2 mm"),
        ([ROW, [ROW[0], (0, 300, 400, 300)]], r"layer 2, there is nothing under box 2 \(at 0,300"),
        ([ROW, [*ROW[:2], (*ROW[2], 300)]], "layer 2, box 3 floats 50 mm above"),
        ([ROW, [(*box, 400) for box in ROW]], "layer 2, box 1 floats 150 mm above"),
        ([[*ROW[:2], (800, 0, 390, 300)]], "box 3 is 390 × 300 × 250 mm, and not 400 × 300"),
        ([[("left", 0, 400, 300)]], "the x in row 2 is 'left'"),
        ([], "has no boxes"),
    ],
)
def test_a_load_that_cannot_be_built_is_refused(tmp_path, layers, words):
    with pytest.raises(InputError, match=words):
        stack(pallet="P1208", layout=written(tmp_path, layers))


PALLY = {
    "dimensions": {"height": 1000, "length": 1200, "width": 800},
    "productDimensions": {"width": 300, "height": 250, "length": 400, "weight": 8000},
    "layerTypes": [{"name": "a", "pattern": [{"x": 650, "y": 200, "r": [0, 180]}]}],
    "layers": ["a", "a"],
}


def test_a_pally_pattern_gives_its_box_its_pallet_and_its_weight(tmp_path):
    (path := tmp_path / "any.name").write_text(json.dumps(PALLY), encoding="utf-16")
    plan = stack(layout=path)
    assert (plan.layout, plan.weight, plan.pallet) == ("1x1H@0,0", 16, "1200x800mm")
    assert stack(layout=path, weight=1, pallet="EUR").height == 644


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"sku,length,width\nA,1,2", "is not a Pally pattern"),
        (b"PK\x03\x04\0\0\0\0\0\0", "is not a Pally pattern"),
        (b"", "is not a Pally pattern"),
        (b"[1, 2]", "is not a Pally pattern"),
        (b'{"layerTypes": [', "not valid JSON at line 1"),
        (json.dumps(PALLY | {"layers": ["b"]}).encode(), "lacks 'b'"),
        (json.dumps(PALLY | {"layerTypes": 3}).encode(), "wrong kind of value"),
        (json.dumps(PALLY | {"layers": ["a"] * 101}).encode(), "limit of 100 boxes"),
    ],
)
def test_a_file_of_another_kind_is_refused(tmp_path, monkeypatch, content, words):
    monkeypatch.setattr(limits, "LAYOUT_FILE_BOXES", 100)
    (path := tmp_path / "a.json").write_bytes(content)
    with pytest.raises(InputError, match=words):
        stack(BOX, "P1208", layout=path)


def test_a_missing_file_is_named_and_an_input_is_never_overwritten(cli, tmp_path):
    with pytest.raises(FileError, match=r"nowhere\.csv"):
        stack(layout="nowhere.csv")
    path = written(tmp_path, [ROW])
    assert cli("stack --pallet EUR --layout", path, "--robot", path).refuses(2, "is an input")
    assert cli("stack --layout", path).refuses(2, "add --pallet")
