"""No measure goes unused in silence, and a hint is printed only if it works."""

import re

import pytest

from pinwheel_catalog.errors import InputError
from tests.lists.lists import carton, read

SIZES = "sku,Length mm,Width mm,Height mm"


def hint_in(text):
    return " ".join(re.findall(r"--(?:map|unit|weight-unit) [\w=]+", text))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Paino (kg)", "40"),
        ("Вес, кг", "40"),
        ("Βάρος", "40 kg"),
        ("Wieght", "40"),
        ("Size xyz (kg)", "40"),
        ("Weight xyz", "40"),
        ("Brutto", "40"),
        ("Net", "40"),
        ("Carton gross", "40"),
    ],
)
def test_a_weight_in_unknown_words_is_used_or_warned_of_with_a_cure(cli, tmp_path, heading, cell):
    (tmp_path / "a.csv").write_text(f'{SIZES},"{heading}"\nA,380,290,210,{cell}', encoding="utf-8")
    first = cli("batch a.csv --pallet EUR --format json")
    assert "Warning" in first.err
    cured = cli(f"batch a.csv --pallet EUR --format json {hint_in(first.err)}")
    assert cured.json[0]["stack_weight"] == 1440


@pytest.mark.parametrize("heading", ["Gross price", "Gross margin", "Preis netto", "Net volume"])
def test_another_gross_or_net_figure_is_no_weight(heading):
    assert read(f"{SIZES},{heading}\nA,380,290,210,40").warnings == []


def test_a_height_in_unknown_words_is_warned_of():
    (warning,) = read("sku,Length mm,Width mm,Korkeus (mm)\nA,380,290,210").warnings
    assert "'Korkeus (mm)'" in warning
    assert "--map height=4" in warning


def test_a_measure_that_nothing_needs_is_unused_with_its_reason():
    skus = read(f"{SIZES},Gross weight (kg),Net weight (kg),Price\nA,380,290,210,7,6,19.99")
    assert skus.warnings == []
    reasons = {it.use.column.title: it.use.reason for it in skus.shown}
    assert reasons["Net weight (kg)"] == "'Gross weight (kg)' was taken instead"


@pytest.mark.parametrize("heading", ["Max order weight", "Max price"])
def test_a_limit_on_something_else_is_no_limit_on_the_load(heading):
    assert carton(read(f"{SIZES},{heading}\nA,380,290,210,50")).options == ()


@pytest.mark.parametrize(
    "content",
    [
        "sku,longest,median,shortest,length-and-girth\nA,400,300,250,1500",
        "order,a,b,c\n4500017,400,300,250\n4500093,400,300,250",
        "nr,title,c\n1,Poster 4x3,400x300x250\n2,Poster 4x3,400x300x250",
        "nr,lava,laatikko\n1,120*80*150,400*300*250",
        "nr,laatikko\n1,40*30*25",
    ],
)
def test_a_hint_gives_the_carton(cli, tmp_path, content):
    (tmp_path / "a.csv").write_text(content)
    hint = hint_in(cli("batch a.csv --pallet EUR").err)
    assert {row["boxes"] for row in cli(f"batch a.csv --pallet EUR --format json {hint}").json} == {
        48
    }


def test_with_no_believable_reading_the_candidates_are_shown_and_nothing_is_guessed():
    with pytest.raises(InputError) as refusal:
        read("name,a,b,c\nx,4500017,2026,77000\ny,4500093,2025,78000")
    assert "'a' (column 2): '4500017', '4500093'" in str(refusal.value)
    assert hint_in(str(refusal.value)) == ""


def test_weights_that_are_all_far_too_heavy_suggest_grams(cli, tmp_path):
    (tmp_path / "a.csv").write_text(f"{SIZES},Weight\nA,400,300,250,8200")
    refused = cli("batch a.csv --pallet EUR --format json")
    assert "--max-weight" not in refused.err
    assert hint_in(refused.json[0]["error"]) == "--weight-unit g"


def test_a_warning_names_the_unit_that_was_used():
    skus = read("sku,Size xyz\nA,40x30x25", unit="cm")
    assert carton(skus).box.length == 400
    assert ", in cm;" in skus.warnings[0]


@pytest.mark.parametrize("heading", ["Masse brute (kg)", "Masse", "Masse (kg)", "Gross mass"])
def test_a_mass_is_a_weight(heading):
    skus = read(f"{SIZES},{heading}\nA,380,290,210,40")
    assert (carton(skus).weight, skus.warnings) == (40, [])


@pytest.mark.parametrize("heading", ["Maße", "Maß", "MASSE", "Mass", "Packmaß", "Außenmasse"])
def test_a_german_measure_is_a_size(heading):
    assert carton(read(f"Artikel;{heading}\nA;380x290x210")).box[:3] == (380, 290, 210)


@pytest.mark.parametrize("heading", ["Display-maß Einheit", "Display-mass Einheit"])
def test_the_unit_of_another_measure_is_not_the_weights(heading):
    found = carton(read(f"Länge;Breite;Höhe;Gewicht;{heading}\n400;300;250;8;CMT"))
    assert (found.box.length, found.weight) == (400, 8)
