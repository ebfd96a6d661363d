"""No page loses a value, or makes one up."""

import html
import re
from base64 import b64encode
from pathlib import Path
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from pinwheel_catalog.web.app import make_app
from pinwheel_catalog.web.conversion import converted
from tests.web.test_editor import CODE, LOAD, after, middle, odd_box

client = make_app().test_client()


def test_an_uploaded_load_keeps_its_product_and_layers_through_a_card_and_the_editor(visit, cli):
    cli("stack --box 380x240x180 --pallet EUR --weight 9 --gap 4 --max-layers 4 --pally a.json")
    page = visit("/")
    page.set_input_files("#upload", str(Path("a.json").resolve()))
    page.get_by_role("button", name="Upload the layout").click()
    heading = page.inner_text("h1")
    page.locator(".card").first.click()
    expect(page.locator("#command")).to_contain_text("--gap 4mm")
    page.get_by_role("link", name="Edit this layout").click()
    page.get_by_role("link", name="Use this layout").click()
    expect(page.locator("h1")).to_have_text(heading)
    again = cli(page.inner_text("#command").split(" ", 1)[1].replace("'", ""), "--format=json").json
    assert (again["layers"], again["gap"], again["box_weight"]) == (4, 4, 9)


def test_a_field_that_has_the_focus_is_converted_too(visit):
    page = visit("/?box=400x300x250&pallet=P1208&max_height=1500")
    page.select_option("#units", "us")
    page.focus("#max_height")
    expect(page.locator("#max_height")).to_have_value("59.0552")
    assert converted("box", "L254 H127 W50.8", "mm", "in") == "10x2x5"


def test_todays_load_leaves_the_form_as_it_was(visit):
    page = visit("/?box=400x300x250&pallet=P1208&max_height=1400&quantity=500&current=6x3")
    page.get_by_role("link", name="Draw a load of today").click()
    expect(page.locator("#answer h2").first).to_contain_text("18 boxes")
    page.fill("#box", "300x200x200")
    expect(page.locator("#answer h2").first).to_contain_text("96 boxes")
    assert [page.input_value(it) for it in ("#max_height", "#quantity")] == ["1400", "500"]


def test_the_examples_weight_never_becomes_the_users(visit):
    page = visit("/")
    page.locator(".card").nth(1).click()
    expect(page.locator("#drop-layout")).to_be_visible()
    page.fill("#box", "400x300x250")
    expect(page.locator("h1")).to_contain_text("400 × 300 × 250")
    assert "weight" not in page.inner_text("#command")


def test_the_catalog_keeps_the_exact_box_until_another_is_typed(visit):
    page = visit("/catalog?box=225x150x200&pallet=P1208")
    patterns = page.locator(".card b").all_inner_texts()
    page.select_option("#units", "us")
    expect(page.locator("#box")).to_have_value(re.compile("^8.858"))
    assert page.locator(".card b").all_inner_texts() == patterns
    page.fill("#box", "10x5x8")
    expect(page.locator("#beta")).to_have_value("2")


def test_the_catalog_and_the_design_page_say_what_applies():
    assert "Euro pallet" not in client.get("/catalog?example=1&units=metric").text
    assert "40x30x25cm" in client.get("/catalog?box=40x30x25&pallet=P1208").text
    assert "give a count" not in client.get("/catalog?box=100x60x50&pallet=P1208&boxes=76").text
    assert "how many items" in client.get("/design?item=70x50x120&pallet=P1208").text
    cases = client.get("/design?units=us&item=3x2x4&count=12&item_weight=350g&pallet=GMA").text
    assert "weight=4.2kg" in cases


@pytest.mark.parametrize("fault", [{"pallet": "own"}, {"sheet_name": "x"}, {"max_height": "?"}])
def test_a_lists_corrections_outlast_an_error(fault):
    content = b64encode(b"l,w,h,weight,b\n400,300,250,8,40").decode()
    page = client.post(
        "/list", data={"content": content, "pallet": "GMA", "map_weight": 5, **fault}
    )
    assert page.status_code == 400
    assert re.search('name="map_weight" value="5"|value="5" selected', page.text)


