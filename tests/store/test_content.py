"""The shipped file, read with plain SQL, against published figures and brute force."""

from collections import defaultdict
from fractions import Fraction
from itertools import product

import pytest

from tests import oracles
from tests.effort import sample


def test_symmetric_patterns_are_those_the_paper_counts(sql):
    counts = sql(
        "SELECT coalesce(substr(subtype, 1, 3), category), count(*) FROM patterns GROUP BY 1"
    )
    assert dict(counts) == {"simple": 1, "block": 7891, "1DL": 2668, "2DL": 300, "embedded": 7123}
    assert sql("SELECT count(DISTINCT notation) FROM pinwheels WHERE category != 'embedded'") == [
        (7963,)
    ]


def test_only_the_primes_have_no_symmetric_pattern(sql):
    counts = {boxes for (boxes,) in sql("SELECT boxes FROM patterns WHERE category != 'embedded'")}
    primes = {n for n in range(5, 77) if all(n % d for d in range(2, n))}
    assert set(range(4, 77)) - counts == primes
    assert len(primes) == 19


def test_embedded_patterns_have_one_range_each(sql):
    statement = "SELECT count(*), sum(beta_max = 1) FROM pinwheels WHERE category = 'embedded'"
    assert sql(statement) == [(7123, 2523)]


@pytest.mark.parametrize(
    ("beta", "expected"),
    [
        (4 / 3, (1052, 169, 409)),
        (7 / 5, (818, 54, 290)),
        (2, (2718, 898, 2345)),
        (3.5, (676, 95, 392)),
    ],
)
def test_patterns_at_a_ratio(sql, beta, expected):
    statement = """
        SELECT count(DISTINCT notation), count(DISTINCT iif(category = 'embedded', notation, NULL)),
               count(DISTINCT iif(solid_beta = :beta OR (
                   (:beta > rigid_min OR :beta = rigid_min AND NOT rigid_min_open) AND
                   (:beta < rigid_max OR :beta = rigid_max AND NOT rigid_max_open)
               ), notation, NULL))
        FROM pinwheels WHERE :beta BETWEEN beta_min AND beta_max"""
    assert sql(statement, {"beta": beta}) == [expected]


@pytest.mark.parametrize(
    ("pallet", "counts", "always", "largest"),
    [
        ("P1111", (44, 142, 26), 61, (4, 11, 3)),
        ("P1208", (89, 87, 18), 5, (29, 12, 8)),
        ("P1210", (56, 97, 14), 0, (25, 76 / 7, 33 / 8)),
    ],
)
def test_perfect_pinwheels(sql, pallet, counts, always, largest):
    statement = """
        SELECT coalesce(substr(subtype, 1, 3), 'block'), count(beta), max(beta), sum(beta IS NULL)
        FROM perfect_pinwheels WHERE pallet = ? AND category != 'embedded' GROUP BY 1"""
    found = {kind: rest for kind, *rest in sql(statement, [pallet])}
    columns = list(zip(found["block"], found["1DL"], found["2DL"], strict=True))
    assert (columns[0], columns[1], sum(columns[2])) == (counts, largest, always)


def test_perfect_embedded_pinwheels_have_the_pallets_shape(sql):
    rows = sql("""
        SELECT (length_a * beta + length_b) / (width_a * beta + width_b), length_mm / width_mm
        FROM perfect_pinwheels JOIN pinwheels USING (notation) JOIN pallets ON code = pallet
        WHERE pinwheels.category = 'embedded' AND beta BETWEEN beta_min AND beta_max""")
    assert len(rows) > 100
    assert all(ratio == pytest.approx(alpha) for ratio, alpha in rows)


def _ratios_to_try(low, high, rigid_ends):
    """A ratio inside the range, and each end of it or of its rigid part that is rational."""
    plain = {Fraction(end).limit_denominator(200) for end in (low, high, *rigid_ends) if end}
    middle = Fraction((low + high) / 2).limit_denominator(10**6)
    return {middle, *(beta for beta in plain if float(beta) in (low, high, *rigid_ends))}


@pytest.mark.parametrize("boxes", [*range(4, 24), *sample(range(76, 23, -1), 3)])
def test_every_range_lays_out_soundly_and_is_rigid_where_it_says(sql, boxes):
    placements = defaultdict(list)
    for notation, *box in sql(
        "SELECT notation, x_a, x_b, y_a, y_b, turned FROM patterns JOIN placements "
        "USING (notation) WHERE boxes = ?",
        [boxes],
    ):
        placements[notation].append([int(2 * each) for each in box])
    ranges = sql(
        "SELECT notation, beta_min, beta_max, rigid_min, rigid_max, rigid_min_open, "
        "rigid_max_open, solid_beta, length_a, length_b, width_a, width_b "
        "FROM pinwheels WHERE boxes = ?",
        [boxes],
    )
    for notation, low, high, start, end, start_open, end_open, solid, *contour in sample(ranges, 7):
        for beta in _ratios_to_try(low, high, (start, end)):
            a, b, at = *beta.as_integer_ratio(), float(beta)
            laid = [
                (x, y, x + 2 * (b if turned else a), y + 2 * (a if turned else b))
                for x_a, x_b, y_a, y_b, turned in placements[notation]
                for x, y in [(x_a * a + x_b * b, y_a * a + y_b * b)]
            ]
            size = [2 * (long * a + short * b) for long, short in (contour[:2], contour[2:])]
            assert low <= at <= high
            assert (len(laid), oracles.extent(laid)) == (boxes, (0, 0, *size)), notation
            overlaps, slides = oracles.overlap_and_slide(laid)
            is_open_end = (at == start and start_open) or (at == end and end_open)
            rigid = at == solid or (start is not None and start <= at <= end and not is_open_end)
            assert (overlaps, slides) == (False, not rigid), (notation, beta)


@pytest.mark.parametrize("beta", ["1", "4/3", "7/5", "3/2", "2", "9/4", "3", "7/2"])
def test_embedded_patterns_agree_with_trying_all_pairs(sql, beta):
    a, b = Fraction(beta).as_integer_ratio()
    leaves = [(rows, columns) for rows in range(1, 38) for columns in range(1, 37 // rows + 1)]
    blocks = [
        (
            f"{m}x{n}-{p}x{q}",
            2 * (m * n + p * q),
            n * a - q * b,
            p * a - m * b,
            n * a + q * b,
            m * b + p * a,
        )
        for (m, n), (p, q) in product(leaves, leaves)
        if m * n + p * q <= 36
    ]
    inners = [block for block in blocks if 0 <= block[2] * block[3] <= a * b]
    expected = {
        f"{inner}@{outer}"
        for outer, outer_boxes, w, h, _, _ in blocks
        if w * h > a * b
        for inner, inner_boxes, _, _, length, width in inners
        if inner_boxes + outer_boxes <= 76
        if length <= abs(w) and width <= abs(h) and w * h - length * width <= a * b
    }
    stored = sql(
        "SELECT notation FROM pinwheels WHERE category = 'embedded' "
        "AND ? BETWEEN beta_min AND beta_max",
        [a / b],
    )
    assert {notation for (notation,) in stored} == expected
