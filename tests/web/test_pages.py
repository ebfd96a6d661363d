"""The pages in Chromium, against a server of the test's own."""

import os
import re
import signal
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.effort import sample
from tests.web.conftest import serving

TWO_SIZES = "sku,length,width,height,length,width,height\nA,100,75,60,400,300,250"


def test_the_load_follows_the_typing_and_the_address_holds_it(visit):
    page = visit("/")
    page.fill("#box", "400x300x250")
    expect(page.locator("h1")).to_contain_text("48 boxes")
    page.fill("#weight", "heavy")
    expect(page.locator("#weight-error")).to_contain_text("Cannot read the weight 'heavy'")
    page.fill("#weight", "12")
    expect(page.locator("#weight-error")).to_be_empty()
    page.get_by_role("link", name="Best bond").click()
    expect(page.locator("h1")).to_contain_text("42 boxes")
    front = page.inner_html(".stack svg")
    page.get_by_role("link", name="back-right", exact=True).click()
    page.wait_for_url(re.compile("back-right"))
    page.reload()
    expect(page.locator("h1")).to_contain_text("42 boxes")
    assert page.inner_html(".stack svg") != front
    page.get_by_role("link", name="Load sheet").click()
    page.wait_for_url(re.compile("sheet"))
    assert page.evaluate("getComputedStyle(document.querySelector('.load')).display") == "flex"


def test_a_card_holds_for_its_box_only_and_a_tap_on_it_does_not_jump(visit):
    page = visit("/?box=400x300x250&pallet=P1208", viewport={"width": 390, "height": 700})
    expect(page.locator("#box-help")).to_be_visible()
    card = page.get_by_role("link", name="Best pinwheel")
    card.scroll_into_view_if_needed()
    before = card.bounding_box()["y"]
    card.press("Enter")
    expect(page.locator("h1")).to_contain_text("36 boxes")
    expect(card).to_be_focused()
    assert card.bounding_box()["y"] == pytest.approx(before, abs=2)
    expect(page.locator(".forced")).to_contain_text("in force")
    page.fill("#box", "200x150x250")
    expect(page.locator("h1")).to_contain_text("192 boxes of 200 × 150")
    expect(page.locator("#layout")).to_have_value("")
    assert "layout" not in page.url
    page.go_back()
    expect(page.locator("h1")).to_contain_text("48 boxes")


def test_a_half_typed_value_keeps_the_drawing_and_a_new_one_drops_the_old_search(visit):
    page, held = visit("/?box=400x300x250&pallet=P1208"), []
    page.fill("#box", "400x300x")
    expect(page.locator("#stale")).to_contain_text("out of date")
    expect(page.locator(".stack svg")).to_be_visible()
    expect(page.get_by_role("link", name="Load sheet")).to_be_hidden()
    page.route(re.compile("box=40x30x25"), lambda route: held.append(route))
    page.fill("#box", "40x30x25")
    expect(page.locator("#working")).to_be_visible()
    page.fill("#box", "400x300x200")
    expect(page.locator("h1")).to_contain_text("64 boxes")
    expect(page.locator("#stale, #working")).to_have_text(["", ""])


@pytest.mark.parametrize("has_script", sample([True, False], 2))
def test_an_own_pallet_in_us_units_takes_an_order(visit, has_script):
    page = visit("/", java_script_enabled=has_script)
    page.select_option("#units", "us")
    expect(page.locator("#own_deck")).to_be_hidden()
    page.select_option("#pallet", label="Own size")
    typed = {"Pallet size": "48x40", "Deck height": "6", "Safe load": "1000", "Box": "16x12x10"}
    for label, text in (typed | {"Weight": "25", "Quantity": "100"}).items():
        page.get_by_label(label, exact=True).fill(text)
    if not has_script:
        page.keyboard.press("Enter")
    expect(page.locator(".facts")).to_contain_text("100 boxes on 3 pallets: 2 of 40 and one of 20")
    expect(page.locator("#box-unit, #weight-unit")).to_have_text(["in", "lb"])
    page.get_by_role("link", name="Design a case").click()
    expect(page.locator("#item-unit")).to_have_text("in")


@pytest.mark.parametrize(("path", "words"), sample([("/resize", "13 ×"), ("/design", "Pieces")], 2))
def test_a_case_or_a_size_opens_its_load_by_keyboard(visit, path, words):
    page = visit(path, viewport={"width": 390, "height": 700})
    page.locator(".card").first.press("Enter")
    expect(page.locator(".facts")).to_contain_text(words)
    expect(page.locator("h1")).to_be_in_viewport()


def test_what_is_typed_before_the_script_arrives_is_planned(visit, url):
    page, held = visit("/catalog"), []
    page.route("**/page.js", lambda route: held.append(route))
    with page.expect_request("**/page.js"):
        page.goto(url, wait_until="commit")
    page.fill("#box", "400x300x250")
    held[0].continue_()
    expect(page.locator("h1")).to_contain_text("48 boxes")


