import html
import io
import re
from datetime import date
from itertools import groupby
from pathlib import Path

import pytest
from pypdf import PdfReader

from pinwheel_catalog.render.pictures.pdf import pdf_of
from tests.effort import sample

LOADS = {
    "plain": "--box 257x114x180 --pallet P1210 --weight 3",
    "crowded": "--box 466x266x200 --pallet 1180x990 --pattern 2,1-1x1-1x1 --overhang 10 "
    "--weight 9 --max-weight 300 --partial-top --any-side",
    "three layers": "--box 348x149x200 --pallet P1210 --weight 11 --partial-top --pad-every 2",
    "strength": "--box 16x12x10in --pallet GMA --weight 30lb --ect 32 --flute C --pad-every 2 "
    "--label-side front --title Soap",
    "one box": "--box 1100x700x1500 --pallet P1208",
    "tiny boxes": "--box 67x53x550 --pallet P1208 --max-weight 100",
}


@pytest.mark.parametrize("name", sample(LOADS, 3))
def test_the_sheet_is_whole_self_contained_and_one_page(cli, browser, name):
    plan = cli(f"stack {LOADS[name]} --sheet load.html --format json").json
    page, requests = browser.new_page(offline=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(Path("load.html").resolve().as_uri())
    assert len(requests) == 1
    for warning in plan["warnings"]:
        assert warning.split(". ")[0] in page.inner_text("main")
    assert page.evaluate(
        "(({scrollHeight: s, clientHeight: c}) => s <= c)(document.querySelector('main'))"
    )
    layers = page.locator(".plan svg").all()
    placed = groupby(plan["placements"], key=lambda box: box["layer"])
    different = dict.fromkeys(
        tuple((b["x"], b["y"], b["dx"]) for b in boxes) for _, boxes in placed
    )
    counts = list(map(len, different))
    assert [layer.locator(".box").count() for layer in layers] == counts
    assert page.locator(".pad").count() == sum(each["pad_below"] for each in plan["layer_plans"])
    listed = page.locator(".order tr").nth(2).locator("td").all_inner_texts()
    assert listed == [str(each["boxes"]) for each in plan["layer_plans"]]
    for layer, count in zip(layers, counts, strict=True):
        numbers = [text for text in layer.locator("text").all_text_contents() if text.isdigit()]
        assert numbers == [str(number + 1) for number in range(count)]
    assert all(picture.bounding_box()["height"] > 210 for picture in page.locator("svg").all())
    for paper in sample(("Letter", "A4"), 2):
        (sheet,) = PdfReader(io.BytesIO(page.pdf(format=paper))).pages
        assert "Layers are seen from above" in sheet.extract_text()
    page.close()


def test_a_vehicles_floor_shares_the_first_page(cli, browser):
    load = (
        "--box 380x250x170 --pallet P1210 --weight 3 --mix-sides --vehicle 40ft --label-side left"
    )
    plan = cli(f"stack {load} --sheet load.html --format json --title", "<i>A&B</i>").json
    page = browser.new_page(offline=True)
    page.goto(Path("load.html").resolve().as_uri())
    assert page.inner_text("h1") == "<i>A&B</i>"
    assert page.locator(".floor .box").count() == plan["vehicle"]["pallets"]
    assert page.locator(".layers .label").count() > 0
    assert all(each.bounding_box()["height"] > 210 for each in page.locator(".layers svg").all())
    assert len(PdfReader(io.BytesIO(page.pdf(format="Letter"))).pages) == 1
    page.close()


def test_the_sheet_speaks_to_the_packer(cli, tmp_path):
    cli("stack --box 310x195x250 --pallet 1200x800 --weight 60 --max-height 1750 --sheet a.html")
    text = re.sub(
        "<style>.*?</style>|<.*?>", " ", (tmp_path / "a.html").read_text("utf-8"), flags=re.S
    )
    assert all(
        words in text for words in (date.today().isoformat(), "60 kg", "7 layers of", "Warning")
    )
    assert not re.search("--[a-z]|guillotine|incomplete|optimal|Pinwheel|fewer", text)


def text_of_sheet(cli, load):
    plan = cli(f"stack {load} --sheet a.html --format json").json
    text = re.sub("<style>.*?</style>|<.*?>", " ", Path("a.html").read_text("utf-8"), flags=re.S)
    return plan, " ".join(html.unescape(text).split())


@pytest.mark.parametrize(
    "load",
    ["227x194x149 --pallet P1111", "348x149x200 --pallet P1210 --max-boxes 31 --partial-top"],
)
def test_the_sheet_says_where_each_box_goes_that_touches_nothing_placed(cli, load):
    plan, text = text_of_sheet(cli, f"--box {load}")
    given = {(float(x), float(y)) for x, y in re.findall(r"box \d+ at ([\d.]+) / ([\d.]*\d)", text)}
    corners = {(round(box["x"]), round(box["y"])) for box in plan["placements"]}
    assert given
    assert given <= corners
    for layer in (1, 2, plan["layers"]):
        first = next(box for box in plan["placements"] if box["layer"] == layer)
        corner = round(first["x"]), round(first["y"])
        assert corner == (0, 0) or corner in given


def test_no_gaps_is_said_only_of_a_solid_layer_and_sides_have_names(cli):
    assert "No gaps" in text_of_sheet(cli, "--box 400x300x250 --pallet P1208")[1]
    assert "No gaps" not in text_of_sheet(cli, "--box 192x172x500 --pallet P1208 --tight")[1]
    table = cli("stack --box 310x195x250 --pallet P1208 --gap 5 --details").out
    assert "5 mm left to right" in table
    assert not re.search(r"along [xy]", table)


def pdf_pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.mark.parametrize("name", sample(LOADS, 3))
def test_a_pdf_has_one_page_with_real_text_and_every_drawing(cli, name):
    plan = cli(f"stack {LOADS[name]} --sheet a.pdf --paper letter --format json").json
    (text,) = pdf_pages("a.pdf")
    assert PdfReader("a.pdf").pages[0].mediabox.width == 612
    assert f"{plan['boxes']:,} box" in text
    assert text.count("Drawing") == 1
    assert not re.search("--[a-z]|“", text)


def test_a_specs_sheet_says_whose_it_is_and_marks_an_old_revision(cli):
    logo = Path(__file__).parents[2] / "docs" / "images" / "page.png"
    cli("library company", "<b>Foods</b>", "--logo", logo)
    cli("library profile Acme --pallet EUR")
    save = "library save 007 --profile acme --weight 12 --net-weight 10 --by QA --box 400x300x"
    cli(f"{save}250 --name Soup --gtin 6291041500213")
    cli(f"{save}260")
    cli("library show 007 --revision 1 --sheet old.pdf")
    assert cli("library sheets all --pdf").code == 0
    (old,), (new,) = pdf_pages("old.pdf"), pdf_pages("all/007-Acme.pdf")
    for words in (
        "<b>Foods</b>",
        "007 Soup",
        "6291041500213",
        "Acme",
        "by QA",
        "480 kg of product",
    ):
        assert words in old
        assert words in new
    assert ("DO NOT BUILD" in old, "DO NOT BUILD" in new) == (True, False)
    assert len(PdfReader("old.pdf").pages[0].images) == 1


def test_a_pdf_fetches_nothing(tmp_path):
    logo = Path(__file__).parents[2] / "docs" / "images" / "page.png"
    page = PdfReader(io.BytesIO(pdf_of(f'a<img src="{logo.as_uri()}">', "A4"))).pages[0]
    assert len(page.images) == 0


def test_every_sheet_has_the_figures_of_a_specification(cli):
    load = "--box 400x300x254 --pallet EUR --weight 10 --max-height 1414 --pallets-high 2"
    text = text_of_sheet(cli, f"{load} --both-units --units-per-box 6")[1]
    for words in (
        "1200 mm [47¼ in] long, 800 mm [31½ in] wide, 1414 mm [55⅝ in] high",
        "Net weight 400 kg [881.8 lb]",
        "Gross weight 425 kg [937 lb]",
        "240 per pallet",
        "2 high; carton strength was not checked",
        "100% of the deck's area, and 100% of the cube",
    ):
        assert words in text
    assert (
        "2 high; carton strength was checked" in text_of_sheet(cli, f"{load} --max-top-load 200")[1]
    )


def test_warnings_on_a_sheet_name_no_option_and_tiny_distances_are_left_out(cli):
    text = text_of_sheet(
        cli, "--box 398x399x100 --pallet EUR --weight 2 --ect 32 --flute C --tight"
    )[1]
    assert "has not been measured" in text
    assert not re.search("McKee|“|--", text)
    assert "box 1 at" not in text_of_sheet(cli, "--box 399x399x400 --pallet EUR --tight")[1]
    assert "is very small." in text_of_sheet(cli, "--box 40x30x25 --pallet EUR --max-layers 1")[1]


def test_a_list_can_have_its_sheets_as_pdf(cli):
    Path("list.csv").write_text("sku,l,w,h\nA/1,400,300,250")
    assert cli("batch list.csv --pallet EUR --sheets out --pdf").code == 0
    assert "48 boxes" in pdf_pages("out/A_1.pdf")[0]
    assert "A_1.pdf" in Path("out/index.html").read_text("utf-8")
