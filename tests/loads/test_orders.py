"""From an order to pallets and vehicles."""

from contextlib import suppress
from itertools import count, product

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, stack
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.loads.limits import strength
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.stack import plan_load, plan_with_catalog
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.store.database import Database
from tests.effort import examples

BOX = "400x300x250"


@pytest.mark.parametrize(("limit", "boxes"), [(425, 40), (424, 36), (5000, 48)])
def test_the_gross_weight_counts_the_pallet(limit, boxes):
    assert stack(BOX, "P1208", weight=10, max_gross_weight=limit, max_layers=6).boxes == boxes


def test_the_safe_load_holds_beside_a_higher_gross_weight():
    plan = stack(BOX, "P1208", weight=50, max_gross_weight=3000)
    assert plan.weight <= plan.max_weight == 1500


def test_a_retailers_limit_in_pounds(cli):
    line = "stack --box 16x12x10in --pallet 48x40in --weight 25lb --max-gross-weight 1500lb"
    assert cli(line).refuses(2, "--max-gross-weight needs the pallet's weight", "--pallet-weight")
    result = cli(f"{line} --pallet-weight 54lb --partial-top --max-height 90in")
    assert "1,425 lb load, 1,479 lb gross (limit 1,500 lb)" in result.out


@pytest.mark.parametrize(("limit", "words"), [(20, "pallet alone"), (30, "35 kg with the pallet")])
def test_too_low_a_gross_weight_is_named_as_the_cause(limit, words):
    with pytest.raises(InputError, match=f"{words}.*--max-gross-weight"):
        stack(BOX, "P1208", weight=10, max_gross_weight=limit)


@pytest.mark.parametrize("heading", ["Max gross weight", "Max weight incl. pallet (kg)"])
def test_a_row_limits_its_gross_weight(cli, tmp_path, heading):
    (tmp_path / "a.csv").write_text(f"L,W,H,Weight,{heading}\n400,300,250,10,425")
    assert cli("batch a.csv --pallet EUR --format json").json[0]["gross_weight"] == 425


@pytest.mark.parametrize(
    ("quantity", "expected"),
    [
        (1000, (21, 20, 40, 1394, 425)),
        (96, (2, 2, 0, None, None)),
        (3, (1, 0, 3, 394, 55)),
        (10**9, (20_833_334, 20_833_333, 16, 644, 185)),
    ],
)
def test_an_order_is_full_pallets_and_a_last_one(quantity, expected):
    order = stack(BOX, "P1208", weight=10, quantity=quantity).order
    figures = order.pallets, order.full_pallets, order.last_boxes
    assert (*figures, order.last_height, order.last_gross_weight) == expected
    assert (order.boxes, order.vehicles) == (quantity, None)


@pytest.mark.parametrize("quantity", ["0", "-5", "2.5", "many"])
def test_a_quantity_must_be_a_whole_number_of_boxes(cli, quantity):
    result = cli(f"stack --box {BOX} --pallet P1208 --quantity={quantity}")
    assert result.refuses(2, "quantity", "whole number")


def test_pieces_are_counted():
    assert stack(BOX, "P1208", units_per_box=12).units == 576
    assert stack(BOX, "P1208").units is None


@settings(max_examples=examples(12, 40))
@given(
    st.tuples(st.integers(200, 600), st.integers(150, 400), st.integers(120, 400)),
    st.integers(1, 200),
    st.sampled_from(
        [{}, {"mix_sides": True}, {"ect": 32, "flute": "C"}, {"partial_top": True, "max_boxes": 50}]
    ),
)
def test_the_last_pallet_is_the_loads_lower_layers_and_a_sound_part_layer(box, quantity, options):
    given = {"pallet": "P1208", "weight": 6, "quantity": quantity, **options}
    report = plan_with_catalog(LoadRequest.parse(box, given), None)
    load, last = report.load, report.last
    assert (last.boxes if last else 0) == quantity % load.boxes
    if last:
        assert last.layers[:-1] == load.layers[: len(last.layers) - 1]
        assert last.min_support >= min(0.75, load.min_support)
        assert last.height <= load.height
        assert strength.holds(last)


