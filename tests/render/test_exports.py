"""Each export is read back by code of its own, and compared with the plan's JSON."""

import csv
import json
import os
import signal
from pathlib import Path

import ezdxf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import solve, stack
from pinwheel_catalog.render.exports import dxf
from tests import load_oracles, oracles
from tests.effort import examples

LOAD = "stack --box 313x169x400 --pallet P1208 --weight 5 --format json"
CORNERS = {
    "front-left": (1, 1),
    "front-right": (-1, 1),
    "back-left": (1, -1),
    "back-right": (-1, -1),
}


def assert_paths_are_free(boxes, dx, dy):
    """Everything that a box could sweep on any path from that side."""
    for at, (left, bottom, right, top) in enumerate(boxes):
        xs, ys = (
            (left, 10**6) if dx > 0 else (-(10**6), right),
            (bottom, 10**6) if dy > 0 else (-(10**6), top),
        )
        assert not any(oracles.shared_area((xs[0], ys[0], xs[1], ys[1]), box) for box in boxes[:at])


@settings(max_examples=examples(12, 40))
@given(
    st.integers(130, 600), st.integers(100, 400), st.sampled_from(list(CORNERS)), st.integers(0, 1)
)
def test_no_path_meets_a_box_already_placed(length, width, corner, gap):
    most = solve(1200, 800, length, width, gap=5 * gap).boxes
    options = {"per_layer": most, "max_boxes": 5 * most // 2, "partial_top": True}
    options |= {"start_corner": corner, "gap": 5 * gap}
    for layer in load_oracles.layers_of(stack((length, width, 400), "P1208", **options)):
        assert_paths_are_free(oracles.rectangles(layer), *CORNERS[corner])


@pytest.mark.parametrize("corner", CORNERS)
@pytest.mark.parametrize(("box", "pallet"), [("70x30x900", "430x260"), ("257x114x900", "P1210")])
def test_paths_are_free_in_layouts_of_l_shaped_cuts(box, pallet, corner):
    plan = stack(box, pallet, start_corner=corner, time_limit=120)
    assert_paths_are_free(oracles.rectangles(load_oracles.layers_of(plan)[0]), *CORNERS[corner])


def open_sides(plan):
    """Each box, with the angles at which no box of its layer stands before it."""
    for layer in load_oracles.layers_of(plan):
        boxes = oracles.rectangles(layer)
        for at, (x, y, r, t) in zip(layer, boxes, strict=True):
            views = (r, y, 9999, t), (x, t, r, 9999), (-9999, y, x, t), (x, -9999, r, y)
            is_hidden = [any(oracles.shared_area(view, box) for box in boxes) for view in views]
            yield at, {90 * turns for turns in range(4) if not is_hidden[turns]}


def best_share_outside(plan, side):
    facing = [
        ((at.rotation + 90 * (side == "left")) % 180, sides) for at, sides in open_sides(plan)
    ]
    return sum(bool({angle, angle + 180} & sides) for angle, sides in facing) / plan.boxes


@settings(max_examples=examples(10, 30))
@given(st.integers(260, 600), st.integers(150, 259), st.sampled_from(["front", "left"]))
def test_a_label_faces_the_outside_wherever_a_half_turn_lets_it(length, width, side):
    plan = stack((length, width, 700), "P1208", label_side=side)
    assert all(
        at.label_angle % 180 == (at.rotation + 90 * (side == "left")) % 180
        for at in plan.placements
    )
    outside = sum(at.label_angle in sides for at, sides in open_sides(plan))
    assert plan.labels_out == outside / plan.boxes == best_share_outside(plan, side)


def test_labels_break_a_tie_between_equal_loads():
    """Twelve of these stand as 6 × 2, which shows every short side, or as 3 × 4."""
    plain = stack("400x200x700", "P1208", column=True)
    gains = [
        stack("400x200x700", "P1208", column=True, label_side=side).labels_out
        - best_share_outside(plain, side)
        for side in ("front", "left")
    ]
    assert min(gains) >= 0 < max(gains)


def rows_of(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_the_robot_list_rebuilds_the_load(cli):
    options = "--pad-every 2 --pad-thickness 4 --start-corner back-left --label-side left"
    plan = cli(f"{LOAD} {options} --robot list.csv --title", "=A1").json
    rows = rows_of("list.csv")
    assert [int(row["sequence"]) for row in rows] == list(range(1, plan["boxes"] + 2))
    (pad,) = [row for row in rows if row["item"] == "pad"]
    assert [pad[name] for name in ("sequence", "layer", "x", "y", "z")] == [
        "35",
        "3",
        "600.0",
        "400.0",
        "804.0",
    ]
    for row, box in zip([row for row in rows if row != pad], plan["placements"], strict=True):
        x, y, z, angle = (float(row[name]) for name in ("x", "y", "z", "angle"))
        dx, dy = (169, 313) if angle % 180 else (313, 169)
        assert (x - dx / 2, y - dy / 2, dx, z - 400) == (box["x"], box["y"], box["dx"], box["z"])
        assert (angle + 90) % 360 == box["label_angle"]
        assert (row["approach_dx"], row["approach_dy"], row["title"]) == ("1", "-1", "'=A1")


def pally_layers(pattern):
    """As the vendor's program reads them: x along the width, and at r = 90 the length along x."""
    length, width = (pattern["productDimensions"][side] for side in ("length", "width"))
    kinds = {kind["name"]: kind["pattern"] for kind in pattern["layerTypes"]}

    def outline(box):
        (is_across,) = {angle % 180 == 90 for angle in box["r"]}
        dx, dy = (length, width) if is_across else (width, length)
        return box["x"] - dx / 2, box["y"] - dy / 2, box["x"] + dx / 2, box["y"] + dy / 2

    return [list(map(outline, kinds[name])) for name in pattern["layers"]]


def test_the_reader_makes_sense_of_the_vendors_figures():
    """Rocketfarm's example for 406 × 273 mm on a Euro pallet, which overhangs by 8 mm."""
    boxes = [{"x": x, "y": y, "r": [270, 90]} for x in (605, 195) for y in (143, 420, 697, 1016)]
    (layer,) = pally_layers(
        {
            "productDimensions": {"length": 406, "width": 273},
            "layerTypes": [{"name": "normal", "pattern": boxes}],
            "layers": ["normal"],
        }
    )
    assert not oracles.overlap(layer)
    assert oracles.extent(layer) == (-8, 6.5, 808, 1152.5)


def test_the_pally_pattern_is_the_load_turned_a_quarter(cli):
    outcome = cli(f"{LOAD} --gap 2 --max-boxes 60 --partial-top --pally load.json --title", 'A "b"')
    pattern = json.loads(Path("load.json").read_text())
    ours = [
        (800 - b["y"] - b["dy"], b["x"], 800 - b["y"], b["x"] + b["dx"])
        for b in outcome.json["placements"]
    ]
    assert [box for layer in pally_layers(pattern) for box in layer] == ours
    assert pattern["dimensions"] == {
        "height": 1656,
        "length": 1200,
        "width": 800,
        "palletHeight": 144,
    }
    assert (pattern["name"], pattern["productDimensions"]["weight"]) == ('A "b"', 5000)
    assert (pattern["guiSettings"]["boxPadding"], pattern["maxGrip"]) == (1, 1)
    assert ("test-run" in outcome.err, "clearance" in outcome.err) == (True, False)
    assert "clearance" in cli(f"{LOAD} --pally load.json").err


def test_the_drawing_is_true_size_on_named_layers(cli):
    plan = cli(f"{LOAD} --interlock --dxf load.dxf --title", "50%%d ^J\n\\U+0041 Größe").json
    drawing = ezdxf.readfile("load.dxf")
    audit, space = drawing.audit(), drawing.modelspace()
    assert (audit.errors, audit.fixes, drawing.units) == ([], [], ezdxf.units.MM)
    outlines = [[*each.get_points("xy")] for each in space.query('LWPOLYLINE[layer=="BOXES"]')]
    first = [
        ((b["x"], b["y"]), (b["x"] + b["dx"], b["y"] + b["dy"])) for b in plan["placements"][:17]
    ]
    assert [(each[0], each[2]) for each in outlines[:17]] == first
    assert (len(outlines), len(space.query('*[layer=="DECK"]'))) == (34, 2)
    assert [each.dxf.text for each in space.query('TEXT[layer=="NUMBERS"]')][:17] == [
        str(n + 1) for n in range(17)
    ]
    assert {1200, 800} <= {round(each.get_measurement()) for each in space.query("DIMENSION")}
    assert "50%%%%%%d ^ J \\U+005CU+0041 Größe" in Path("load.dxf").read_text(encoding="utf-8")


def test_without_the_extra_the_error_gives_the_install_command(cli, monkeypatch):
    monkeypatch.setattr(dxf, "find_spec", lambda name: None)
    assert cli(f"{LOAD} --dxf load.dxf --robot list.csv").refuses(2, 'pip install ".[cad]"')
    assert os.listdir() == []


@pytest.mark.parametrize(
    ("more", "code"),
    [
        ("--dxf missing/load.dxf", 1),
        ("--pally load.json --mix-sides", 2),
        ("--pally ./list.csv", 2),
    ],
)
def test_if_one_export_cannot_be_written_none_is(cli, more, code):
    assert cli(f"{LOAD} --sheet load.html --robot list.csv {more}").refuses(code)
    assert os.listdir() == []


def test_a_full_disk_at_the_last_file_leaves_none(cli, monkeypatch):
    syncs = iter([None, None])

    def sync(_):
        if next(syncs, "full"):
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", sync)
    assert cli(f"{LOAD} --sheet a.html --robot b.csv --pally c.json").refuses(1, "No space")
    assert os.listdir() == []


def test_the_drawing_opens_on_all_of_it(cli, tmp_path):
    import ezdxf
    from ezdxf import bbox

    cli("stack --box 257x114x180 --pallet P1210 --interlock --dxf a.dxf")
    drawing = ezdxf.readfile(tmp_path / "a.dxf")
    whole, view = bbox.extents(drawing.modelspace()), drawing.viewports.get("*Active")[0].dxf
    assert drawing.header["$EXTMIN"] == pytest.approx(tuple(whole.extmin), abs=5)
    assert drawing.header["$EXTMAX"] == pytest.approx(tuple(whole.extmax), abs=5)
    assert tuple(view.center)[:2] == pytest.approx(tuple(whole.center.vec2), abs=5)
    assert view.height >= max(whole.size.y, whole.size.x * 3 / 4)


def test_an_overhang_that_the_pally_pattern_leaves_out_is_warned_of(cli):
    line = "stack --pallet P1208 --weight 5 --overhang 20 --pally a.json --box"
    assert "15 mm at each end and 10 mm at each side" in cli(line, "410x205x250").err
    assert "Warning" not in cli(line, "400x300x250").err


@pytest.mark.parametrize(
    ("line", "names"),
    [
        (f"{LOAD} --robot a.csv --pally b.json", ["a.csv", "b.json"]),
        ("batch in.txt --pallet EUR --output a.csv --sheets .", ["a.csv", "A.html", "index.html"]),
    ],
)
def test_a_signal_waits_until_all_outputs_are_replaced(cli, monkeypatch, line, names):
    Path("in.txt").write_text("sku,l,w,h\nA,400,300,250")
    for name in names:
        Path(name).write_text("old")
    replace = Path.replace

    def interrupted(draft, target):
        replace(draft, target)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Path, "replace", interrupted)
    assert cli(line).code == 130
    assert sorted(os.listdir()) == sorted([*names, "in.txt"])
    assert "old" not in [Path(name).read_text(encoding="utf-8") for name in names]
