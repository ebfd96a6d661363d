"""The tilt: by hand, against the wedge's definition, and as the order of choice uses it."""

import re
from fractions import Fraction
from math import atan, degrees, radians, tan

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, design, stack
from pinwheel_catalog.geometry.physics.tilt import Pile, Slab, tilt_of_columns
from tests.effort import examples
from tests.load_oracles import wedges_by_side


def tilt_of(slabs, deck, per_mm):
    return min(Pile(slabs, deck, per_mm).tilts(), key=lambda each: each.force)


def force(plan):
    return tan(radians(plan.tilt_angle))


def tilt(*layers, height=100, deck=(2000, 2000)):
    slabs = [
        Slab(np.array(boxes), Fraction(k * height), Fraction((k + 1) * height))
        for k, boxes in enumerate(layers)
    ]
    return tilt_of(slabs, deck, 1)


def test_a_column_falls_at_its_width_over_its_height():
    found = tilt(*[[(0, 0, 300, 120)]] * 5)
    assert (found.force, found.side, len(found.boxes)) == (Fraction(120, 500), "back", 5)
    plan = stack("400x300x250", "P1208")
    assert force(plan) == pytest.approx(300 / 1500)
    fallen = [plan.placements[at] for at in plan.tilt_boxes]
    assert (len(fallen), len({(box.x, box.y) for box in fallen})) == (6, 1)


def test_a_box_that_juts_out_turns_about_the_edge_under_it():
    # Its centre is 10 mm behind that edge, and 50 mm above it.
    found = tilt([(0, 0, 200, 400)], [(90, 0, 290, 400)])
    assert (found.force, found.side, found.boxes) == (Fraction(1, 5), "right", [(1, 0)])


def test_a_box_across_two_columns_is_lifted_with_the_outer_one():
    # About x = 200: (50 + 100) over (200 + 600).
    found = tilt([(0, 0, 100, 200), (100, 0, 200, 200)], [(0, 50, 200, 150)], height=400)
    assert found.force == Fraction(3, 16)


def test_the_deck_ends_at_its_edge():
    assert force(stack("420x400x300", "P1208", overhang="30x0", column=True)) == pytest.approx(
        (420 / 2 - 30) / (1500 / 2)
    )


def test_a_low_load_slides_first():
    plan = stack("400x300x250", "P1208", max_layers=2)
    assert (force(plan), plan.tilt_side, plan.tilt_boxes) == (pytest.approx(0.5), None, ())


def test_the_wrapped_load_tips_about_the_decks_edge():
    assert stack("400x300x250", "P1208").tip_angle == pytest.approx(degrees(atan(400 / 894)))


def test_past_the_stated_size_only_columns_have_a_tilt():
    plan = stack("50x40x100", "P1208", column=True)
    assert force(plan) == pytest.approx(40 / 1600)
    plan = stack("62x37x100", "P1208", interlock=True, time_limit=0)
    assert plan.tilt_angle is None
    assert "too large to measure" in plan.warnings[0]


OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "mix_sides": st.booleans(),
        "partial_top": st.booleans(),
        "max_boxes": st.integers(20, 60),
        "gap": st.sampled_from([4, 35]),
        "overhang": st.integers(1, 40),
        "column_layers": st.integers(1, 3),
    },
)


# In the weakest wedges of these loads, parts that share only some of their boxes must be joined.
TANGLED = (
    "1x2H@10,20+2x1V@10,440+4x1V@350,20+2x1V@430,360+1x2H@850,360:mirror-y",
    "1x4H@0,20+1x2V@315,85+1x4H@505,20+1x2V@820,85+1x1V@1010,20+1x1V@1010,465:mirror-x",
)


