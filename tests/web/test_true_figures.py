"""What a card or a hint states holds when it is followed."""

import html
import io
import re
import shlex
from pathlib import Path

import pytest
from werkzeug.exceptions import ServiceUnavailable

from pinwheel_catalog import fit, limits
from pinwheel_catalog.web import guards
from pinwheel_catalog.web.app import make_app
from tests.web.test_forms import heading
from tests.web.test_routes import upload

client = make_app().test_client()


def cards(address):
    """List each card's link and its text."""
    page = re.sub("<svg.*?</svg>", "", client.get(address).text, flags=re.S)
    found = re.findall(r'<a class="card" href="(.*?)#result".*?>(.*?)</a>', page, re.S)
    return [
        (html.unescape(link), html.unescape(" ".join(re.sub("<.*?>", " ", it).split())))
        for link, it in found
    ]


@pytest.mark.parametrize(
    "query",
    [
        "box=400x300x250&pallet=P1208&weight=12",
        "box=15x9.5x8&pallet=GMA&units=us&gap=0.25&pad_every=2&layouts=3",
        "box=380x240x210&pallet=P1208&any_side=1&min_tilt=14&layouts=3",
        "box=372x243x164&pallet=GMA&mix_sides=1&layouts=2",
        "box=380x240x210&pallet=P1208&weight=9&vehicle=40ft&fill_vehicle=1&layouts=2",
        "box=400x300x250&pallet=P1208&weight=40&partial_top=1&layouts=2",
    ],
)
def test_each_card_leads_to_its_count_and_tilt_and_to_an_equal_command(cli, query):
    found = cards(f"/?{query}&time_limit=10")
    assert len(found) > 1
    assert found[0][1].startswith("Recommended")
    for target, words in found:
        command = re.search('id="command">pinwheel-catalog (.*?)<', client.get(target).text)[1]
        plan = cli("", *shlex.split(html.unescape(command)), "--format", "json").json
        assert f" {plan['boxes']} boxes {plan['blocks']} block" in words
        assert float(re.search(r"tilt ([\d.]+)", words)[1]) == pytest.approx(
            plan["tilt_angle"], abs=0.1
        )


def test_a_printed_size_gives_its_printed_count(cli):
    table = cli("resize --box 12.25x8.5in --pallet GMA --within 5% --draw a.svg").out
    rows = re.findall(r"(\d+) +\+\d+ +([\d.]+)×([\d.]+)", table)
    legend = re.findall(r"(\d+) at ([\d.]+) × ([\d.]+)", Path("a.svg").read_text("utf-8"))
    shown = [
        re.match(r"(\d+) boxes.*?\) ([\d.]+) × ([\d.]+)", words).groups()
        for _, words in cards("/resize?box=12.25x8.5in&pallet=GMA&within=5%25")
    ]
    assert rows == legend != [] != shown
    assert all(float(side) * 16 % 1 == 0 for _, *sides in shown for side in sides)
    for count, length, width in rows + shown:
        assert fit(f"{length}x{width}in", "GMA").boxes == int(count)


def test_a_design_card_states_its_part_layer_and_the_side_that_is_up():
    query = "item=70x50x120&count=12&pallet=P1208&partial_top=1&max_boxes=187&any_side=1&limit=2"
    for _, words in cards(f"/design?{query}"):
        layers, cases, rest = map(
            int, re.search(r"(\d+) layers of (\d+) cases and a part layer of (\d+)", words).groups()
        )
        assert layers * cases + rest == 187
        assert re.search("The item's (70|50|120) mm side is up", words)


@pytest.mark.parametrize(
    "query", ["pallet=P1208&boxes=20-22", "box=200x150x250&pallet=P1208&fits=0&boxes=-12"]
)
def test_a_catalog_card_opens_at_its_beta_and_tilt(query):
    assert "ends at 76 boxes" in client.get(f"/catalog?{query}").text
    for target, words in cards(f"/catalog?{query}")[:12]:
        page = client.get(target).text
        stated = re.search(r"β = [\d./]+|tilt [\d.]+°", words)[0].removeprefix("tilt ")
        assert stated in page


