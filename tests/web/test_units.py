"""A switch of units converts what is typed, and US units leave nothing metric."""

import html
import re

import pytest

from pinwheel_catalog.web.app import make_app
from tests.web.test_forms import heading

client = make_app().test_client()


def inputs(response):
    tags = re.findall("<input [^>]*>", response.text)
    found = [dict(re.findall(r'(\w+)="([^"]*)"', tag)) for tag in tags]
    return {
        it["name"]: html.unescape(it["value"])
        for it in found
        if it.get("type") not in ("checkbox", "file")
    }


def switched(response, units, **changes):
    sent = inputs(response) | {"pallet": "P1208", "units": units} | changes
    return client.get("/", query_string=sent)


def test_a_switch_of_units_converts_and_a_switch_back_restores():
    metric = client.get("/?box=400x300x250&pallet=P1208&max_height=1500&weight=12&gap=0mm")
    inches = switched(metric, "us")
    values = inputs(inches)
    assert float(values["max_height"]) == pytest.approx(1500 / 25.4, abs=1e-4)
    assert float(values["weight"]) == pytest.approx(12 / 0.45359237, abs=1e-4)
    assert values["gap"] == "0mm"
    assert heading(inches).startswith("40 boxes")
    back = inputs(switched(inches, "metric"))
    assert (back["box"], back["max_height"], back["weight"]) == ("400x300x250", "1500", "12")


def test_a_value_that_is_typed_with_the_switch_is_in_the_new_units():
    metric = client.get("/?box=400x300x250&pallet=P1208&max_height=1500")
    assert inputs(switched(metric, "us", max_height="50"))["max_height"] == "50"


def test_an_address_without_the_forms_memory_converts_nothing():
    assert inputs(client.get("/?box=16x12x10&pallet=GMA&units=us"))["box"] == "16x12x10"


@pytest.mark.parametrize(
    "address",
    [
        "/?box=16x12x10&pallet=44x44&weight=70&vehicle=40ft&quantity=900&pad_every=1",
        "/design?",
        "/resize?",
        "/list?",
    ],
)
def test_nothing_is_metric_in_us_units(address):
    text = re.sub("<svg.*?</svg>", "", client.get(f"{address}&units=us").text, flags=re.S)
    assert re.findall(r".{0,40}\d ?(?:mm|kg|m)\b", text) == []
