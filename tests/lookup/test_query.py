import dataclasses
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog import InputError
from pinwheel_catalog.geometry.pinwheels.notation import parse_notation
from tests.effort import examples

HAIR = Fraction(1, 10**30)


def notations(matches):
    return [match.notation for match in matches]


@pytest.mark.parametrize(
    ("beta", "pallet", "tolerance", "expected"),
    [
        (3.5, "P1208", "5%", (18, 3, 9)),
        ("7/2", "EUR", 0.1, (43, 8, 20)),
        ("2:7", "1200x800", 0, (2, 0, 2)),
        (4 / 3, "P1208", 0.05, (34, 6, 16)),
        (2, "P1210", "5%", (58, 15, 53)),
        ("2,5", "P1111", "5%", (36, 11, 28)),
    ],
)
def test_reference_queries(catalog, beta, pallet, tolerance, expected):
    matches = catalog.query(beta=beta, pallet=pallet, tolerance=tolerance)
    embedded = sum(match.category == "embedded" for match in matches)
    assert (len(matches), embedded, sum(match.rigid for match in matches)) == expected
    assert len(catalog.query(beta, pallet, tolerance, rigid=True)) == expected[2]


def test_the_first_query(catalog):
    first, *_ = matches = catalog.query("3.5", "P1208")
    counts = [8, 18, 24, 32, 36, 38, 42, 44, 50, 54, 55, 68, 72, 72, 72, 72, 74, 76]
    assert [match.boxes for match in matches] == counts
    assert first.notation == "1x1-1x3"
    assert (first.box_length, first.box_width) == pytest.approx((622.2, 177.8), abs=0.05)
    assert first.utilization == pytest.approx(0.922, abs=0.0005)
    with pytest.raises(dataclasses.FrozenInstanceError):
        first.boxes = 9


def test_equation_7_as_printed_would_add_62_patterns(sql):
    statement = """
        SELECT count(*) FROM patterns WHERE category != 'embedded'
        AND (n * 3.5 - q) * (p * 3.5 - m) < 0
        AND (i * n * 3.5 + j * q) / (i * m + j * p * 3.5) BETWEEN 1.425 AND 1.575"""
    assert sql(statement) == [(62,)]


def test_the_largest_box_fits(catalog):
    for match in catalog.query("1.37", "GMA", "20%"):
        box = Fraction(repr(match.box_length)), Fraction(repr(match.box_width))
        length, width = parse_notation(match.notation).contour.size(*box)
        assert -1e-6 < max(length - Fraction("1219.2"), width - 1016) <= 0


def test_the_ends_of_a_range_are_exact(catalog):
    assert "1x1-1x3" in notations(catalog.query(3))
    assert "1x1-1x3" not in notations(catalog.query(3 - HAIR))
    assert "2x1-1x2" in notations(catalog.query(4))
    assert "2x1-1x2" not in notations(catalog.query(4 + HAIR))


def test_the_ends_of_the_tolerance_are_exact(catalog):
    # At 3.5 this pattern has a contour of 6.5 × 4.5, which is 1/27 off the pallet's shape.
    assert "1x1-1x3" in notations(catalog.query(3.5, "P1208", Fraction(1, 27)))
    assert "1x1-1x3" not in notations(catalog.query(3.5, "P1208", Fraction(1, 27) - HAIR))


def test_touching_ranges_give_one_row_with_the_p1_range(catalog):
    (match,) = (each for each in catalog.query(2) if each.notation == "2x1-1x2")
    assert (match.style, match.beta_min, match.beta_max, match.rigid) == ("solid", 2, 4, True)
    assert (match.deviation, match.box_length, match.utilization) == (None, None, None)


@pytest.fixture(scope="module")
def every_pattern(sql):
    return [parse_notation(notation) for (notation,) in sql("SELECT notation FROM patterns")]


@settings(max_examples=examples(12, 40))
@given(st.fractions(1, 9, max_denominator=16), st.integers(800, 2400), st.integers(0, 40))
def test_the_index_loses_no_match(catalog, every_pattern, beta, length, percent):
    a, b = beta.as_integer_ratio()
    alpha, expected = Fraction(length, 800), set()
    for pattern in every_pattern:
        if pattern.obstacle(a, b) is None:
            delta = Fraction(*pattern.contour.size(a, b))
            is_listed = delta > 1 or (delta == 1 and pattern.parameters <= pattern.twin.parameters)
            if is_listed and abs(delta / alpha - 1) * 100 <= percent:
                expected.add(pattern.notation)
    assert sorted(notations(catalog.query(beta, (length, 800), f"{percent}%"))) == sorted(expected)


def test_a_pallet_alone_lists_the_ranges_in_which_some_ratio_matches(catalog):
    ranges = catalog.query(pallet="P1208", boxes="-12")
    found = {(each.notation, each.beta_min) for each in ranges}
    sampled = {
        (match.notation, match.beta_min)
        for step in range(60, 600)
        for match in catalog.query(Fraction(step, 60), "P1208", boxes="-12")
    }
    assert sampled <= found
    assert {notation for notation, _ in found} == {notation for notation, _ in sampled}
    assert {(each.rigid, each.contour_ratio, each.box_length) for each in ranges} == {(None,) * 3}


def test_no_ratio_and_no_pallet_lists_ranges(catalog, sql):
    expected = sql("SELECT count(*) FROM pinwheels WHERE category = 'nested' AND boxes IN (20, 21)")
    assert [(len(catalog.query(boxes=(20, 21), category="nested")),)] == expected


@pytest.mark.parametrize("pallet", ["P1208", "P1210", "GMA", "P1111"])
def test_perfect_patterns_are_the_tables_less_second_twins(catalog, sql, pallet):
    expected = sql(
        "SELECT notation, beta, rigid FROM perfect_pinwheels JOIN patterns USING (notation) "
        "WHERE pallet = ? AND (first_twin OR pallet != 'P1111')",
        [pallet],
    )
    found = [(m.notation, m.beta, m.rigid) for m in catalog.query(pallet=pallet, perfect=True)]
    assert sorted(found) == sorted(expected)


def test_perfect_patterns_for_any_pallet(catalog):
    matches = catalog.query(pallet="430x260", perfect=True)
    assert matches
    for match in matches:
        length, width = parse_notation(match.notation).contour.size(
            match.box_length, match.box_width
        )
        assert (length, width) == pytest.approx((430, 260))


def test_sorting_comes_before_the_limit(catalog):
    assert notations(catalog.query(3.5, "P1208", sort="utilization", limit=1)) == ["6x3-2x9"]
    assert [m.deviation for m in catalog.query(3.5, "P1208", sort="deviation", limit=2)] == [0, 0]


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        ({"beta": 2, "box": "400x200"}, "not both"),
        ({"perfect": True}, "--pallet"),
        ({"beta": 2, "sort": "utilization"}, "--pallet"),
        ({"category": "round"}, "nested"),
        ({"beta": float("nan")}, "7/2"),
        ({"limit": 0}, "whole number"),
    ],
)
def test_bad_queries_name_the_cure(catalog, arguments, cure):
    with pytest.raises(InputError, match=cure):
        catalog.query(**arguments)
