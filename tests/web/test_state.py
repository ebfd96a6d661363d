"""A result, its links and its downloads belong to what the form shows. Nothing typed is lost."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.web.test_pages import TWO_SIZES

both_ways = pytest.mark.parametrize("has_script", [True, False])
PHONE = {"width": 390, "height": 700}


def send(page, has_script):
    if not has_script:
        page.locator("#box").press("Enter")


def plan_list(page, text=None, name="a.csv"):
    if text:
        page.set_input_files(
            "#file", {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
        )
    with page.expect_navigation():
        page.get_by_role("button", name="Plan the list").click()


def downloaded_csv(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download .csv").click()
    return Path(download.value.path()).read_text("utf-8")


@both_ways
def test_values_that_equal_the_example_are_converted_like_any_other(visit, has_script):
    page = visit("/", java_script_enabled=has_script)
    expect(page.locator("#box")).to_have_value("")
    page.fill("#box", "380x240x210")
    page.fill("#weight", "7.5")
    send(page, has_script)
    page.select_option("#units", "us")
    send(page, has_script)
    expect(page.locator("#box")).to_have_value("14.9606x9.4488x8.2677")
    expect(page.locator("#pallet")).to_have_value("P1208")


def test_the_examples_weight_is_not_that_of_a_typed_box(visit):
    page = visit("/")
    expect(page.locator("#result")).to_contain_text("This is an example")
    page.fill("#box", "400x300x250")
    expect(page.locator("h1")).to_contain_text("48 boxes")
    expect(page.locator("#result")).to_contain_text("weight (“Weight”) is not known")
    expect(page.locator("#weight")).to_have_attribute("placeholder", "")


def test_dropping_a_pattern_keeps_a_box_that_it_refused(visit):
    page = visit("/?box=400x300x250&pallet=P1208&pattern=1x2-1x1")
    page.fill("#box", "500x100x250")
    page.get_by_role("link", name="Drop the pattern").click()
    expect(page.locator("h1")).to_contain_text("boxes of 500 × 100")
    expect(page.locator("#box")).to_have_value("500x100x250")


@both_ways
def test_a_layout_outlasts_other_changes_but_not_another_pallet(visit, has_script):
    page = visit("/?box=400x300x250&pallet=P1208", java_script_enabled=has_script)
    page.get_by_role("link", name="Best pinwheel").click()
    expect(page.locator("h1")).to_contain_text("36 boxes")
    page.select_option("#units", "us")
    send(page, has_script)
    expect(page.locator("h1")).to_contain_text("36 boxes of 15.748")
    page.select_option("#pallet", "P1210")
    send(page, has_script)
    expect(page.locator("h1")).to_contain_text("60 boxes")
    expect(page.locator(".forced")).to_contain_text("was dropped")


def test_each_choice_has_a_way_back(visit):
    page = visit("/?box=380x240x210&pallet=P1208&vehicle=40ft&fill_vehicle=1")
    page.select_option("#vehicle", "")
    expect(page.locator("#fill_vehicle-help")).to_contain_text("not used without “Vehicle”")
    expect(page.locator("#stale")).to_be_empty()
    page.get_by_role("link", name="Show what falls first").click()
    expect(page.locator(".falling")).not_to_have_count(0)
    page.get_by_role("link", name="Hide what falls first").click()
    expect(page.locator(".falling")).to_have_count(0)


@pytest.mark.parametrize("query", ["", "?box=400x300x250&pallet=P1208"])
def test_a_typed_beta_counts_with_no_script(visit, query):
    page = visit(f"/catalog{query}", java_script_enabled=False)
    page.get_by_text("Search by ratio and type").click()
    page.fill("#beta", "3.5")
    page.keyboard.press("Enter")
    expect(page.locator(".card")).to_have_count(18)
    expect(page.locator("#beta")).to_have_value("3.5")


def test_the_catalog_counts_an_own_pallets_deck_or_warns(visit):
    page = visit("/catalog?box=400x300x250&pallet=own&own_pallet=1200x800")
    expect(page.locator(".warning")).to_contain_text("would exceed the height limit")
    page.get_by_label("Deck height").fill("144")
    expect(page.locator("h1")).to_contain_text("in 6 layers")
    expect(page.locator(".warning")).to_have_count(0)
    page.locator(".card").first.click()
    page.get_by_role("link", name="Plan a load with it").click()
    expect(page.locator("h1")).to_contain_text("36 boxes")


def test_with_any_pallet_a_smaller_box_is_announced(visit):
    page = visit("/catalog?box=400x300x250&boxes=20")
    page.locator(".card").first.click()
    size = re.search("smaller box of (.*) mm", page.locator(".warning").inner_text())[1]
    page.get_by_role("link", name="Plan a load with it").click()
    expect(page.locator("h1")).to_contain_text(size)


LIST = "sku,length (mm),width (mm),height (mm)\nA,400,300,250"


@both_ways
def test_after_back_the_downloads_are_of_the_result_that_is_shown(visit, has_script):
    page = visit("/list", java_script_enabled=has_script)
    plan_list(page, LIST)
    page.select_option("#pallet", "P1210")
    plan_list(page, LIST.replace("A,", "B,"), "b.csv")
    page.go_back()
    expect(page.locator("#pallet")).to_have_value("P1208")
    assert "2,A,ok,,8,6,48" in downloaded_csv(page)


@both_ways
def test_the_reading_of_one_file_does_not_carry_over_to_the_next(visit, has_script):
    page = visit("/list", java_script_enabled=has_script)
    plan_list(page, "sku,length,width,height\nA,56,48,45")
    expect(page.locator(".warning").first).to_contain_text("“Length unit: cm”")
    page.get_by_text("Reading the file").click()
    page.get_by_label("Length unit", exact=True).select_option("cm")
    page.fill("#encoding", "utf-8")
    plan_list(page)
    expect(page.locator("#result")).to_contain_text("56 × 48 × 45 cm")
    plan_list(page, "sku,length (in),width (in),height (in)\nB,16,12,10")
    for name in ("unit", "encoding"):
        expect(page.locator(f"#{name}")).to_have_value("")


def test_back_shows_the_question_about_the_columns_again(visit):
    page = visit("/list")
    plan_list(page, TWO_SIZES)
    plan_list(page)
    page.go_back()
    expect(page.locator("#file-error")).to_contain_text("Most likely")


@both_ways
def test_three_downloads_in_turn_all_arrive(visit, has_script):
    page, names = visit("/list", java_script_enabled=has_script), []
    plan_list(page, LIST + "".join(f"\nB{at},{250 + at},190,200" for at in range(15)))
    page.on("download", lambda each: names.append(each.suggested_filename))
    for button in page.locator(".downloads button").all():
        button.click()
    for _ in range(600):
        if len(names) < 3:
            page.wait_for_timeout(100)
    assert sorted(names) == ["load-sheets.zip", "plans.csv", "plans.xlsx"]


def test_on_a_phone_a_row_shows_its_sku_with_its_result_and_the_chart_is_whole(visit):
    page = visit("/list", viewport=PHONE)
    plan_list(page, LIST)
    sku, boxes = (
        page.locator(f'[data-title="{it}"]').bounding_box() for it in ("SKU", "Boxes per pallet")
    )
    chart = visit("/resize", viewport=PHONE).locator(".chart svg").bounding_box()
    assert all(0 <= it["x"] <= it["x"] + it["width"] <= 390 for it in (sku, boxes, chart))
    assert boxes["y"] - sku["y"] < 200


def test_on_a_phone_a_number_stays_on_one_line(visit):
    page = visit("/list", viewport=PHONE)
    plan_list(page, "sku,length (in),width (in),height (in),ti,hi\nA,12.25,9.25,7,15,6")
    lines = page.locator(".plans td[data-title]:not(.text, :empty)").evaluate_all(
        """cells => cells.map(cell => {
            const text = document.createRange();
            text.selectNodeContents(cell);
            return text.getClientRects().length;
        })"""
    )
    assert set(lines) == {1}


def test_an_uploaded_robot_list_is_measured_and_can_be_edited(visit, cli):
    cli("stack --box 400x260x200 --pallet P1208 --max-layers 3 --layout 2x3H@70,10 --robot a.csv")
    page = visit("/")
    page.set_input_files("#upload", str(Path("a.csv").resolve()))
    page.get_by_role("button", name="Upload the layout").click()
    expect(page.locator("h1")).to_contain_text("18 boxes of 400 × 260 × 200")
    expect(page.locator("#command")).to_contain_text("--layout a.csv")
    page.get_by_role("link", name="Edit this layout").click()
    expect(page.locator("#layout")).to_have_value("2x3H@70,10")