def test_a_us_list_gets_a_us_pallet_and_its_savings_are_in_view(visit):
    page = visit("/list", viewport={"width": 1280, "height": 900})
    page.select_option("#units", "us")
    heading = "Item,Description,Length,Width,Height,Gross weight,Case pack,TI,HI,Cartons ordered"
    row = "10045-XL,Sparkling water 24 x 12 oz cans,16.5,11.25,9.5,42.5,24,10,8,12000"
    file = {"name": "a.csv", "mimeType": "text/csv", "buffer": f"{heading}\n{row}".encode()}
    page.set_input_files("#file", file)
    page.get_by_role("button", name="Plan the list").click()
    expect(page.locator("#settings")).to_contain_text("GMA")
    place = page.get_by_role("columnheader", name="Pallets saved").bounding_box()
    assert place["x"] + place["width"] <= 1280


def test_a_workbooks_sheet_is_chosen_from_a_menu():
    book = (Path(__file__).parents[1] / "lists" / "books" / "cartons.ods").open("rb")
    page = client.post("/list", data={"file": (book, "a.ods"), "sheet_name": "x", "pallet": "GMA"})
    assert re.search('<select id="sheet_name".*?</select>', page.text, re.S)[0].count("<option") > 1


@pytest.fixture
def editor(visit):
    return lambda **options: visit(f"/edit?{LOAD}&layout={quote(CODE)}", **options)


def test_undo_goes_past_the_browsers_history(editor):
    page = editor()
    odd_box(page, 7).focus()
    for _ in range(55):
        page.keyboard.press("ArrowRight")
    expect(page.locator("#layout")).to_have_value(re.compile("925,400"), timeout=60_000)
    for key in ["Control+z"] * 56 + ["Control+y"]:
        page.keyboard.press(key)
    expect(page.locator("#working")).to_be_empty(timeout=60_000)
    expect(page.locator("#layout")).to_have_value(re.compile("871,400"))


def test_a_layer_is_cleared_and_a_box_is_put_at_a_typed_position(editor):
    page = editor()
    page.get_by_role("button", name="Clear the layer").first.click()
    expect(page.locator(".box")).to_have_count(0)
    page.get_by_role("button", name="Add a box").first.click()
    expect(page.locator("#x")).to_have_value("0")
    page.fill("#x", "-20")
    page.keyboard.press("Enter")
    expect(page.locator("#layout")).to_have_value("1x1H@-20,0:mirror-x")
    expect(page.locator(".past")).to_have_count(2)
    for _ in range(3):
        page.get_by_role("button", name="Undo").click()
    expect(page.locator("#layout")).to_have_value(CODE)


def test_a_click_during_a_step_and_a_failed_step_touch_no_other_box(editor):
    page, held = editor(), []
    odd_box(page, 7).click()
    page.route("**/edit?*", lambda route: held.append(route), times=1)
    page.keyboard.press("ArrowRight")
    odd_box(page, 6).click()
    page.keyboard.press("Delete")
    held[0].continue_()
    expect(page.locator("#layout")).to_have_value("2x3H@70,10+1x1V@871,400:mirror-x")
    page.route("**/edit?*", lambda route: held.append(route), times=1)
    odd_box(page, 6).click()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Delete")
    page.wait_for_timeout(50)
    held[1].abort()
    expect(page.locator("#working")).to_contain_text("not made")
    expect(page.locator("#layout")).to_have_value("2x3H@70,10+1x1V@871,400:mirror-x")


def test_a_second_finger_moves_nothing_and_a_phone_shows_the_figures(editor):
    page = editor(has_touch=True, viewport={"width": 390, "height": 800})
    (x, y, pixels), other = middle(odd_box(page, 7)), middle(odd_box(page, 0))
    first, second = {"x": x, "y": y, "id": 0}, {"x": other[0], "y": other[1], "id": 1}
    moved = first | {"x": x + 70 * pixels}
    touches = page.context.new_cdp_session(page)
    for kind, points in (
        ("Start", [first]),
        ("Start", [first, second]),
        ("Move", [moved, second]),
        ("End", []),
    ):
        touches.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    expect(page.locator("#layout")).to_have_value(re.compile("^2x3H@70,10.*1x1V@940,400"))
    expect(page.locator("#figures")).to_be_in_viewport(ratio=1)


def test_with_columns_an_unused_even_layer_is_said():
    page = html.unescape(after("", load=f"{LOAD}&column=1").text)
    assert "the even one is not used" in page
    assert "column" not in re.search('href="(.*?)">Untick', page)[1]
