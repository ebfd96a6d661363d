"""What the forms send, and where their links lead."""

import html
import io
import re
from urllib.parse import urlsplit
from zipfile import ZipFile

import openpyxl
import pytest

from pinwheel_catalog.web.app import make_app
from tests.web.test_routes import upload


@pytest.fixture
def client():
    return make_app().test_client()


def heading(response):
    return html.unescape(re.search("<h1>(.*?)</h1>", response.text)[1])


def cards(response):
    found = re.findall(r'class="card" href="(.*?)".*?<b>(.*?)</b>', response.text, re.S)
    return [(html.unescape(target), title) for target, title in found]


def selected(response, menu):
    options = re.search(f'<select id="{menu}".*?</select>', response.text, re.S)[0]
    return re.search('value="([^"]*)" selected', options)[1]


@pytest.mark.parametrize(
    ("query", "menus", "words"),
    [
        ("box=400x300x250&pallet=EUR", ("P1208", "metric"), "48 boxes"),
        ("box=40x30x25&pallet=120x80x14&unit=cm&weight_unit=g", ("own", "cm-g"), "48 boxes"),
        ("box=40x30x25&pallet=P1208&units=cm-g", ("P1208", "cm-g"), "48 boxes"),
        ("box=16x12x10&pallet=GMA&unit=in&weight_unit=lb", ("GMA", "us"), "60 boxes"),
        ("box=16x12x10&pallet=GMA&units=us&weight=69", ("GMA", "us"), "40 boxes"),
        (
            "box=400x300x250&pallet=own&own_pallet=1200x800&own_deck=310&own_safe_load=900&weight=9",
            ("own", "metric"),
            "40 boxes",
        ),
        ("box=400x300x250&pallet=P1208&own_deck=310", ("P1208", "metric"), "48 boxes"),
    ],
)
def test_menus_and_typed_addresses_agree(client, query, menus, words):
    response = client.get(f"/?{query}")
    assert (selected(response, "pallet"), selected(response, "units")) == menus
    assert heading(response).startswith(words)


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ("/?box=400x300x250&pallet=own", "own_pallet"),
        ("/?box=400x300x250&pallet=own&own_pallet=1200x800&own_deck=high", "own_deck"),
        ("/?box=400x300x250&pallet=EUR&vehicle=own", "own_vehicle"),
        ("/design?item=70x50x120&count=12&pallet=EUR&item_weight=x", "item_weight"),
        ("/resize?box=305x205&pallet=EUR&within=far", "within"),
        ("/catalog?beta=2&boxes=some", "boxes"),
    ],
)
def test_an_error_stands_at_its_field(client, query, field):
    response = client.get(query)
    wrong = re.findall(r'id="(\w+)"[^>]*aria-invalid="true"', response.text)
    assert (response.status_code, wrong) == (400, [field])


@pytest.mark.parametrize(
    "query",
    [
        "/?box=400x300x250&pallet=1200x800&vehicle=40hc&max_boxes=43&weight=40",
        "/?box=16x12x10&pallet=GMA&pinwheel=1&column=1&interlock=1",
        "/?box=286x156x252&pallet=EUR&ect=23&flute=B&weight=10.8&pad_every=2&overhang=20",
        "/download/sheet?box=400x300x250&pallet=1200x800&max_height=1750&weight=40",
        "/design?item=70x50x120&count=7&pallet=1200x800",
        "/resize?box=305x205&pallet=EUR&step=0.001",
        "/catalog?beta=9&pattern=1x1-1x3",
        "/list",
    ],
)
def test_no_flag_appears_outside_the_equal_command_line(client, query):
    text = re.sub('<code id="command">.*?</code>', "", client.get(query).text)
    assert not re.search(r"--[a-z]|\[\[", text)


@pytest.mark.parametrize("units", ["", "&units=us&item=2.75x2x4.75&count=12&pallet=GMA&flute=B"])
def test_each_designed_case_leads_to_its_load(client, units):
    found = cards(client.get(f"/design?limit=3{units}"))
    assert len(found) == 3
    for target, title in found:
        plan = client.get(f"/api/stack?{urlsplit(target).query}").json
        assert f"{plan['units']:,} items per pallet" == title