@pytest.mark.parametrize(
    "address",
    [
        "/?box=40x30x25&pallet=120x80",
        "/?box=16x12x10in&pallet=GMA&weight=25",
        "/?box=400x300x250&pallet=1200x800&weight=9000",
        "/?box=400x300x250&pallet=1200x800&weight=45&vehicle=12x2.3x2.4",
        "/?box=400x300x250&pallet=1200x800&weight=45&vehicle=12x2.3x2.4m",
        "/design?item=7x5x12&count=6&pallet=120x80",
        "/resize?box=30x20&pallet=120x80",
        "/catalog?box=400x300x250&pallet=1200x800",
    ],
)
def test_a_hint_names_only_controls_of_its_page(address):
    page = html.unescape(client.get(address).text)
    controls = set(re.findall(r"([^<>]+)</(?:label|option|summary|a)>", page))
    controls = {each.strip().partition(",")[0] for each in controls} | {"cm", "in", "lb"}
    hints = re.findall('class="(?:warning|error)".*?</p>', page, re.S)
    named = {part for it in re.findall("“(.*?)”", " ".join(hints)) for part in it.split(": ")}
    assert named
    assert {each for each in named if not each[0].isdigit()} <= controls


@pytest.mark.parametrize(
    "content", ["x" * 5_000_001, "l,w\n" + "4,3\n" * 5001], ids=["file", "rows"]
)
def test_a_list_that_is_too_large_keeps_the_form(content):
    response = upload(client, content, max_height="1234")
    assert (response.status_code, 'value="1234"' in response.text) == (413, True)


def test_a_busy_server_keeps_the_form(monkeypatch):
    def busy(*_):
        raise ServiceUnavailable("The server is busy.")

    monkeypatch.setattr(guards, "_held", busy)
    for response in (
        client.get("/?box=400x300x250&pallet=P1208&max_height=1234"),
        upload(client, "l,w\n4,3", max_height="1234"),
    ):
        assert (response.status_code, 'value="1234"' in response.text) == (503, True)


def test_a_download_in_fixed_units_says_so():
    page = client.get("/?units=us").text
    assert all(
        it in page for it in ("Robot list (mm)", "Pally pattern (mm and g)", "DXF drawing (mm)")
    )


def sent(data, **fields):
    form = {"upload": (io.BytesIO(data), "<b>a.json"), "pallet": "GMA", **fields}
    return client.post("/", data=form, follow_redirects=True)


def test_an_upload_brings_its_box_pallet_and_weight_and_its_downloads_follow(cli):
    cli("stack --box 400x300x250 --pallet P1210 --weight 9 --max-boxes 25 --partial-top --pally a")
    response = sent(Path("a").read_bytes(), box="100x100x100", weight="1", max_height="700")
    assert heading(response).startswith("25 boxes of 400 × 300 × 250 mm on a pallet of 1200 × 1000")
    assert "225 kg" in response.text
    assert "over the height limit" in response.text
    assert "<b>a.json" not in response.text
    robot = html.unescape(re.search('href="(/download/robot.*?)"', response.text)[1])
    assert len(client.get(robot).text.splitlines()) == 26


def test_a_bad_upload_keeps_the_form_and_a_typed_name_opens_no_file(cli, monkeypatch):
    response = sent(b"hello", box="111x100x100")
    assert (response.status_code, 'value="111x100x100"' in response.text) == (400, True)
    cli("stack --box 400x300x250 --pallet P1208 --robot a.csv")
    for query in ("layout=a.csv", "file=a.csv"):
        assert client.get(f"/?box=400x300x250&pallet=P1208&{query}").status_code == 400
    monkeypatch.setattr(limits, "WEB_PACKED_LAYOUT_CHARACTERS", 10)
    assert sent(Path("a.csv").read_bytes()).status_code == 413
