"""No load is too high, too heavy or too wide without a word; and none that is safe gets one."""

import pytest

from pinwheel_catalog import stack


@pytest.mark.parametrize(
    ("pallet", "height", "weights", "cure"),
    [
        ("1200x800", "1894 mm", ("2,240 kg", "1,500 kg"), "--pallet P1208"),
        ("48x40in", "1891 mm", ("2,800 kg", "1,270 kg"), "--pallet GMA"),
        ("1300x900", "1900 mm", ("2,520 kg", "1,500 kg"), "--pallet-height 150mm"),
    ],
)
def test_a_pallet_typed_as_a_size_is_held_against_a_real_one(pallet, height, weights, cure):
    high, heavy = stack("400x300x250", pallet, weight=40).warnings
    assert all(words in high for words in (height, "1800 mm", cure, "--pallet-height 0"))
    assert all(words in heavy for words in weights)


def test_an_unknown_figure_that_breaks_no_limit_is_only_noted():
    assert stack("400x300x250", "1200x800", weight=10, max_layers=6).warnings == ()
    assert stack("400x300x250", "1200x800", weight=10, pallet_height=0).warnings == ()
    assert stack("400x300x250", "1200x800", max_layers=6, vehicle="40ft").warnings == ()


def test_pads_and_pallets_of_unknown_size_or_weight_are_held_against_the_limits():
    (high,) = stack("400x300x276", "P1208", pad_every=1).warnings
    assert "1820 mm" in high
    (heavy,) = stack("400x300x250", "P1208", weight=10, max_weight=480, pad_every=1).warnings
    assert "482.5 kg" in heavy
    (cargo,) = stack("550x550x400", "P1111", weight=62.5, vehicle="trailer").warnings
    assert "24,600 kg" in cargo


def test_a_limit_above_the_safe_load_is_warned_of_once_it_is_used():
    assert stack("400x300x250", "P1208", weight=30, max_weight=2000).warnings == ()
    (warning,) = stack("400x300x250", "P1208", weight=40, max_weight=2000).warnings
    assert "1,920 kg" in warning


def test_leave_to_overhang_costs_no_boxes():
    assert stack("270x170x280", "P1210", weight=7, max_weight=400, overhang=20).boxes == 57
    plan = stack("340x160x260", "P1208", vehicle="trailer", overhang=10)
    assert (plan.boxes, plan.vehicle.boxes, plan.warnings) == (102, 3366, ())


def test_an_overhang_that_costs_the_vehicle_boxes_says_so():
    flush, wide = (stack("157x135x250", "P1208", vehicle="trailer", overhang=mm) for mm in (0, 20))
    assert (wide.boxes > flush.boxes, wide.vehicle.boxes < flush.vehicle.boxes) == (True, True)
    assert any(f"--overhang 0 it carries {flush.vehicle.boxes:,}" in note for note in wide.notes)


def test_far_fewer_boxes_a_layer_that_hold_more_are_offered():
    plan = stack("240x195x190", "GMA", gap=10, max_boxes=33)
    assert (plan.boxes, plan.bonded_alternative.boxes) == (24, 30)
    assert (
        "With far fewer boxes per layer, the load holds more: --per-layer 16 gives 32."
        in plan.notes
    )
    assert stack("240x195x190", "GMA", gap=10, max_boxes=33, per_layer=16).boxes == 32


def test_a_short_stay_counts_as_ten_days():
    none, one, ten = (
        stack("400x300x250", "P1208", weight=5, box_strength=5000, column=True, storage_days=days)
        for days in (0, 1, 10)
    )
    assert [each.strength.factor for each in (none, one, ten)] == pytest.approx(
        [0.96, 0.63 * 0.96, 0.63 * 0.96]
    )


def test_the_bottom_pallet_is_held_against_its_rating():
    (warning,) = stack("400x300x200", "P1208", weight=45, max_layers=4, pallets_high=5).warnings
    assert all(words in warning for words in ("5,860 kg", "4,000 kg"))
    assert stack("400x300x200", "P1208", weight=45, max_layers=4, pallets_high=3).warnings == ()


@pytest.mark.parametrize(("weight", "is_warned"), [(14, False), (15.5, True)])
def test_a_vehicle_of_unknown_payload_is_held_against_24_tonnes(weight, is_warned):
    plan = stack("400x300x250", "P1208", weight=weight, vehicle="13.6x2.45x2.7m")
    assert (24_000 < plan.vehicle.weight < 26_000) == is_warned
    assert any("--payload" in each for each in plan.warnings) == is_warned