@settings(max_examples=examples(14, 40))
@example((340, 210, 269), {"layout": TANGLED[0]})
@example((315, 190, 398), {"layout": TANGLED[1]})
@given(st.tuples(*[st.integers(210, 520)] * 3), OPTIONS)
def test_the_named_boxes_fall_at_the_stated_force_and_no_wedge_before(box, options):
    plan = stack(box, "P1208", max_height=1400, time_limit=120, **options)
    for side, wedges in wedges_by_side(plan, (1200, 800)):
        weakest = min(wedges.force(wedges.of(seed)) for seed in range(plan.boxes))
        assert force(plan) <= weakest + 1e-9
        if side == plan.tilt_side:
            members = set(plan.tilt_boxes)
            assert all(wedges.of(each) <= members for each in members)
            assert force(plan) == pytest.approx(wedges.force(members))


@settings(max_examples=examples(14, 40))
@given(st.integers(160, 600), st.integers(120, 400))
def test_layers_alternate_only_for_a_quarter_more(length, width):
    request = {"box": (length, width, 250), "pallet": "P1208", "time_limit": 120}
    plan, columns = stack(**request), stack(**request, column=True)
    assert plan.boxes == columns.boxes
    gain = force(plan) / force(columns)
    assert gain >= (1 if plan.arrangement == "column" else 1.25) - 1e-9


def test_no_free_columns_are_left_in_the_corners():
    plan = stack("512x124x250", "P1208", max_height=1400)
    assert plan.boxes == 65
    assert plan.tilt_angle > 18  # Simulated, a pair of such layers stood 22°.


def test_a_minimum_tilt_costs_as_few_boxes_as_it_can():
    # Columns stand 300 / 1,000, which is 16.7°, and 300 / 1,250, which is 13.5°.
    assert stack("400x300x250", "P1208", min_tilt=15, column=True, per_layer=8).layers == 4
    plan = stack("400x300x250", "P1208", min_tilt=15)
    assert (plan.boxes, plan.tilt_angle >= 15) == (42, True)


@pytest.mark.parametrize("box", ["400x300x250", "300x120x900"])
def test_a_tilt_that_no_load_stands_is_refused_with_the_most(box):
    with pytest.raises(InputError, match="lower --min-tilt") as refusal:
        stack(box, "P1208", min_tilt=30)
    most = float(re.search(r"the most is ([\d.]+)", str(refusal.value))[1])
    assert stack(box, "P1208", min_tilt=most).tilt_angle >= most


def test_a_load_that_falls_under_five_degrees_is_warned_of():
    (warning,) = stack("555x115x260", "P1208", column=True).warnings
    assert "4.2°. Hold it" in warning
    assert stack("555x140x260", "P1208", column=True).warnings == ()


def test_alternatives_and_cases_carry_their_tilt():
    offer = stack("400x300x250", "P1208").bonded_alternative
    assert offer.tilt_angle == stack("400x300x250", "P1208", interlock=True).tilt_angle
    case = design("70x50x120", 12, "P1208").options[0]
    box = case.box_length, case.box_width, case.box_height
    assert case.tilt_angle == stack(box, "P1208").tilt_angle


@pytest.mark.parametrize(
    ("load", "marked"),
    [("400x300x250", 0), ("400x300x250 --show-falling", 1), ("400x100x250 --column", 1)],
)
def test_the_boxes_that_fall_are_marked_on_request_or_with_a_warning(cli, tmp_path, load, marked):
    cli(f"stack --box {load} --pallet P1208 --sheet load.html")
    sheet = (tmp_path / "load.html").read_text(encoding="utf-8")
    assert sheet.count('class="falling"') == marked


def test_thin_boxes_that_cross_are_not_taken_for_columns():
    """Their contacts are under a tenth of their bases, so none counts as bridging."""
    crossed, columns = (
        stack("620x58x250", "1200x800", max_layers=5, column=column) for column in (False, True)
    )
    assert crossed.boxes == columns.boxes
    assert crossed.tilt_angle > 3 * columns.tilt_angle


def test_a_box_that_overhangs_turns_about_the_decks_edge():
    """Two tall boxes reach 50 mm past each end, so their centres are 275 mm inside the deck."""
    slabs = [
        Slab(np.array([[-650, -325, 0, 325], [0, -325, 650, 325]]), Fraction(0), Fraction(2000))
    ]
    for measure in (tilt_of, tilt_of_columns):
        assert measure(slabs, (1200, 800), 1).force == Fraction(275, 1000)
