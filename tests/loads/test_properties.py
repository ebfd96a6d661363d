"""Rules that hold whatever options are combined."""

import re

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, stack
from tests.effort import examples
from tests.load_oracles import assert_sound

BOXES = st.tuples(st.integers(240, 600), st.integers(170, 400), st.integers(150, 420))
PALLETS = {"P1208": (1200, 800), "P1210": (1200, 1000), "1200x800": (1200, 800)}
LIMITS = {
    "max_height": st.integers(700, 2000),
    "max_weight": st.integers(100, 1200),
    "max_layers": st.integers(1, 7),
    "max_boxes": st.integers(8, 60),
    "max_top_load": st.integers(10, 200),
    "overhang": st.integers(0, 40),
}
OPTIONS = st.fixed_dictionaries(
    {"pallet": st.sampled_from(list(PALLETS)), "weight": st.integers(2, 45)},
    optional={
        **LIMITS,
        **dict.fromkeys(("partial_top", "any_side", "mix_sides", "column"), st.just(True)),
        "gap": st.integers(0, 8),
        "pad_every": st.integers(1, 3),
        "pallets_high": st.integers(1, 3),
        "vehicle": st.sampled_from(["20ft", "trailer"]),
    },
)


def planned(box, options):
    try:
        return stack(box, **options)
    except InputError:
        return None


@settings(max_examples=examples(20, 80))
@given(BOXES, OPTIONS, st.sampled_from(list(LIMITS)), st.data())
def test_loosening_a_limit_never_loses_boxes(box, options, limit, data):
    tight, loose = (
        planned(box, options | {limit: value})
        for value in sorted(data.draw(st.lists(LIMITS[limit], min_size=2, max_size=2, unique=True)))
    )
    assume(tight)
    assert loose.boxes >= tight.boxes


@settings(max_examples=examples(20, 60))
@given(BOXES, OPTIONS)
def test_figures_and_warnings_agree_with_the_coordinates(box, options):
    assume(plan := planned(box, options))
    overhang = (options.get("overhang", 0),) * 2
    assert_sound(plan, box, PALLETS[options["pallet"]], overhang, options.get("gap", 0))
    pads = sum(layer.pad_below for layer in plan.layer_plans)
    top = max(at.z + at.dz for at in plan.placements)
    real_height = top + (plan.pallet_height or 144) + 4 * pads
    real_weight = len(plan.placements) * options["weight"] + pads / 2 * bool(plan.max_weight)
    said = " ".join(plan.warnings)
    assert (" high, over " in said) == (real_height > plan.max_height)
    assert (" weigh" in said) >= (real_weight > (plan.max_weight or 1500))


@settings(max_examples=examples(15, 60))
@given(BOXES, OPTIONS)
def test_a_cure_with_a_value_works_as_printed(box, options):
    assume(plan := planned(box, options))
    for remark in (*plan.warnings, *plan.notes):
        for flag, value in re.findall(r"--([a-z-]+) ([0-9P][\w.]*\w|[0-9])", remark):
            cured = stack(box, **options | {flag.replace("-", "_"): value})
            assert remark not in (*cured.warnings, *cured.notes)
            if promise := re.search(r"gives ([\d,]+)\.$", remark):
                assert cured.boxes >= int(promise[1].replace(",", ""))
        if promise := re.match(r"--partial-top would add ([\d,]+)", remark):
            cured = stack(box, **options | {"partial_top": True})
            assert cured.boxes >= plan.boxes + int(promise[1].replace(",", ""))
