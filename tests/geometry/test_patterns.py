from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pinwheel_catalog import InputError
from pinwheel_catalog.geometry.pinwheels.notation import parse_notation
from pinwheel_catalog.geometry.pinwheels.patterns import Embedded, Pinwheel, lay_out
from pinwheel_catalog.geometry.pinwheels.ranges import beta_ranges, typical_beta
from pinwheel_catalog.geometry.pinwheels.surd import roots
from tests import oracles
from tests.published import TABLE_2

loops, sizes = st.integers(1, 3), st.integers(1, 4)
pinwheels = st.builds(Pinwheel, loops, loops, sizes, sizes, sizes, sizes)
blocks = st.builds(Pinwheel, st.just(1), st.just(1), *[st.integers(1, 9)] * 4)
betas = st.fractions(1, 6, max_denominator=12)


@pytest.mark.parametrize("row", TABLE_2, ids=lambda row: row.notation)
def test_table_2_pattern_exists_fits_and_has_its_count_and_rigidity(row):
    pattern = parse_notation(row.notation)
    boxes = lay_out(pattern, *row.box).boxes()
    *_, length, width = oracles.extent(boxes)
    assert pattern.obstacle(*row.box) is None
    assert not oracles.overlap(boxes)
    assert max(length, width) <= row.pallet[0]
    assert min(length, width) <= row.pallet[1]
    assert pattern.boxes == len(boxes) == row.boxes
    assert pattern.is_rigid(*row.box) == row.rigid != oracles.can_slide(boxes)
    assert any(
        abs(float(each.high) - row.printed_beta_max) <= 0.002 for each in beta_ranges(pattern)
    )


@pytest.mark.parametrize(
    ("loops", "rows"),
    [((1, 1), "VH HV"), ((2, 1), "VHH HVH HHV"), ((2, 3), "VVVHH VVHVH VHVHV HVHVV HHVVV")],
)
def test_leaves_fill_the_documented_grid(loops, rows):
    letters = "".join("HV"[leaf.turned] for leaf in Pinwheel(*loops, 1, 1, 1, 1).leaves())
    assert letters == "".join(reversed(rows.split()))


@given(pinwheels, betas)
def test_ranges_hold_just_the_ratios_with_no_overlap_and_holes_of_at_most_a_box(pattern, beta):
    a, b = beta.as_integer_ratio()
    boxes = lay_out(pattern, a, b).boxes()
    *_, length, width = oracles.extent(boxes)
    empty = length * width - len(boxes) * a * b
    exists = not oracles.overlap(boxes) and empty <= pattern.i * pattern.j * a * b
    assert any(each.low <= beta <= each.high for each in beta_ranges(pattern)) == exists
    assert (pattern.obstacle(a, b) is None) == exists


@given(pinwheels, betas)
def test_the_twin_is_the_same_layout_turned(pattern, beta):
    a, b = beta.as_integer_ratio()
    _, width = pattern.contour.size(a, b)
    turned = {
        (width - top, x, width - y, right) for x, y, right, top in lay_out(pattern, a, b).boxes()
    }
    twin = lay_out(pattern.twin, a, b)
    assert set(twin.boxes()) == turned


def test_equation_7_as_printed_would_admit_overlapping_leaves():
    pattern = parse_notation("1x1-1x3")
    assert [(each.style, each.low) for each in beta_ranges(pattern)] == [("P3", 1), ("P1", 3)]
    assert pattern.obstacle(2, 1) == "its leaves overlap"
    assert oracles.overlap(lay_out(pattern, 2, 1).boxes())


@pytest.mark.parametrize(
    ("notation", "boxes", "contour"),
    [
        ("3×1-2×2→1×4-5×2", 42, (22, 23)),
        ("1×2-1×2→5×1-2×6", 42, (22, 23)),
        ("3×2-2×3→1×5-5×1", 44, (23, 23)),
        ("1×1-1×1→5×2-2×5", 44, (23, 23)),
    ],
)
def test_the_papers_embedded_examples(notation, boxes, contour):
    pattern = parse_notation(notation)
    assert pattern.obstacle(4, 3) is None
    assert (pattern.boxes, sorted(pattern.contour.size(4, 3))) == (boxes, sorted(contour))
    assert not oracles.overlap(lay_out(pattern, 8, 6).boxes())


def test_the_misprinted_embedded_example_does_not_exist():
    assert parse_notation("2×1-2×1→1×5-6×2").obstacle(4, 3)


def test_figure_1e_is_rigid():
    assert parse_notation("4x1-1x6").is_rigid(653, 100)


def test_a_square_hole_is_not_always_rigid():
    pattern = parse_notation("2x1-1x2")
    assert pattern.hole(1, 1) == (-1, -1)
    assert not pattern.is_rigid(1, 1)
    assert oracles.can_slide(lay_out(pattern, 1, 1).boxes())


@pytest.mark.parametrize(
    ("notation", "category", "subtype"),
    [
        ("1x1-1x1", "simple", None),
        ("4x1-1x6", "block", None),
        ("2,1-1x1-1x1", "nested", "1DL/S"),
        ("1,2-3x1-1x4", "nested", "1DL/B"),
        ("2,2-1x1-1x1", "nested", "2DL/S"),
        ("2,3-1x1-1x2", "nested", "2DL/B"),
        ("3x1-2x2@1x4-5x2", "embedded", None),
    ],
)
def test_categories(notation, category, subtype):
    pattern = parse_notation(notation)
    assert (pattern.category, pattern.subtype) == (category, subtype)


@given(pinwheels)
def test_the_typical_ratio_is_rigid_where_any_is(pattern):
    if ranges := beta_ranges(pattern):
        a, b = typical_beta(ranges).as_integer_ratio()
        assert pattern.obstacle(a, b) is None
        assert pattern.is_rigid(a, b) == any(each.rigid or each.solid for each in ranges)


def test_irrational_ends_compare_beyond_a_doubles_precision():
    _, root_two = roots(1, 0, -2)
    below = Fraction(14142135623730950488016887242096980, 10**34)
    assert below < root_two < below + Fraction(1, 10**34)
    assert float(root_two) == 2**0.5
    assert roots(2, 0, -4)[1] == root_two < roots(1, -1, -1)[1]


@given(pinwheels | st.builds(Embedded, blocks, blocks))
def test_notation_reads_back(pattern):
    assert parse_notation(pattern.notation) == pattern


@pytest.mark.parametrize("text", ["1,1-4x1-1x6", "4×1–1×6", " 4 X 1 - 1 x 6 "])
def test_notation_as_people_type_it(text):
    assert parse_notation(text).notation == "4x1-1x6"


@pytest.mark.parametrize(
    "text", ["", "4x1", "0x1-1x1", "1 2x1-1x1", "999x999-1x1", "2,2-1x1-1x1@1x4-5x2"]
)
def test_bad_notation_is_refused(text):
    with pytest.raises(InputError):
        parse_notation(text)
