import html
import io
import re
from datetime import date
from itertools import groupby
from pathlib import Path

import pytest
from pypdf import PdfReader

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
        assert warning.replace("--column", "“Columns”") in page.inner_text("main")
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
