"""Which article a row is about, and the limits that it carries."""

import pytest

from tests.lists.lists import carton, read


@pytest.mark.parametrize(
    "heading",
    [
        *(f"{owner} SKU" for owner in ("Merchant", "Seller", "Vendor", "Supplier", "Variant")),
        "MSKU",
        "seller-sku",
        "Shopify SKU",
        "Artikelnummer des Lieferanten",
        "Lieferantenartikelnummer",
        "Vendor part #",
    ],
)
def test_the_sku_is_found_before_a_barcode_or_a_name(heading):
    skus = read(f"Product name,EAN,{heading},L,W,H\nSoap,4006381333931,A-1,380,290,210")
    assert skus.items[0].sku == "A-1"


def test_a_filled_column_beats_an_empty_one():
    rows = "".join(f"{'x' * (at == 0)},A{at},380,290\n" for at in range(5))
    assert read(f"SKU,Item no,L,W\n{rows}").items[4].sku == "A4"


@pytest.mark.parametrize("heading", ["SKU count", "Item tax code"])
def test_a_name_beats_what_is_only_about_the_article(heading):
    assert read(f"{heading},Name,L,W\n7,Soap,380,290").items[0].sku == "Soap"


def test_a_missing_sku_is_told_unless_the_user_says_there_is_none():
    assert "for the SKU" in " ".join(read("L,W\n380,290").notes)
    assert "for the SKU" not in " ".join(read("L,W\n380,290", mapping={"sku": ""}).notes)


LEVELS = "90,60,40", "400,300,250", "1200,800,1644"


@pytest.mark.parametrize(
    ("heading", "codes"),
    [
        ("Level", "EA CS PL"),
        ("UOM", "Each Case Pallet"),
        ("AME", "ST KAR PAL"),
        ("Descriptor", "BASE_UNIT_OR_EACH CASE PALLET"),
        ("Pack", "Inner Master Layer"),
    ],
)
def test_of_three_levels_the_case_is_planned(cli, tmp_path, heading, codes):
    rows = [f"A,{code},{sides}" for code, sides in zip(codes.split(), LEVELS, strict=True)]
    (tmp_path / "a.csv").write_text("\n".join([f"SKU,{heading},L,W,H", *rows]))
    result = cli("batch a.csv --pallet EUR --format json")
    assert [(row["row"], row["boxes"]) for row in result.json] == [(3, 48)]
    assert "other packaging levels: 2 rows" in result.err
    assert len(cli("batch a.csv --pallet EUR --format json --map level=").json) == 3


def test_every_sku_keeps_its_outermost_level_and_any_that_is_unknown():
    rows = "A,EA", ",CS", "B,EA", "C,CS", "C,DRUM", "C,EA"
    skus = read("SKU,Level,L,W\n" + "".join(f"{row},380,290\n" for row in rows))
    kept = [(item.row.number, item.sku) for item in skus.items]
    assert kept == [(3, "A"), (4, "B"), (5, "C"), (6, "C")]


@pytest.mark.parametrize("rows", [("UOM", "A,EA", "B,PL"), ("Level", "A,1", "A,2")])
def test_a_unit_of_sale_or_a_racks_level_drops_no_row(rows):
    heading, *rows = rows
    assert (
        len(read(f"SKU,{heading},L,W\n" + "".join(f"{row},380,290\n" for row in rows)).items) == 2
    )


@pytest.mark.parametrize(
    "heading", ["Max cartons per pallet", "Max case qty/pallet", "Max. Kartons pro Palette"]
)
def test_a_row_limits_its_boxes(cli, tmp_path, heading):
    (tmp_path / "a.csv").write_text(f"L,W,H,{heading}\n400,300,250,32\n400,300,250,")
    assert [row["boxes"] for row in cli("batch a.csv --pallet EUR --format json").json] == [32, 48]


@pytest.mark.parametrize("heading", ["Max units per pallet", "Max cases per layer"])
def test_another_count_is_warned_of_and_limits_nothing(heading):
    skus = read(f"L,W,H,{heading}\n400,300,250,32")
    assert carton(skus).options == ()
    assert heading in skus.warnings[0]


@pytest.mark.parametrize(
    ("heading", "stacks", "does_not"),
    [
        ("Stackable", "Yes", "No"),
        ("Stackable (Y/N)", "", "N"),
        ("stackable", "1", "0"),
        ("Non-stackable", "no", "x"),
        ("Do not stack", "FALSE", "TRUE"),
        ("Stackability", "Stackable", "Non stackable"),
        ("Stapelbar", "ja", "nein"),
    ],
)
def test_nothing_stands_on_a_load_that_is_not_stackable(cli, tmp_path, heading, stacks, does_not):
    (tmp_path / "a.csv").write_text(
        f"L,W,H,{heading}\n400,300,250,{stacks}\n400,300,250,{does_not}"
    )
    options = "--pallet EUR --max-height 1200 --pallets-high 2 --vehicle trailer --format json"
    two_high, one_high = (row["vehicle_pallets"] for row in cli(f"batch a.csv {options}").json)
    assert two_high == 2 * one_high


def test_a_number_under_stackable_is_warned_of():
    assert "'Stackable'" in read("L,W,H,Stackable\n400,300,250,3\n400,300,250,1").warnings[0]
