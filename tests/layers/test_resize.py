import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, resize, solve
from tests.effort import examples


def listed(plan):
    return [(option.boxes, option.box_length, option.box_width) for option in plan.options]


def test_the_reference_case():
    plan = resize("305x205", "P1208")
    assert plan.boxes == 12
    assert listed(plan) == [(13, 300, 205), (14, 305, 200), (15, 297, 202), (16, 300, 200)]
    assert [option.gain for option in plan.options] == [1, 2, 3, 4]


@settings(max_examples=examples(10, 25))
@given(
    st.integers(180, 450), st.integers(150, 300), st.sampled_from([1, 2]), st.sampled_from([0, 3])
)
def test_against_exhaustive_search(one, other, step, gap):
    length, width = max(one, other), min(one, other)
    largest = {}
    for a in range(length, length - length * 4 // 100 - 1, -step):
        for b in range(width, width - width * 4 // 100 - 1, -step):
            count = solve(1200, 800, a, b, 120, gap=gap).boxes
            largest[count] = max(largest.get(count, 0), a * b)
    plan = resize((length, width), "P1208", within="4%", step=step, gap=gap, time_limit=120)
    assert largest.pop(plan.boxes) == length * width
    assert [(boxes, a * b) for boxes, a, b in listed(plan)] == sorted(largest.items())


def test_steps_may_be_in_any_unit():
    plan = resize("16 1/4x12in", "GMA", step="1/8in")
    assert listed(plan)[-1] == (10, 406.4, 304.8)


def test_a_box_that_only_just_misses_gets_the_size_that_fits():
    plan = resize("1210x700", "P1208")
    assert (plan.boxes, listed(plan)) == (0, [(1, 1200, 700)])


@pytest.mark.parametrize(
    ("box", "more", "words"),
    [
        ("1500x700", {}, "300 mm too long"),
        ("305x205", {"step": "0.001"}, "--step"),
        ("305x205", {"step": 0}, "step"),
    ],
)
def test_refusals(box, more, words):
    with pytest.raises(InputError, match=words):
        resize(box, "P1208", **more)
