"""Whatever plans, renders: random combinations of options, through every way out."""

import csv
import io
import json
import random
from pathlib import Path
from zipfile import ZipFile

import pytest

from pinwheel_catalog.web.app import make_app
from tests.effort import sample

FILLED_ORDER = {
    "box": "380x240x210",
    "weight": "7.5",
    "pallet": "P1208",
    "quantity": "2500",
    "vehicle": "40ft",
    "fill_vehicle": True,
}
EXTRAS = [
    {"quantity": "777"},
    {"quantity": "5"},
    {"vehicle": "20ft"},
    {"vehicle": "40ft", "fill_vehicle": True, "quantity": "1999"},
    {"max_height": "1100"},
    {"max_weight": "310"},
    {"max_boxes": "29"},
    {"overhang": "20x10"},
    {"min_tilt": "9"},
    {"current": "5x4"},
    {"gap": "4"},
    {"pad_every": "2", "pad_thickness": "3"},
    {"max_top_load": "45"},
    {"pallets_high": "2"},
    {"column_layers": "2"},
    {"label_side": "left"},
    {"start_corner": "back-right"},
    {"units_per_box": "12"},
    {"grip": "3", "grip_length": "900"},
    {"pads": "0,2,top", "pad_weight": "1"},
    {"note": "<i>=Wrap"},
    {"layouts": "4"},
    {"layout": "2"},
    {"title": "<b>=Tea</b>"},
    *({flag: True} for flag in ("interlock", "pinwheel", "column", "tight", "show_falling")),
    *({flag: True} for flag in ("partial_top", "any_side", "mix_sides")),
]


def combination(seed):
    draw = random.Random(seed)
    sides = draw.randrange(330, 480), draw.randrange(220, 320), draw.randrange(200, 330)
    options = {"box": "x".join(map(str, sides)), "weight": str(draw.randrange(3, 14))}
    options["pallet"] = draw.choice(["P1208", "P1210", "GMA", "1150x950"])
    for extra in [EXTRAS[seed % len(EXTRAS)], *draw.sample(EXTRAS, 3)]:
        options |= extra
    return options


def flags(options):
    return [
        word
        for name, value in options.items()
        for word in [f"--{name.replace('_', '-')}", value][: 1 if value is True else 2]
    ]


@pytest.mark.parametrize("seed", [None, *sample(range(len(EXTRAS)), 5)])
def test_every_way_out_gives_the_same_load_or_the_same_refusal(cli, seed):
    options = FILLED_ORDER if seed is None else combination(seed)
    options = options | {"time_limit": "10"}
    client, query = make_app().test_client(), {k: str(v).lower() for k, v in options.items()}
    planned = cli("stack --format json", *flags(options))
    if planned.code:
        assert seed is not None
        assert planned.refuses(2)
        assert client.get("/", query_string=query).status_code == 400
        return
    plan = planned.json
    table = cli("stack --sheet a.html --robot a.csv --dxf a.dxf", *flags(options))
    heading = f"{plan['boxes']:,} boxes of"
    assert heading in table.out
    too_long = [line for line in table.out.splitlines() if len(line) > 80]
    # A command or a layout's code is never broken, so that it can be copied.
    assert [it for it in too_long if "pinwheel-catalog" not in it and "--layout " not in it] == []
    built = f"{min(plan['boxes'], int(options.get('quantity', plan['boxes'])))} boxes of"
    assert built in Path("a.html").read_text("utf-8")
    assert len(Path("a.csv").read_text("utf-8").splitlines()) > plan["picks"]
    assert Path("a.dxf").read_text("utf-8").split()[-1] == "EOF"
    rows = csv.DictReader(io.StringIO(cli("stack --format csv", *flags(options)).out))
    assert len(list(rows)) == plan["boxes"]
    pally = cli("stack --pally a.json", *flags(options))
    if pally.code:
        assert pally.refuses(2, "Pally")
    else:
        assert json.loads(Path("a.json").read_text("utf-8"))["layers"]
    assert heading in client.get("/", query_string=query).text
    assert built in client.get("/download/sheet", query_string=query).text


def test_a_list_whose_orders_fill_vehicles_has_a_zip_of_sheets_with_the_products_names():
    text = b"sku,name,length,width,height,weight,cartons ordered\nA1,Green tea,380,240,210,7.5,2500"
    fields = {"pallet": "P1208", "vehicle": "40ft", "fill_vehicle": "1", "download": "zip"}
    data = {"file": (io.BytesIO(text), "list.csv"), **fields}
    with make_app().test_client().post("/list", data=data) as response:
        sheet = ZipFile(io.BytesIO(response.data)).read("A1.html").decode()
    assert "<h1>A1 Green tea</h1>" in sheet
    assert "last pallet" in sheet.lower()
