"""Layout codes: what they mean, and how a wrong one is refused."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, stack
from pinwheel_catalog.inputs.layout_code import parse_layout_code
from pinwheel_catalog.web.app import make_app
from tests.effort import examples
from tests.load_oracles import assert_sound

BOX, CODE = (400, 260, 200), "2x3H@70,10+1x2V@870,0:mirror-x"


@settings(max_examples=examples(12, 80))
@given(
    st.tuples(st.integers(200, 600), st.integers(150, 400), st.integers(150, 400)),
    st.lists(
        st.sampled_from(
            [
                {"gap": "1/3"},
                {"overhang": 30},
                {"overhang": -12},
                {"any_side": True},
                {"interlock": True},
                {"pinwheel": True},
                {"tight": True},
                {"min_tilt": 14},
                {"column_layers": 2},
                {"max_boxes": 31, "partial_top": True},
                {"box_strength": 2500},
                {"pads": "0,2", "pad_thickness": 5},
                {"vehicle": "40ft", "fill_vehicle": True},
            ]
        ),
        max_size=3,
    ),
)
def test_a_code_gives_the_load_that_it_came_from(box, more):
    options = {"weight": 8, "time_limit": 120} | {k: v for each in more for k, v in each.items()}
    try:
        plan = stack(box, "GMA", **options)
    except InputError:
        return
    again = stack(box, "GMA", layout=plan.layout, **options)
    assert (again.placements, again.tilt_angle) == (plan.placements, plan.tilt_angle)
    assert (again.layout, again.exceeds) == (plan.layout, ())


def test_a_code_is_stacked_even_when_there_is_no_time_to_search():
    plan = stack(BOX, "P1208", layout=CODE.replace("+", " ").lower(), time_limit=0)
    assert (plan.boxes, plan.layout) == (64, CODE)


@pytest.mark.parametrize(("most", "boxes"), [(100, 45), (44, 38), (38, 38), (37, 30)])
def test_layers_of_different_counts_keep_the_limits(most, boxes):
    code = "4x2V@0,0:4x1V@0,0+3x1V@150,400"
    plan = stack("400x300x250", "P1208", layout=code, max_boxes=most, min_support="50%")
    assert (plan.boxes, plan.exceeds) == (boxes, ())
    assert_sound(plan, (400, 300, 250), (1200, 800))


def test_a_code_that_overhangs_is_warned_of_and_not_refused():
    plan = stack(BOX, "P1208", layout="3x3H@-150,10")
    assert (plan.boxes, plan.exceeds, plan.proven) == (72, ("overhang", "support"), False)
    assert any("150 mm further than --overhang" in each for each in plan.warnings)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("2x3Q@70,10", "character 4, after '2x3': expected H or V"),
        ("2x3H@70;10", "character 8.*a comma"),
        ("2x3H@70,10+", "character 12.*found nothing"),
        ("2x3H@70,10:mirror-z", "character 12.*mirror-x"),
        ("2x0H@70,10", "character 3.*rows"),
        ("1x1H@1/0,10", "character 6"),
        ("1x1H@9999999,10", "at most 100,000 mm"),
        ("200x200H@0,0", "limit of 10,000 boxes"),
        ("1x1H@0,0+" * 3000, "limit of 20,000 characters"),
        ("2x1H@0,0+1x1V@780,0", r"box 2 \(at 400,0\) and box 3 \(at 780,0\) overlap by 20 mm"),
        ("1x1H@0,0+1x1H@1200,0", r"odd layer, there is nothing under box 2 \(at 1200,0\)"),
        ("1x1H@0,0:1x1H@0,260", "even layer, there is nothing under box 1"),
        ("1x1H@0,0:half-turn", "even layer, there is nothing under box 1"),
        ("2x1H@0,0:1x1H@0,0", "odd layer, there is nothing under box 2"),
    ],
)
def test_a_wrong_code_is_refused_with_its_place(code, words):
    with pytest.raises(InputError, match=words) as refusal:
        stack(BOX, "P1208", layout=code)
    assert refusal.value.option == "layout"


@settings(max_examples=examples(300, 3000))
@given(st.text("0123456789xXHV@,+: -./", max_size=6) | st.text(max_size=3), st.data())
def test_any_text_is_read_or_refused_and_what_is_read_can_be_written(text, data):
    start = data.draw(st.integers(0, len(CODE)))
    try:
        code = parse_layout_code(CODE[:start] + text + CODE[data.draw(st.integers(start, 30)) :])
    except InputError:
        return
    assert parse_layout_code(str(code)) == code


def test_the_route_takes_a_code_and_never_a_file(tmp_path):
    client, query = make_app().test_client(), "/api/stack?box=400x260x200&pallet=EUR"
    assert client.get(f"{query}&layout={CODE}&layouts=2").json["layout"] == CODE
    (tmp_path / "a.csv").write_text("layer,x,y,z,dx,dy,dz\n1,0,0,0,400,260,200")
    assert "layout code" in client.get(f"{query}&layout={tmp_path / 'a.csv'}").json["error"]


@pytest.mark.parametrize(
    ("box", "pallet"),
    [
        ("267x380x336", "P1208"),
        ("428x258x282", "GMA"),
        ("472x160x238", "P1210"),
        ("436x280x334", "P1208"),
    ],
)
def test_with_any_side_up_a_code_gives_its_load_on_the_same_side(box, pallet):
    for row in stack(box, pallet, any_side=True, layouts=6, time_limit=60).layouts:
        again = stack(box, pallet, any_side=True, layout=row.layout)
        assert (again.boxes, again.tilt_angle, again.layout) == (
            row.boxes,
            row.tilt_angle,
            row.layout,
        )


def test_a_code_may_state_its_upright_side():
    plan = stack("400x300x200", "P1208", any_side=True, layout="1x1H@400,250:up=400")
    assert (plan.box_height, plan.layout) == (400, "1x1H@400,250:up=400")
    assert stack("400x300x200", "P1208", any_side=True, layout="1x1H@400,250").box_height == 200
    assert stack("300x200x400", "P1208", layout=plan.layout).boxes == plan.boxes
    refusals = {
        "400": "give that side last",
        "401": "no such side",
        "0": "upright side",
        "4 4": "the end",
    }
    for side, words in refusals.items():
        with pytest.raises(InputError, match=words):
            stack("400x300x200", "P1208", layout=f"1x1H@400,250:up={side}")


def test_a_part_layer_is_not_turned_onto_another_side_for_nothing():
    options = {"mix_sides": True, "partial_top": True, "weight": 15, "time_limit": 60}
    plan = stack("224x204x271", "P1208", **options)
    assert len({box.dz for box in plan.placements}) == 1
    again = stack("224x204x271", "P1208", layout=plan.layout, **options)
    assert again.placements == plan.placements


def test_a_load_whose_part_layer_lies_on_another_side_has_no_code():
    options = {"weight": 10, "max_weight": 400, "max_height": 1000}
    plan = stack("260x200x160", "P1208", mix_sides=True, partial_top=True, **options)
    assert {box.layer: box.dz for box in plan.placements} == {1: 260, 2: 160}
    assert plan.layout is None


def test_a_code_keeps_the_columns_that_strength_needed():
    goods = {"box": "306x231x152", "pallet": "EUR", "weight": 7.7, "max_height": 1650}
    plan = stack(**goods, ect=32, flute="B", layout=1)
    assert 1 < plan.column_layers < plan.layers
    assert stack(**goods, layout=plan.layout).placements == plan.placements
