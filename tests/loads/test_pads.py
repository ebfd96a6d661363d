"""Pads in any place, together with the limits."""

import csv
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError, design, stack
from tests import load_oracles
from tests.effort import examples

BOX = 400, 300, 250


def places_in(layers, listed, every):
    places = {at for at in range(layers) if at in listed or (every and at and at % every == 0)}
    return places | ({layers} if "top" in listed else set())


@settings(max_examples=examples(40, 300))
@given(
    st.sets(st.sampled_from([0, 1, 2, 3, 5, 9, "top"]), min_size=1),
    st.sampled_from([None, 1, 2]),
    st.integers(700, 1900),
    st.integers(120, 600),
    st.sampled_from([{}, {"max_top_load": 41}, {"column_layers": 2}, {"quantity": 1001}]),
)
def test_the_load_is_the_highest_that_its_pads_allow(listed, every, height, weight, more):
    options = {"pads": list(listed), "pad_every": every, "pad_thickness": 35, "pad_weight": 6}
    options |= {"max_height": height, "max_weight": weight, "weight": 10, "per_layer": 8}
    plan = stack(BOX, "P1208", **options, **more)

    def top_load(layers):
        return 10 * (layers - 1) + 6 * len(places_in(layers, listed, every) - {0}) / 8

    def is_allowed(layers):
        pads = len(places_in(layers, listed, every))
        is_carried = top_load(layers) <= more.get("max_top_load", 1000)
        return (
            144 + 250 * layers + 35 * pads <= height
            and 80 * layers + 6 * pads <= weight
            and is_carried
        )

    assert plan.layers == max(filter(is_allowed, range(1, 9)))
    assert set(plan.pads) == places_in(plan.layers, listed, every)
    assert plan.weight == 80 * plan.layers + 6 * len(plan.pads)
    assert plan.top_load == pytest.approx(top_load(plan.layers))
    load_oracles.assert_sound(plan, BOX, (1200, 800), pad_thickness=35)
    if plan.order:
        last = -(-plan.order.last_boxes // 8)
        assert plan.order.last_height == 144 + 250 * last + 35 * len(places_in(last, listed, every))


def test_pads_and_the_note_reach_the_sheet_and_the_exports(cli):
    line = "stack --box 400x300x250 --pallet P1208 --pads 0,3,top --pad-thickness 4"
    out = cli(f"{line} --sheet a.html --robot a.csv --dxf a.dxf --note", "Wrap <twice>").out
    places = "3: on the deck, after layer 3 and on top"
    sheet, drawing = (Path(name).read_text("utf-8") for name in ("a.html", "a.dxf"))
    assert all(places in text for text in (out, sheet, drawing))
    assert "Wrap &lt;twice&gt;" in sheet
    assert "Wrap <twice>" in drawing
    rows = csv.DictReader(Path("a.csv").read_text().splitlines())
    pads = [(row["sequence"], row["layer"], row["z"]) for row in rows if row["item"] == "pad"]
    assert pads == [("1", "1", "4.0"), ("26", "4", "758.0"), ("51", "7", "1512.0")]


def test_a_pad_that_has_no_place_is_noted():
    assert any("no pad after layer 9" in it for it in stack(BOX, "P1208", pads="9").notes)


def test_a_design_counts_its_pads():
    plain, padded = (
        design("100x100x100", 1, "P1208", max_height=1144, **pads).options[0].layers
        for pads in ({}, {"pads": "top", "pad_thickness": 112})
    )
    assert padded == plain - 1


@pytest.mark.parametrize("typed", ["bottom", "-1", "1.5", "", "0,,x"])
def test_unreadable_pads_are_refused(typed):
    with pytest.raises(InputError, match="like 0,3,top"):
        stack(BOX, "P1208", pads=typed)


def test_each_pad_may_have_a_thickness_of_its_own():
    options = {"pads": "0=20mm,2=1mm,2=2mm,top=0.5cm", "pad_every": 1, "pad_thickness": 4}
    options |= {"weight": 1, "pad_weight": 2}
    plan = stack("400x300x250", "P1208", max_height=930, **options)
    pads = [(0, 0, 20), (1, 270, 4), (2, 524, 1), (2, 525, 2), (3, 777, 5)]
    assert [(it.after, it.z, it.thickness) for it in plan.pad_plans] == pads
    assert [it.z for it in plan.layer_plans] == [20, 274, 527]
    assert (plan.height, plan.weight) == (926, 34)
    assert stack("400x300x250", "P1208", max_height=925, **options).layers == 2
    with pytest.raises(InputError, match="0=20mm"):
        stack("400x300x250", "P1208", pads="0=20")
