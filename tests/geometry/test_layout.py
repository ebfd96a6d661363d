from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pinwheel_catalog.errors import LayoutError
from pinwheel_catalog.geometry import structure
from pinwheel_catalog.geometry.layout import Block, Layout, has_overlap, verify
from pinwheel_catalog.geometry.pinwheels.notation import parse_notation
from pinwheel_catalog.geometry.pinwheels.patterns import lay_out
from pinwheel_catalog.geometry.sequence import placing_order
from pinwheel_catalog.geometry.settling import evened, settled
from tests import oracles

GOOD = lay_out(parse_notation("2,1-1x1-1x1"), 3, 2)
places, counts = st.integers(0, 8).map(lambda at: 2 * at), st.integers(1, 3)
any_blocks = st.lists(
    st.builds(Block, places, places, counts, counts, st.booleans()), min_size=1, max_size=12
)


@st.composite
def valid_layouts(draw):
    kept = []
    for block in draw(any_blocks):
        if not oracles.overlap(Layout(6, 4, [*kept, block]).outlines):
            kept.append(block)
    x, y = min(block.x for block in kept), min(block.y for block in kept)
    return Layout(6, 4, [block._replace(x=block.x - x, y=block.y - y) for block in kept])


def test_the_verifier_passes_a_good_layout():
    assert verify(GOOD, 8, 7, 9) is GOOD


@pytest.mark.parametrize("at", range(9))
@pytest.mark.parametrize(("dx", "dy"), [(1, 0), (-1, 0), (0, 1), (0, -1)])
def test_the_verifier_refuses_any_box_of_a_rigid_layout_moved_one_unit(at, dx, dy):
    blocks = list(GOOD.blocks)
    blocks[at] = blocks[at]._replace(x=blocks[at].x + dx, y=blocks[at].y + dy)
    with pytest.raises(LayoutError, match=r"overlap|outside"):
        verify(GOOD.with_blocks(blocks), 8, 7, 9)


@pytest.mark.parametrize(
    ("layout", "count", "reason"),
    [
        (GOOD, 10, "9 boxes, not 10"),
        (GOOD.with_blocks([*GOOD.blocks, GOOD.blocks[-1]]), 10, "overlap"),
        (Layout(3, 2, [Block(0, 0, 2, 3, False), Block(1, 1, 1, 1, True)]), 7, "overlap"),
        (Layout(3, 2, [Block(3, 2, -1, -1, False)]), 1, "empty block"),
        (Layout(3, 0, [Block(0, 0, 1, 1, False)]), 1, "its box"),
    ],
)
def test_the_verifier_refuses_planted_faults(layout, count, reason):
    with pytest.raises(LayoutError, match=reason):
        verify(layout, 8, 7, count)


@given(any_blocks)
def test_overlap_agrees_with_brute_force(blocks):
    layout = Layout(6, 4, blocks)
    assert has_overlap(layout) == oracles.overlap(layout.boxes())


@given(valid_layouts())
def test_settling_keeps_every_box_and_takes_no_more_room(layout):
    for result in (settled(layout), evened(settled(layout))):
        assert not oracles.overlap(result.boxes())
        assert result.count == layout.count
        assert oracles.extent(result.boxes())[:2] == (0, 0)
        assert result.length <= layout.length
        assert result.width <= layout.width


@given(valid_layouts())
def test_rigidity_agrees_with_brute_force(layout):
    for each in (layout, settled(layout)):
        assert structure.is_rigid(each) != oracles.can_slide(each.boxes())


@given(valid_layouts())
def test_merging_keeps_the_boxes(layout):
    assert sorted(structure.merged(layout).boxes()) == sorted(layout.boxes())


@given(valid_layouts())
def test_no_box_is_placed_behind_one_that_is_already_there(layout):
    order = [layout.boxes()[at] for at in placing_order(layout.boxes(), "front-left")]
    assert sorted(order) == sorted(layout.boxes())
    for at, (left, bottom, _, _) in enumerate(order):
        assert not any(oracles.shared_area((left, bottom, 999, 999), box) for box in order[:at])


def test_categories_from_structure():
    loop = lay_out(parse_notation("1x1-1x1"), 3, 2)
    layouts = {
        "grid": Layout(3, 2, [Block(0, 0, 1, 2, False), Block(3, 0, 2, 2, False)]),
        "guillotine": Layout(3, 2, [Block(0, 0, 1, 3, False), Block(3, 0, 2, 2, True)]),
        "incomplete": loop.with_blocks([*loop.blocks, Block(5, 0, 1, 2, False)]),
        "asymmetric-block": parse_notation("1x1-1x3-2x2-1x1").lay_out(7, 3).flipped(x=True),
        "asymmetric-nested": GOOD,
    }
    assert {name: structure.cut_category(each) for name, each in layouts.items()} == {
        name: name for name in layouts
    }


def test_jag_is_the_difference_of_opposite_edges_over_the_longer():
    # Bottom 16 and top 17; left 10 and right 13.
    assert structure.jag(parse_notation("1x1-1x3-2x2-1x1").lay_out(7, 3)) == Fraction(3, 13)


def test_mirror_images_and_turns_are_one_layout():
    assert structure.is_same_layout(GOOD, GOOD.flipped(x=True).transposed())
    assert not structure.is_same_layout(GOOD, Layout(3, 2, [Block(0, 0, 3, 3, False)]))
