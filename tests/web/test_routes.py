import base64
import html
import io
import json
import mimetypes
import re
from contextlib import ExitStack

import pytest
from werkzeug.exceptions import ClientDisconnected

from pinwheel_catalog import limits
from pinwheel_catalog.commands import serve
from pinwheel_catalog.inputs.vehicles import VEHICLES, parse_vehicle
from pinwheel_catalog.web import guards, list_planning
from pinwheel_catalog.web.app import make_app

LOAD = "box=400x300x250&pallet=P1208&weight=12"


@pytest.fixture
def client():
    return make_app().test_client()


def upload(client, text, headers=None, **fields):
    data = {"file": (io.BytesIO(text.encode()), "list.csv"), "pallet": "P1208", **fields}
    with client.post("/list", data=data, headers=headers) as response:
        response.get_data()
        return response


@pytest.mark.parametrize(
    ("route", "line"),
    [
        ("query?beta=7/2&pallet=P1208&rigid=true", "query --beta 7/2 --pallet P1208 --rigid"),
        (
            "fit?box=257x114&pallet=P1210&max_jag=5%25",
            "fit --box 257x114 --pallet P1210 --max-jag 5%",
        ),
        (
            f"stack?{LOAD}&interlock=1&column=0",
            "stack --box 400x300x250 --pallet P1208 --weight 12 --interlock",
        ),
        ("resize?box=305x205&pallet=EUR", "resize --box 305x205 --pallet EUR"),
        (
            "design?item=170x150x220&count=2,4&pallet=EUR",
            "design --item 170x150x220 --count 2,4 --pallet EUR",
        ),
    ],
)
def test_the_json_is_the_commands(client, cli, route, line):
    assert client.get(f"/api/{route}").json == cli(f"{line} --format json").json


@pytest.mark.parametrize(
    ("route", "status", "words"),
    [
        ("stack?box=4&pallet=EUR", 400, "cannot read the box"),
        ("fit?box=400x300", 400, "pallet is missing"),
        (f"stack?{LOAD}&db=other.db", 400, "unknown parameter 'db'"),
        (f"stack?{LOAD}&sheet=x.html", 400, "unknown parameter 'sheet'"),
        (f"stack?{LOAD}&tight=perhaps", 400, "true or false"),
        (f"stack?{LOAD}&time_limit=600", 413, "at most 10 s"),
        ("stack?box=400x300x0.1&pallet=EUR", 413, "100,000 boxes"),
        ("sql?statement=select+1", 404, "no such route"),
    ],
)
def test_refusals_are_json(client, route, status, words):
    response = client.get(f"/api/{route}")
    assert (response.status_code, words in response.json["error"]) == (status, True)


def test_downloads_are_the_commands_files(client, cli):
    cli(
        "stack --box 400x300x250 --pallet P1208 --weight 12 --sheet sheet --robot "
        "robot --pally pally"
    )
    for kind in ("sheet", "robot", "pally"):
        with open(kind, "rb") as file:
            assert client.get(f"/download/{kind}?{LOAD}").data == file.read()
    assert b"LWPOLYLINE" in client.get(f"/download/dxf?{LOAD}").data
    assert client.get(f"/download/pally?{LOAD}&mix_sides=1").status_code == 400


@pytest.mark.parametrize("path", ["/", "/catalog", "/design", "/resize", "/download/sheet"])
@pytest.mark.parametrize(
    "name", ["title", "box", "item", "pallet", "pattern", "flute", "view", "beta", "units", "sort"]
)
def test_typed_text_stays_text(client, path, name):
    quick = {"box": "600x400x900", "item": "300x200x400", "count": "2", "pallet": "EUR"}
    response = client.get(path, query_string=quick | {name: '"><script>x</script>'})
    assert "<script>x" not in response.text
    assert "default-src 'none'" in response.headers["Content-Security-Policy"]
    assert "unsafe" not in response.headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    ("listening", "host", "status"),
    [
        ("127.0.0.1", "localhost:8000", 200),
        ("127.0.0.1", "[::1]:8000", 200),
        ("127.0.0.1", "other.example", 403),
        ("127.0.0.1", "localhost.other.example", 403),
        ("127.0.0.1", "192.0.2.7", 403),
        ("Desk-7", "desk-7:8000", 200),
        ("Desk-7", "192.0.2.7", 403),
        ("0.0.0.0", "192.0.2.7", 200),
        ("0.0.0.0", "other.example", 403),
    ],
)
def test_a_foreign_host_is_refused(listening, host, status):
    client = make_app(None, listening, is_public=listening == "0.0.0.0").test_client()
    assert client.get("/list", headers={"Host": host}).status_code == status


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Origin": "http://localhost:1"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_a_cross_site_upload_is_refused(client, headers):
    assert upload(client, "l,w\n400,300", headers).status_code == 403


