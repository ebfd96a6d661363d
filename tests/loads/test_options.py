"""An option is declared once, and each medium words it in its own way."""

import pickle
import sys
from inspect import signature

import pytest

import pinwheel_catalog
from pinwheel_catalog import Catalog, InputError, stack
from pinwheel_catalog.errors import quoted
from pinwheel_catalog.loads.limits import rules
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.stack import plan_with_catalog
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.render.labels import with_labels
from pinwheel_catalog.render.load_text import load_facts
from pinwheel_catalog.web.app import make_app


@pytest.mark.parametrize("name", ["stack", "design", "fit", "resize", "solve", "query"])
def test_each_public_function_explains_its_parameters(name):
    function = Catalog.query if name == "query" else getattr(pinwheel_catalog, name)
    lines = function.__doc__.split("Args:")[1].splitlines()
    explained = {each.strip() for line in lines for each in line.split(":")[0].split(",")}
    assert set(signature(function).parameters) - {"self"} <= explained


def test_a_terminal_names_the_flag_and_a_page_the_field():
    with pytest.raises(InputError, match="raise --max-weight or add --partial-top"):
        stack("400x300x250", "P1208", weight=30, max_weight=100)
    page = (
        make_app().test_client().get("/?box=400x300x250&pallet=P1208&weight=30&max_weight=100").text
    )
    assert "raise “Maximum weight” or add “Part layer”" in page
    assert "--" not in page


def test_a_remark_keeps_its_options_between_processes():
    assert (
        with_labels(pickle.loads(pickle.dumps(Remark("add [[unit cm]]"))))
        == "add “Length unit: cm”"
    )


def test_a_users_text_names_no_option():
    assert "--unit" not in Remark(quoted("[[unit]]"))
    assert with_labels(Remark(quoted("--unit"))) == "'--unit'"


def test_results_hold_plain_text():
    assert {type(note) for note in stack("400x300x250", "P1208").notes} == {str}


@pytest.mark.parametrize("most", [20, 5])
def test_a_new_limit_needs_only_its_own_line(monkeypatch, most):
    known = rules.limits_of

    def with_a_crane(request):
        yield from known(request)
        yield rules.Limit("crane", 0, "the crane's limit", str, most, "boxes")

    for name, module in list(sys.modules.items()):
        if name.startswith("pinwheel_catalog") and getattr(module, "limits_of", None) is known:
            monkeypatch.setattr(module, "limits_of", with_a_crane)
    request = LoadRequest.parse("400x300x250", {"pallet": "P1208", "per_layer": 8})
    if most < 8:
        with pytest.raises(InputError, match="even one layer exceeds the crane's limit"):
            plan_with_catalog(request, None)
        return
    report = plan_with_catalog(request, None)
    assert (report.plan.boxes, report.plan.limited_by) == (16, "crane")
    assert ("Limited by", "the crane's limit") in load_facts(report)
