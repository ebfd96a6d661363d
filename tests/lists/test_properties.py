"""However a list's columns are named and ordered, no wrong carton is read in silence."""

import csv
import io
import re

from hypothesis import given, settings
from hypothesis import strategies as st

from pinwheel_catalog.errors import InputError
from tests.effort import examples
from tests.lists.lists import read

CARTONS = [(380, 290, 210, 7), (600, 400, 150, 12), (330, 240, 180, 4)]
NAMES = [
    ["Length", "Case L", "Länge", "Lunghezza", "长", "Pituus", "Lenght", "Longest side"],
    ["Width", "Case W", "Breite", "Breedte", "宽", "Leveys", "Wiidth", "Median side"],
    ["Height", "Case H", "Höhe", "Wysokość", "高", "Korkeus", "Hieght", "Depth"],
    ["Weight", "G.W.", "Masse brute", "Peso lordo", "毛重", "Paino", "Wieght", "Вес"],
]
OTHERS = {
    "SKU": ["A", "B", "C"],
    "Order no": [4500017, 4500093, 4500211],
    "Title": ["Poster 40x30", "Candle", "Mug"],
    "Price": [19.99, 5.49, 120],
    "Net weight (kg)": [6, 11, 3],
    "Volumetric weight (kg)": [4.6, 7.2, 2.9],
    "Length and girth (mm)": [1380, 1700, 1170],
    "Pallet height (mm)": [1614, 1644, 1584],
    "Item length (mm)": [90, 120, 80],
    "Cases per pallet": [56, 40, 88],
    "Year": [2025, 2026, 2024],
}


@st.composite
def lists(draw):
    """The file, and the numbers of the columns that hold the sides and the weight."""
    unit, per_mm = draw(st.sampled_from([("mm", 1), ("cm", 10)]))
    weight_unit, per_kg = draw(st.sampled_from([("kg", 1), ("g", 1000)]))
    values = [[each[at] // per_mm for each in CARTONS] for at in range(3)]
    values.append([each[3] * per_kg for each in CARTONS])
    own = [
        (f"{draw(st.sampled_from(names))} ({weight_unit if at == 3 else unit})", *values[at])
        for at, names in enumerate(NAMES)
    ]
    others = draw(st.lists(st.sampled_from(list(OTHERS)), unique=True, max_size=5))
    columns = draw(st.permutations(own + [(name, *OTHERS[name]) for name in others]))
    text = io.StringIO()
    csv.writer(text).writerows(zip(*columns, strict=True))
    return text.getvalue(), [columns.index(each) + 1 for each in own]


def outcome(content, **options):
    """Whether the cartons are right, and what the user was told."""
    try:
        skus = read(content, **options)
    except InputError as error:
        return False, str(error)
    found = [item.carton for item in skus.items]
    errors = [each for each in found if isinstance(each, str)]
    is_right = not errors and [(*each.box[:3], each.weight) for each in found] == CARTONS
    return is_right, " ".join([*skus.warnings, *errors])


@settings(max_examples=examples(70, 300))
@given(lists())
def test_a_list_is_read_rightly_or_the_user_is_told_how_to_cure_it(drawn):
    content, numbers = drawn
    is_right, told = outcome(content)
    if is_right:
        return
    assert "--map" in told
    right = dict(zip(("length", "width", "height", "weight"), map(str, numbers), strict=True))
    assert outcome(content, mapping=right)[0]
    # Unknown words cannot tell which side is upright, but no guess may name another column.
    guessed = re.findall(r"--map (?:length|width|height)=(\d+)", told.partition("likeliest")[2])
    assert set(map(int, guessed)) <= set(numbers[:3]), told