@pytest.mark.parametrize("query", ["box=305x205x600&pallet=EUR&gap=2", "units=us"])
def test_each_smaller_box_leads_to_its_load(client, query):
    found = cards(client.get(f"/resize?{query}"))
    assert found
    for target, title in found:
        plan = client.get(f"/api/stack?{urlsplit(target).query}").json
        assert title.startswith(f"{plan['boxes_per_layer']} boxes per layer")


def load_link(client, target):
    return html.unescape(re.search('href="/\\?(.*?)#result">Plan a', client.get(target).text)[1])


@pytest.mark.parametrize(
    "query",
    [
        "beta=3.5&pallet=P1208&box_height=900",
        "box=400x300x800&pallet=GMA",
        "boxes=21&box_height=900",
    ],
)
def test_a_pattern_leads_to_a_load_of_it(client, query):
    found = cards(client.get(f"/catalog?{query}"))
    assert found
    for target, notation in found[::6]:
        assert client.get(f"/api/stack?{load_link(client, target)}").json["notation"] == notation


@pytest.mark.parametrize("page", ["catalog", "resize"])
def test_a_link_to_a_load_invents_no_height(client, page):
    target, _ = cards(client.get(f"/{page}?box=305x205&pallet=P1208"))[0]
    target = f"/?{load_link(client, target)}" if page == "catalog" else target
    assert heading(client.get(target)) == "How high is the box?"


def test_the_catalog_shows_what_holds_the_box_with_its_tilt_and_beta_follows_it(client):
    response = client.get("/catalog?beta=3.5&box=380x240x200&pallet=P1208")
    assert [title for _, title in cards(response)] == ["1x2-1x1"]
    assert "tilt 14.6°; in columns 8.5°" in response.text
    assert 'width="380" height="240"' in response.text
    assert re.search('id="beta"[^>]*value="19/12"', response.text)
    assert len(cards(client.get("/catalog?box=380x240&pallet=P1208&fits=0"))) == 17


def test_the_catalogs_filters_are_the_querys(client):
    query = "beta=3.5&pallet=P1208&boxes=30-&category=nested&rigid=1"
    expected = [each["notation"] for each in client.get(f"/api/query?{query}").json]
    assert [title for _, title in cards(client.get(f"/catalog?{query}"))] == expected != []


LIST = "sku,name,L,W,H\n" + "".join(f"A{at},Soap,400,300,{250 + at}\n" for at in range(22))


def test_a_lists_table_shows_names_sizes_and_the_vehicle(client):
    text = upload(client, LIST, vehicle="40hc").text
    assert all(words in text for words in ("Soap", "400×300×250", "Boxes per vehicle", ">1152<"))


def test_a_lists_sheets_come_as_one_zip(client):
    archive = ZipFile(io.BytesIO(upload(client, LIST, download="zip").data))
    assert len(archive.namelist()) == 23
    assert "400 × 300 × 271 mm" in archive.read("A21.html").decode()
    assert 'href="./A21.html"' in archive.read("index.html").decode()


def test_the_pages_workbook_opens_on_the_overview(client):
    book = openpyxl.load_workbook(io.BytesIO(upload(client, LIST, download="xlsx").data))
    assert (book.sheetnames, book.active.title) == (["Plans", "Overview"], "Overview")


def test_us_units_are_those_of_a_lists_bare_numbers_and_of_its_options(client):
    fields = {"units": "us", "pallet": "GMA", "max_height": "48", "download": "csv"}
    assert ",ok,,10,4,40," in upload(client, "L,W,H\n16,12,10", **fields).text


@pytest.mark.parametrize(("value", "is_ticked"), [("false", False), ("0", False), ("true", True)])
def test_a_box_is_ticked_only_for_a_flag_that_is_set(client, value, is_ticked):
    page = client.get(f"/?box=400x300x250&pallet=P1208&interlock={value}").text
    assert ("checked" in re.search('<input[^>]*name="interlock"[^>]*>', page)[0]) == is_ticked