def test_by_keyboard_with_no_script(visit):
    page = visit("/", java_script_enabled=False)
    for _ in range(10):  # Six pages, the link to the result, the profile, the units, and the box.
        page.keyboard.press("Tab")
    page.keyboard.type("400x300x2500\n")
    expect(page.locator("#max_height-error")).to_contain_text("over the height limit")
    expect(page.locator("#box")).to_have_value("400x300x2500")


def test_a_pattern_is_redrawn_as_beta_moves(visit):
    page = visit("/catalog?beta=3.5&pallet=P1208")
    expect(page.locator(".card")).to_have_count(18)
    page.locator(".card").first.click()
    expect(page.locator("#result .pointer")).to_have_count(1)
    expect(page.locator("#result .box")).to_have_count(8)
    page.locator("#slider").fill("3")
    expect(page.locator(".facts")).to_contain_text("closed (solid)")
    page.locator("#slider").press("ArrowLeft")
    expect(page.locator(".warning")).to_contain_text("leaves overlap")
    page.get_by_role("link", name="All matches").click()
    page.fill("#box", "400x300x250")
    expect(page.locator("h1")).to_contain_text("first pinwheel for 400 × 300")
    expect(page.locator("#beta")).to_have_value("4/3")
    page.locator(".card").first.click()
    page.get_by_role("link", name="Plan a load with it").click()
    expect(page.locator("h1")).to_contain_text("36 boxes of 400 × 300")
    page.fill("#box", "200x150x250")
    expect(page.locator("h1")).to_contain_text("36 boxes of 200 × 150")
    page.get_by_role("link", name="Drop the pattern").click()
    expect(page.locator("h1")).to_contain_text("192 boxes")
    expect(page.locator(".forced")).to_have_count(0)


@pytest.mark.parametrize("has_script", sample([False, True], 2))
def test_a_list_is_corrected_by_menu_opened_and_downloaded(visit, has_script):
    page = visit("/list", java_script_enabled=has_script)
    page.set_input_files(
        "#file", {"name": "a.csv", "mimeType": "text/csv", "buffer": TWO_SIZES.encode()}
    )
    page.click("button")
    expect(page.locator("#map_length")).to_have_value("5")
    expect(page.locator("#map_length-help")).to_have_text("400")
    page.click("button")
    page.select_option("#map_height", "4")
    expect(page.locator("#stale")).to_be_visible(visible=has_script)
    expect(page.locator(".downloads")).to_be_visible(visible=not has_script)
    page.click("button")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download .csv").click()
    assert "2,A,ok,,8,27,216" in Path(download.value.path()).read_text()
    expect(page.locator("#summary")).to_contain_text("1 planned")
    expect(page.locator("progress:visible")).to_have_count(0)
    with page.expect_popup() as opened:
        page.get_by_role("link", name="A", exact=True).click()
    expect(opened.value.locator("h1")).to_contain_text("A: 216 boxes")


@pytest.mark.parametrize(
    "path",
    sample(
        [
            "/?box=257x114x180&pallet=P1210&vehicle=40ft",
            "/catalog",
            "/catalog?pattern=2,3-1x1-1x2",
            "/list",
            "/edit?box=400x260x200&pallet=P1208&layout=2x3H@70,10+1x2V@870,0:mirror-x",
            "/design",
            "/resize",
        ],
        3,
    ),
)
def test_nothing_is_wider_than_a_phone(visit, path):
    page = visit(path, viewport={"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_port_in_use_is_one_line_and_ctrl_c_stops_cleanly(cli):
    with serving() as (child, address):
        outcome = cli(f"serve --no-browser --port {address.rpartition(':')[2]}")
        assert (outcome.refuses(1, "is in use"), outcome.err.count("\n")) == (True, 1)
        child.send_signal(signal.SIGINT)
        assert (child.stderr.read(), child.wait() in (0, 130)) == ("", True)


@pytest.mark.parametrize("script", sample([False, True], 2))
def test_on_a_phone_the_result_and_the_sheet_are_on_the_first_screen(visit, script):
    phone = {"viewport": {"width": 390, "height": 700}, "java_script_enabled": script}
    page = visit("/?box=400x300x250&pallet=P1208&quantity=100", **phone)
    expect(page.locator("h1")).to_have_text("100 boxes: 3 pallets")
    for part in (page.locator("h1"), page.get_by_role("link", name="Load sheet")):
        assert 0 < part.bounding_box()["y"] < 600


def test_an_error_that_is_announced_takes_no_room_on_the_page(visit):
    page = visit("/", viewport={"width": 390, "height": 700})
    page.fill("#box", "four hundred by three hundred by two hundred and fifty")
    expect(page.locator("#announced")).to_contain_text("Cannot read")
    assert page.locator("#announced").bounding_box()["width"] <= 1
