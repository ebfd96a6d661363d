"""Which article a row is about, and the limits that it carries."""

import pytest

from tests.lists.lists import read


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
