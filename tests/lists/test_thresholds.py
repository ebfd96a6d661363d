"""Cases that lie close to each side of a threshold of the reader."""

import pytest

from pinwheel_catalog import InputError
from pinwheel_catalog.inputs.marks import decimal_mark
from tests.lists.lists import read

SIDES = "length (mm),width (mm),height (mm)"


@pytest.mark.parametrize(("other", "warnings"), [(10.1, 0), (11, 1)])
def test_an_unused_weight_is_warned_of_if_it_is_a_tenth_heavier(other, warnings):
    skus = read(f"{SIDES},weight (kg),zork weight (kg)\n400,300,250,10,{other}")
    assert len(skus.warnings) == warnings


def test_a_carton_a_third_lighter_than_its_contents_is_asked_about():
    header = f"{SIDES},carton weight (kg),item weight (kg),pcs/ctn"
    assert read(f"{header}\n400,300,250,11.5,1,12").items[0].carton.weight == 11.5
    with pytest.raises(InputError, match="empty packaging"):
        read(f"{header}\n400,300,250,8,1,12")


@pytest.mark.parametrize(("weight", "is_doubted"), [(90, False), (150, True)])
def test_bare_weights_of_over_100_may_be_grams(weight, is_doubted):
    skus = read(f"{SIDES},weight\n400,300,250,{weight}")
    assert any("--weight-unit g" in each for each in skus.warnings) == is_doubted


def test_a_last_row_is_a_total_only_if_both_its_sides_are_sums():
    rows = f"sku,{SIDES}\nA,200,150,100\nB,200,150,100\n"
    assert read(rows + ",400,300,200").total_rows == [4]
    assert read(rows + ",400,250,200").total_rows == []


def test_a_date_is_no_evidence_of_the_decimal_mark():
    assert decimal_mark(["24.12.26", "2,5"]) == ","


def told(content):
    try:
        return " ".join(read(content).warnings)
    except InputError as error:
        return str(error)


def test_a_hint_is_offered_only_if_most_rows_then_give_a_carton():
    good, bad = "400,300,250\n", "40000,30000,25000\n"
    assert "likeliest" in told("foo,bar,baz\n" + 3 * good + bad)
    assert "likeliest" not in told("foo,bar,baz\n" + good + 3 * bad)


def test_no_hint_makes_a_carton_of_a_sheet():
    assert "likeliest" not in told("foo,bar,baz\n" + 3 * "400,300,4\n")