@pytest.mark.parametrize(("weight", "tiers"), [(5, 1), (5, 2), (24, 2), (30, 1)])
@pytest.mark.parametrize("quantity", [1, 767, 768, 769, 1000, 1024, 1030, 1536, 1537, 5000])
def test_vehicles_are_counted_as_by_loading_pallet_after_pallet(quantity, weight, tiers):
    options = {"weight": weight, "pallets_high": tiers, "vehicle": "40hc", "quantity": quantity}
    plan = stack(BOX, "P1208", max_layers=4, **options)
    waiting = [min(plan.boxes, left) * weight + 25 for left in range(quantity, 0, -plan.boxes)]
    for vehicles in count(1):
        loaded = []
        while waiting and len(loaded) < 24 * tiers and sum(loaded) + waiting[0] <= 26_500:
            loaded.append(waiting.pop(0))
        if not waiting:
            assert plan.order.vehicles == vehicles
            break


def test_a_last_pallet_of_one_part_layer_is_a_plain_block():
    plan = stack("300x200x150", "P1208", weight=12, quantity=130, last_pallet=True)
    places = {(at.x, at.y, at.dx, at.dy) for at in plan.placements}
    assert places == set(product(range(100, 1100, 200), (100, 400), [200], [300]))


@settings(max_examples=examples(25, 300))
@given(st.integers(150, 500), st.integers(100, 400), st.integers(1, 30), st.integers(75, 100))
@example(418, 165, 10, 95)
def test_the_deck_carries_a_last_pallets_only_layer(length, width, quantity, percent):
    options = {"overhang": 90, "min_support": f"{percent}%", "max_layers": 1}
    plan = stack((length, width, 200), "P1208", quantity=quantity, last_pallet=True, **options)
    for at in plan.placements:
        along = min(at.x + at.dx, 1200) - max(at.x, 0)
        across = min(at.y + at.dy, 800) - max(at.y, 0)
        assert 100 * along * across >= percent * length * width


def test_the_last_pallet_has_its_own_page(cli, tmp_path):
    result = cli(f"stack --box {BOX} --pallet P1208 --weight 10 --quantity 1003 --sheet a.html")
    assert "1,003 boxes on 21 pallets: 20 of 48 and one of 43" in result.out
    sheet = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert sheet.index("<h1>48 boxes") < sheet.index("<h1>Last pallet: 43 boxes")
    assert "3 boxes, part layer" in sheet


@pytest.mark.parametrize(
    "heading", ["Cartons ordered", "Order qty (cases)", "CTNS", "Anzahl Kartons bestellt", "箱数"]
)
def test_each_row_of_a_list_is_an_order(cli, tmp_path, heading):
    rows = "".join(f"400,300,250,12,{quantity}\n" for quantity in (1000, 48, 0, -1, 2.5, "", 7))
    content = f"Case L,Case W,Case H,Pcs per case,{heading}\n{rows}"
    (tmp_path / "a.csv").write_text(content, encoding="utf-8")
    result = cli("batch a.csv --pallet EUR --format json")
    found = [(row["order_pallets"], row["order_last_boxes"]) for row in result.json]
    assert found == [(21, 40), (1, 0), *[(None, None)] * 4, (1, 7)]
    assert [row["units"] for row in result.json] == [576] * 7
    assert all("whole number" in " ".join(row["warnings"]) for row in result.json[3:5])
    assert "The order of 3 rows: 1,055 boxes on 23 pallets, 2 of them not full." in result.err


@pytest.mark.parametrize("heading", ["Qty", "Quantity", "Order qty"])
def test_a_bare_quantity_is_not_used_until_it_is_named(cli, tmp_path, heading):
    (tmp_path / "a.csv").write_text(f"L,W,H,{heading}\n400,300,250,100")
    result = cli("batch a.csv --pallet EUR --format json")
    assert result.json[0]["order_pallets"] is None
    assert "--map quantity=4" in result.err
    assert "Warning" not in result.err
    named = cli("batch a.csv --pallet EUR --format json --map quantity=4")
    assert named.json[0]["order_pallets"] == 3


@pytest.mark.parametrize(
    ("options", "plain", "filled"),
    [
        ({"weight": 5, "vehicle": "40hc"}, 1152, 1728),
        ({"weight": 5, "vehicle": "40hc", "max_height": 1800, "pallets_high": 2}, 1536, 1536),
        ({"weight": 18, "vehicle": "trailer", "max_height": 1800}, 1248, 1280),
    ],
)
def test_filling_a_vehicle_and_the_note_on_its_gain(options, plain, filled):
    plan = stack(BOX, "P1208", **options)
    assert plan.vehicle.boxes == plain
    assert stack(BOX, "P1208", fill_vehicle=True, **options).vehicle.boxes == filled
    assert any(f"--fill-vehicle carries {filled:,}" in note for note in plan.notes) == (
        filled >= 1.05 * plain
    )


