"""The library on the pages, in Chromium; and who may change it."""

import html
import io
import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from pinwheel_catalog import Library
from pinwheel_catalog.web.app import make_app
from tests.web.conftest import serving
from tests.web.test_routes import upload

OURS = {"Origin": "http://localhost"}
SAVE = "/library/save?box=400x260x250&weight=12&profile=acme"


@pytest.fixture
def url():
    with serving() as (_, address):  # It starts after `own_library`, and so uses that.
        yield address


@pytest.fixture
def library():
    Library().profile("Acme", pallet="GMA", max_height=1500)
    return Library()


def save(client, address=SAVE, seen=None, **fields):
    seen = seen or re.search('name="seen" value="(.*?)"', client.get(address).text)[1]
    return client.post(address, data={"sku": "A", "seen": seen, **fields}, headers=OURS)


def test_a_product_from_its_profile_to_its_retirement(visit):
    page = visit("/library")
    page.get_by_role("link", name="New profile").click()
    page.get_by_label("Name", exact=True).fill("Acme")
    page.get_by_label("Pallet", exact=True).select_option("GMA")
    page.get_by_label("Maximum height").fill("1500")
    page.get_by_role("button", name="Save the profile").click()
    page.get_by_role("link", name="Plan a load", exact=True).click()
    page.fill("#box", "400x260x250")
    page.fill("#max_height", "2000")
    page.select_option("#profile", "Acme")
    expect(page.locator("h1")).to_contain_text("50 boxes of 400 × 260 × 250 mm on a North")
    page.get_by_role("link", name="Save", exact=True).click()
    page.get_by_label("SKU").fill("00417")
    page.get_by_role("button", name="Save the spec").click()
    expect(page.locator("h1")).to_have_text("00417")
    assert [(it.boxes, it.profile) for it in Library().list()] == [(50, "Acme")]
    Library().profile("acme", max_height=1300)
    page.get_by_role("link", name="Library").click()
    expect(page.locator(".remarks")).to_contain_text("over the height limit")
    page.get_by_role("link", name="00417").click()
    page.get_by_role("button", name="Save a revision").click()
    expect(page.locator("h2").nth(1)).to_contain_text("40 boxes")
    page.get_by_role("link", name="Edit the layout").click()
    page.get_by_role("button", name="The same, in columns").click()
    expect(page.locator("#column")).to_have_attribute("aria-pressed", "true")
    page.get_by_role("link", name="Use this layout").click()
    page.get_by_role("link", name="Save", exact=True).click()
    page.get_by_role("button", name="Save the spec").click()
    expect(page.locator("#history div")).to_have_count(3)
    with page.expect_download() as download:
        page.get_by_role("link", name="Sheet as PDF").click()
    assert (
        "00417" in PdfReader(io.BytesIO(download.value.path().read_bytes())).pages[0].extract_text()
    )
    page.get_by_role("button", name="Retire this spec").click()
    expect(page.locator("#result")).to_contain_text("RETIRED")
    assert (Library().list(), Library().show("00417").arrangement) == ([], "column")


def test_a_second_click_or_a_stale_page_neither_doubles_nor_overwrites(library):
    client = make_app().test_client()
    assert [save(client).status_code for _ in range(2)] == [303, 303]
    other = SAVE.replace("250", "200")
    assert save(client, other).status_code == 409
    assert save(client, other, based_on=1, based_on_sku="A").status_code == 303
    assert save(client, based_on=1, based_on_sku="A").status_code == 409
    spec = "/library/spec?sku=A&profile=acme"
    for fields in ({"box": "401x260x200"}, {"retire": 1}):
        assert client.post(spec, data={"based_on": 1, **fields}, headers=OURS).status_code == 400
    revised = {"based_on": 2, "box": "401x260x200"}
    assert [client.post(spec, data=revised, headers=OURS).status_code for _ in "12"] == [303, 303]
    seen = re.search('name="seen" value="(.*?)"', client.get(SAVE).text)[1]
    library.profile("acme", max_height=900)
    assert "changed meanwhile" in save(client, seen=seen, sku="B").text
    assert [(it.sku, it.revision) for it in library.list()] == [("A", 3)]


def test_a_revision_of_one_sku_does_not_allow_saving_over_another(library):
    client = make_app().test_client()
    save(client, sku="B")
    other = SAVE.replace("250", "200")
    assert save(client, other, sku="B", based_on=1, based_on_sku="A").status_code == 409
    assert len(library.history("B")) == 1


def test_the_page_saves_a_load_over_a_limit_only_by_force(library):
    client, too_wide = make_app().test_client(), f"{SAVE}&layout=3x4H@10,-12"
    assert (save(client, too_wide).status_code, library.list()) == (400, [])
    assert save(client, too_wide, force="on").status_code == 303


def test_a_public_server_neither_saves_nor_changes_a_spec(library):
    save(make_app().test_client())
    client = make_app(is_public=True).test_client()
    assert save(client, sku="B").status_code == 403
    spec = "/library/spec?sku=A&profile=acme"
    retired = client.post(spec, data={"based_on": 1, "retire": 1}, headers=OURS)
    assert (retired.status_code, [it.sku for it in library.list()]) == (403, ["A"])


def test_a_stale_profile_form_changes_nothing(library):
    client, old = make_app().test_client(), library.profiles()[0]
    library.profile("acme", max_height=900)
    for seen in (old.version, ""):
        fields = {"name": "acme", "seen": seen, "pallet": "P1208"}
        assert client.post("/library/profile", data=fields, headers=OURS).status_code == 400
    assert library.profiles()[0].options == {"pallet": "GMA", "max_height": "900mm"}


@pytest.mark.parametrize(
    ("settings", "headers", "status"),
    [
        ({}, {}, 403),
        ({}, {"Origin": "http://example.org"}, 403),
        ({"is_public": True}, OURS, 403),
        ({"is_public": True, "allow_writes": True}, OURS, 303),
    ],
)
def test_who_may_write(own_library, settings, headers, status):
    client = make_app(**settings).test_client()
    client.get("/library/profile?name=A&pallet=GMA")
    for path in ("/library/profile", "/library"):
        assert client.post(path, data={"name": "A"}, headers=headers).status_code == status
    saved = upload(client, "sku,l,w,h\nA,400,300,250", headers, download="save")
    assert (saved.status_code == 403, own_library.exists()) == (status == 403, status == 303)


def test_a_list_is_saved_and_checked_and_names_stay_text(library):
    client, fields = make_app().test_client(), {"profile": "acme", "pallet": ""}
    rows = "sku,l,w,h\n<i>A</i>,400,260,{}"
    saved = upload(client, rows.format(250), OURS, download="save", **fields).text
    assert ("Saved 1 spec" in saved, "<i>" in saved) == (True, False)
    checked = upload(client, rows.format(255), OURS, download="check", **fields).text
    target = html.unescape(re.search('href="(/library/spec.*?)"', checked)[1])
    assert 'value="400x260x255mm"' in client.get(target).text
    assert [(it.pallet, it.revision) for it in library.list()] == [("GMA", 1)]


def test_each_row_of_the_comparison_leads_to_its_load(library):
    client = make_app().test_client()
    page = client.get("/?box=400x260x250&profile=acme").text
    table = client.get(html.unescape(re.search('href="(/compare.*?)"', page)[1])).text
    rows = re.findall(r'href="(/\?.*?)#result">.*?</td><td class="whole">(\d+)<', table, re.S)
    assert len(rows) > 10
    for target, boxes in rows[:3]:
        assert f"<h1>{boxes} boxes" in client.get(html.unescape(target)).text
