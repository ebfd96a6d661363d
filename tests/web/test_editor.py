"""The editor, driven in Chromium by mouse, touch and keyboard; and its steps without a browser."""

import html
import re
from itertools import combinations
from urllib.parse import parse_qs, quote, urlsplit

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from playwright.sync_api import expect

from pinwheel_catalog import stack
from pinwheel_catalog.web.app import make_app

LOAD = "box=400x260x200&pallet=P1208"
CODE = "2x3H@70,10+1x2V@870,0:mirror-x"
client = make_app().test_client()


def code_in(address):
    return parse_qs(urlsplit(address).query)["layout"][0]


def after(action, selected="", code=CODE, load=LOAD, **more):
    query = {"layout": code, "action": action, "selected": selected, **more}
    query |= {name: values[0] for name, values in parse_qs(load).items()}
    return client.get("/edit", query_string=query)


@pytest.mark.parametrize(
    ("action", "selected", "more", "code"),
    [
        ("right", "7", {}, "2x3H@70,10+1x1V@870,0+1x1V@871,400:mirror-x"),
        ("left", "0,1,2,3,4,5", {"far": 1}, "2x3H@60,10+1x2V@870,0:mirror-x"),
        ("delete", "6", {}, "2x3H@70,10+1x1V@870,400:mirror-x"),
        ("drag", "6,7", {"dx": 62, "dy": 3, "reach": 9}, "2x3H@70,10+1x2V@940,0:mirror-x"),
        ("drag", "6,7", {"dx": 30.4, "dy": 0, "reach": 9}, "2x3H@70,10+1x2V@900,0:mirror-x"),
        ("half-turn", "", {}, "2x3H@70,10+1x2V@870,0:half-turn"),
        ("column", "", {}, "2x3H@70,10+1x2V@870,0"),
        ("delete", "0", {"layer": 1}, "2x3H@70,10+1x2V@870,0:1x1V@70,400+2x3H@330,10"),
    ],
)
def test_a_step_leads_to_the_new_code(action, selected, more, code):
    assert code_in(after(action, selected, **more).location) == code


def test_a_selection_turns_about_its_middle():
    assert code_in(after("turn", "0,1", "1x2V@470,0").location) == "2x1H@200,270"


def test_a_layer_is_centred_and_a_box_is_added_where_there_is_room():
    assert code_in(after("centre 0", code="2x3H@0,0").location) == "2x3H@200,10"
    assert code_in(after("add 0", code="2x3H@0,0").location) == "3x1H@0,0+2x2H@0,260"


def test_in_inches_a_box_snaps_exactly_and_keeps_the_gap():
    inches = "box=15x9.5x8in&pallet=GMA&gap=1/3in"
    moved = after("drag", "1", "1x1H@0,0+1x1H@500,0", inches, dx=-108, dy=0, reach=9)
    assert code_in(moved.location) == "2x1H@0,0"
    assert code_in(after("right", "0", "1x1H@0,0", inches).location) == "1x1H@1.5875,0"


@pytest.mark.parametrize(
    ("code", "overlapping", "weak"),
    [
        (CODE, 0, 0),
        ("2x1H@0,0+1x1H@399,0", 6, 0),
        ("1x1H@0,0:1x1H@101,0", 0, 2),
        ("1x1H@0,0:1x1H@100,0", 0, 0),
        ("1x1H@-101,0", 0, 1),
    ],
)
def test_overlaps_and_weak_boxes_are_marked(code, overlapping, weak):
    page = after("", code=code).text
    assert [len(re.findall(f'class="box [^"]*{it}', page)) for it in ("overlaps", "weak")] == [
        overlapping,
        weak,
    ]
    assert ("Use this layout" in page) == (not overlapping)


@pytest.mark.parametrize(("x", "marked"), [(404, 4), (405, 0)])
def test_boxes_that_are_closer_than_the_gap_are_marked(x, marked):
    page = after("", code=f"1x1H@0,0+1x1H@{x},1", load=f"{LOAD}&gap=5").text
    assert len(re.findall('class="box [^"]*overlaps', page)) == marked


@pytest.mark.parametrize(("layers", "marked"), [(2, 0), (3, 1)])
def test_the_odd_layer_needs_the_even_ones_support_only_from_three_layers(layers, marked):
    page = after("", code="2x1H@0,0:1x1H@0,0", load=f"{LOAD}&max_layers={layers}").text
    assert len(re.findall('class="box [^"]*weak', page)) == marked


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ({"action": "delete", "selected": "0", "code": "1x1H@0,0"}, "at least one box"),
        ({"action": "turn"}, "Select a box"),
        ({"action": "<b>", "selected": "0"}, "no step"),
        ({"action": "drag", "selected": "0", "dx": "nan"}, "Cannot read"),
        ({"action": "", "code": "2x3H@70,</textarea>"}, "character 9"),
        ({"action": "", "code": "30x30H@0,0"}, "400 boxes per layer"),
    ],
)
def test_a_step_that_is_refused_keeps_the_code(step, words):
    response = after(**step)
    kept = re.search("<textarea.*?>(.*?)</textarea>", response.text)[1]
    assert response.status_code >= 400
    assert (words in response.text, html.unescape(kept)) == (True, step.get("code", CODE))