@settings(max_examples=examples(7, 25))
@given(
    st.tuples(st.integers(250, 600), st.integers(200, 400), st.integers(180, 400)),
    st.integers(2, 40),
    st.sampled_from([("20ft", 2280), ("40hc", 2585), ("trailer", 2700)]),
    st.integers(1, 3),
    st.sampled_from(
        [{}, {"max_top_load": 70}, {"min_tilt": 12}, {"overhang": 25}, {"any_side": True}]
    ),
)
def test_no_number_of_layers_and_tiers_fills_a_vehicle_better(box, weight, vehicle, high, more):
    (code, door), finder = vehicle, LayerFinder(Database(None))
    options, found = {"weight": weight, "vehicle": code, **more}, []
    for tiers, layers in product(range(1, high + 1), range(1, door // min(box) + 1)):
        limits = {"pallets_high": tiers, "max_layers": layers, "max_height": (door - 100) // tiers}
        with suppress(InputError):
            request = LoadRequest.parse(box, {"pallet": "P1208", **options, **limits})
            found.append(plan_load(request, finder, Budget(10)).plan.vehicle)
    plan = stack(box, "P1208", fill_vehicle=True, pallets_high=high, **options)
    assert (plan.vehicle.boxes, -plan.vehicle.pallets) >= max((v.boxes, -v.pallets) for v in found)
    assert plan.height * plan.vehicle.tiers <= door - 100
    assert plan.vehicle.weight <= {"20ft": 28_200, "40hc": 26_500, "trailer": 24_000}[code]
    assert plan.tilt_angle >= more.get("min_tilt", 0)
    assert (plan.top_load or 0) <= more.get("max_top_load", 10**6)


def test_a_part_layer_lets_the_pallets_use_the_whole_payload():
    options = {"weight": 18, "vehicle": "trailer", "max_height": 1800, "partial_top": True}
    best = max(boxes * min(33, 24_000 // (18 * boxes + 25)) for boxes in range(1, 49))
    plan = stack(BOX, "P1208", fill_vehicle=True, **options)
    assert (plan.vehicle.boxes, plan.limited_by) == (best, "payload")


def test_a_load_that_the_payload_and_the_tilt_both_stop_is_not_blamed_on_the_height():
    options = {"weight": 24.3, "mix_sides": True, "vehicle": "53ft", "pallets_high": 2}
    plan = stack("556x362x311", "GMA", fill_vehicle=True, min_tilt=19.6, **options)
    assert plan.height + 556 <= plan.max_height  # There is space for a layer on any side.
    assert plan.limited_by == "payload"


def test_a_payload_under_one_full_pallet_takes_a_lighter_one():
    plan = stack(BOX, "P1208", weight=10, vehicle="3000x1700x1900", payload=400, fill_vehicle=True)
    assert plan.vehicle.boxes == 6 * 6  # With the pallet, 37 boxes are the most within 400 kg.


def test_an_order_leads_with_its_answer_and_has_no_idle_notes(cli):
    load = "stack --box 380x240x210 --weight 7.5 --pallet P1208 --vehicle 40ft"
    large, small = (cli(f"{load} --quantity {boxes}") for boxes in (2500, 100))
    # 70 boxes a pallet, and 25 pallets a container.
    assert large.out.splitlines()[0] == "2,500 boxes: 36 pallets, 2 containers"
    assert "on a Euro pallet (P1208" in large.out
    assert "--fill-vehicle" in large.err
    assert small.err == ""


@pytest.mark.parametrize(("left", "vehicles"), [(4, 1), (40, 2)])
def test_a_last_pallet_joins_a_full_vehicle_only_within_its_payload(left, vehicles):
    """Three loads of 48 boxes weigh 3 × 601 kg, which leaves 197 kg of the payload."""
    options = {"weight": 12, "vehicle": "20ft", "payload": 2000, "quantity": 144 + left}
    assert stack("400x300x250", "P1208", **options).order.vehicles == vehicles


def test_a_load_that_fills_a_vehicle_leaves_room_to_lift_it():
    """Nine layers on the deck would be 2259 mm high, just 21 mm under the door."""
    plan = stack("400x300x235", "P1208", vehicle="20ft", fill_vehicle=True)
    assert (plan.layers, plan.max_height) == (8, 2180)
