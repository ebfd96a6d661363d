import io
import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader

CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
LOADS = {
    "plain": "--box 257x114x180 --pallet P1210 --weight 3",
    "crowded": "--box 466x266x200 --pallet 1180x990 --pattern 2,1-1x1-1x1 --overhang 10 "
    "--weight 9 --max-weight 300 --partial-top --any-side",
    "one box": "--box 1100x700x1500 --pallet P1208",
    "tiny boxes": "--box 47x33x150 --pallet P1208 --max-weight 100",
}


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.mark.parametrize("name", LOADS)
def test_the_sheet_is_whole_self_contained_and_one_page(cli, browser, name):
    plan = cli(f"stack {LOADS[name]} --sheet load.html --format json").json
    page, requests = browser.new_page(offline=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(Path("load.html").resolve().as_uri())
    assert len(requests) == 1
    assert all(warning in page.inner_text("main") for warning in plan["warnings"])
    assert page.evaluate(
        "(({scrollHeight: s, clientHeight: c}) => s <= c)(document.querySelector('main'))"
    )
    layers = page.locator(".layers svg").all()
    is_partial = plan["top_layer_boxes"] < plan["boxes_per_layer"]
    counts = [plan["boxes_per_layer"]] * min(2, plan["layers"]) + [
        plan["top_layer_boxes"]
    ] * is_partial
    assert [layer.locator(".box").count() for layer in layers] == counts
    for layer, count in zip(layers, counts, strict=True):
        numbers = [text for text in layer.locator("text").all_text_contents() if text.isdigit()]
        assert numbers == [str(number + 1) for number in range(count)]
    assert all(picture.bounding_box()["height"] > 150 for picture in page.locator("svg").all())
    for paper in ("A4", "Letter"):
        (sheet,) = PdfReader(io.BytesIO(page.pdf(format=paper))).pages
        assert "Layers are seen from above" in sheet.extract_text()
    page.close()