@pytest.mark.parametrize(
    "content",
    ["x" * 5_000_001, "x" * 8_000_000, "l,w\n" + "4,3\n" * 5001],
    ids=["file", "request", "rows"],
)
def test_a_list_past_the_limits_gets_413(client, content):
    assert upload(client, content).status_code == 413


def test_past_the_waiting_room_the_answer_is_503(monkeypatch):
    monkeypatch.setattr(limits, "WEB_REQUESTS", 2)
    workload = guards.Workload()
    monkeypatch.setattr(guards, "Workload", lambda: workload)
    client = make_app().test_client()
    with ExitStack() as others:
        others.enter_context(workload.search())
        others.enter_context(workload.search())
        assert [client.get(path).status_code for path in ("/", "/api/query", "/list")] == [
            503,
            503,
            200,
        ]
    assert client.get("/").status_code == 200


def test_a_rows_link_gives_its_load_and_the_download_is_batchs(client, cli):
    content = (
        "sku,L (in),W (in),H (in),lb,Pallet,Max layers,BCT (lbf)\n<b>A,15 1/3,12,10,25,GMA,4,700"
    )
    text = upload(client, content).text
    with open("list.csv", "w") as file:
        file.write(content)
    assert upload(client, content, download="csv").text == cli("batch list.csv --format csv").out
    (row,) = cli("batch list.csv --format json").json
    target = html.unescape(re.search(r'"SKU"><a href="/\?(.*?)"', text)[1])
    plan = json.loads(client.get(f"/api/stack?{target}").text)
    assert (plan["boxes"], plan["weight"], plan["title"]) == (
        row["boxes"],
        row["stack_weight"],
        "<b>A",
    )
    assert plan["strength"]["margin"] == row["strength_margin"]
    assert "<b>A" not in text


def test_without_the_extra_the_error_gives_the_install_command(cli, monkeypatch):
    monkeypatch.setattr(serve, "find_spec", lambda name: None)
    assert cli("serve").refuses(2, 'pip install ".[web]"')


@pytest.mark.parametrize("vehicle", VEHICLES, ids=lambda each: each.code)
def test_a_vehicle_is_known_by_its_name(vehicle):
    assert parse_vehicle(vehicle.name) == vehicle


def test_a_second_list_may_come_with_the_first(client):
    content = "l,w,h,note\n400,300,250," + "x" * 4_900_000
    first = base64.b64encode(content.encode()).decode()
    assert upload(client, content, content=first).status_code == 200


def test_a_search_that_nobody_waits_for_is_stopped(client):
    asked = []

    def has_hung_up():
        asked.append(True)
        return len(asked) > 1

    hard = "/api/fit?box=137x95&pallet=5426x3230&time_limit=10"
    response = client.get(hard, environ_overrides={"waitress.client_disconnected": has_hung_up})
    assert (response.status_code, len(asked)) == (400, 2)


@pytest.mark.parametrize(
    ("name", "kind"), [("page.js", "text/javascript"), ("page.css", "text/css")]
)
def test_the_types_of_static_files_do_not_come_from_the_system(client, monkeypatch, name, kind):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    with client.get(f"/static/{name}") as response:
        assert (response.status_code, response.mimetype) == (200, kind)


def test_an_abandoned_list_stops_within_its_row_and_frees_the_server(client, monkeypatch):
    """The client is gone from the first look on, which must come before the row is done."""
    shares = []

    def hang_up(share):
        shares.append(share)
        raise ClientDisconnected

    with monkeypatch.context() as patch:
        patch.setattr("pinwheel_catalog.solver.budget._SILENT_SECONDS", -1)
        patch.setattr(list_planning, "stop_if_abandoned", hang_up)
        upload(client, "l,w,h\n310,195,250")
    assert shares == [0]
    assert 'id="summary"' in upload(client, "l,w,h\n400,300,250").text