def places(page):
    found = re.findall(
        r'class="box ([^"]*)" x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)"', page
    )
    return [(marks, *map(float, sides)) for marks, *sides in found]


@settings(max_examples=15)
@given(
    st.lists(
        st.tuples(st.sampled_from(["turn", "left", "back", "add 0", "drag"]), st.integers(0, 7)),
        max_size=4,
    )
)
def test_steps_lose_no_box_and_the_marks_agree_with_the_places(steps):
    code = CODE
    for action, box in steps:
        code = code_in(after(action, str(box), code, dx=-400, dy=0, reach=5).location)
    drawn = places(after("", code=code).text)
    odd = drawn[: len(drawn) // 2]
    assert len(odd) == 8 + sum(action == "add 0" for action, _ in steps)
    clashing = {
        at
        for (i, a), (j, b) in combinations(enumerate(odd), 2)
        if all(a[k] < b[k] + b[k + 2] and b[k] < a[k] + a[k + 2] for k in (1, 2))
        for at in (i, j)
    }
    assert clashing == {at for at, box in enumerate(odd) if "overlaps" in box[0]}


def test_an_edited_load_keeps_the_side_on_which_it_stands():
    load = "box=400x300x200&pallet=P1208&any_side=1"
    everything = ",".join(map(str, range(1, 16)))
    moved = client.get(after("delete", everything, "4x4H@0,0", load).location).text
    assert "300 × 200 × 400 mm" in moved
    target = html.unescape(re.search('id="done" href="(.*?)#', moved)[1])
    assert "boxes of 300 × 200 × 400" in client.get(target).text


@pytest.fixture
def editor(visit):
    return lambda **options: visit(f"/edit?{LOAD}&layout={quote(CODE)}", **options)


def odd_box(page, number):
    return page.locator(f'[data-layer="0"] [data-number="{number}"]')


def middle(box):
    box.scroll_into_view_if_needed()
    place = box.bounding_box()
    return place["x"] + place["width"] / 2, place["y"] + place["height"] / 2, place["width"] / 260


def test_a_selection_is_dragged_by_mouse_measured_undone_and_used(editor):
    page, moved = editor(), "2x3H@70,10+1x2V@940,0:mirror-x"
    odd_box(page, 6).click()
    odd_box(page, 7).click(modifiers=["Shift"])
    x, y, pixels = middle(odd_box(page, 7))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 70 * pixels - 5, y + 1, steps=3)
    page.mouse.up()
    expect(page.locator("#layout")).to_have_value(moved)
    assert code_in(page.url) == moved
    for row, layout in ((1, moved), (2, None)):
        plan = stack("400x260x200", "P1208", layout=layout)
        cells = page.locator("#figures tr").nth(row).locator("td").all_inner_texts()
        assert cells[1:3] == [str(plan.boxes), f"{plan.tilt_angle * 10 // 1 / 10}°"]
    page.go_back()
    expect(page.locator("#layout")).to_have_value(CODE)
    page.get_by_role("link", name="Use this layout").click()
    expect(page.locator("h1")).to_contain_text("64 boxes")
    expect(page.locator(".forced")).to_contain_text("in force")


def test_by_keyboard_quick_steps_add_up(editor):
    page = editor()
    odd_box(page, 7).focus()
    for key in ("Shift+ArrowRight", "ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
    expect(page.locator("#layout")).to_have_value(re.compile("1x1V@882,400"))
    page.keyboard.press("r")
    expect(page.locator(".overlaps")).not_to_have_count(0)
    page.keyboard.press("Delete")
    expect(page.locator('[data-layer="0"] .box')).to_have_count(7)
    expect(page.locator(".overlaps")).to_have_count(0)


def test_by_touch_on_a_phone(editor):
    page = editor(has_touch=True, viewport={"width": 390, "height": 800})
    x, y, pixels = middle(odd_box(page, 7))
    touches = page.context.new_cdp_session(page)
    for kind, shift in (("Start", 0), ("Move", 35), ("Move", 70), ("End", None)):
        points = [] if shift is None else [{"x": x + shift * pixels, "y": y}]
        touches.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    expect(page.locator("#layout")).to_have_value(re.compile("1x1V@940,400"))
    expect(odd_box(page, 7)).to_be_checked()
    page.get_by_label("Select several").check()
    odd_box(page, 6).tap()
    page.get_by_role("button", name="Delete").tap()
    expect(page.locator("#layout")).to_have_value("2x3H@70,10:mirror-x")


def test_with_no_script_the_code_is_a_field(visit):
    page = visit(f"/?{LOAD}", java_script_enabled=False)
    page.get_by_role("link", name="Edit this layout").click()
    page.get_by_label("Layout code").fill("2x3H@0,0")
    page.get_by_role("button", name="Measure this code").click()
    page.get_by_role("button", name="Centre the layer").first.click()
    expect(page.get_by_label("Layout code")).to_have_value("2x3H@200,10")
    expect(page.locator("#figures tr").nth(1)).to_contain_text("48")
