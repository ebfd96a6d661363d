"""The layout editor. Each step is made here, exactly, and leads to the new code's address."""

from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from flask import redirect, render_template, request
from flask.typing import ResponseReturnValue

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.geometry.layout import Rect, outline_of, shifted
from pinwheel_catalog.inputs.layout_code import IMAGES, LayoutCode
from pinwheel_catalog.inputs.units import MM_PER, format_length, format_size, parse_length
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.layers.draft import EVEN, ODD, Draft, boxes_of, turned
from pinwheel_catalog.loads.candidates.upright import side_meant, with_its_side
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.results.plan import StackPlan
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.loads.stack import plan_load
from pinwheel_catalog.render.words import ARRANGEMENTS, degrees, percent_at_least, yes_no
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.store.database import Database
from pinwheel_catalog.web.chosen_layout import NO_LAYOUT, load_form, request_of
from pinwheel_catalog.web.forms import Backend, Form
from pinwheel_catalog.web.guards import PastLimit, check_size, stop_if_abandoned

_OF_A_STEP = "action", "dx", "dy", "reach", "far", "x", "y"
_OF_THE_EDITOR = "layer", "selected", "draft", "cleared"
_NUDGES = {"left": (-1, 0), "right": (1, 0), "front": (0, -1), "back": (0, 1)}
_STEPS_IN_A_FAR_NUDGE = 10


class _Selection(NamedTuple):
    layer: int
    boxes: list[Rect]


def page(backend: Backend) -> ResponseReturnValue:
    form, shown = load_form(backend, request.args), dict[str, Any]()
    if form.text("layout"):
        form.put(draft="", cleared="")
    else:  # While a layer is empty, there is no code to show.
        form.values["layout"] = form.text("draft")
    with form.showing_errors("layout"), backend.workload.search():
        asked = request_of(form)
        check_size(asked)
        if not isinstance(code := asked.options.layout, LayoutCode):
            raise InputError("there is no layout code; choose “Edit this layout” beside a load")
        if (
            max(sum(it.columns * it.rows for it in layer) for layer in code.layers)
            > limits.WEB_EDITED_BOXES
        ):
            raise PastLimit(
                f"The editor takes {limits.WEB_EDITED_BOXES} boxes per layer.", "layout"
            )
        box = side_meant(asked, code)
        load = asked.changed(layouts=None)
        draft = Draft.of(load.space(box), code)
        for layer in (it for it in (ODD, EVEN) if str(it) in form.text("cleared")):
            draft = draft.cleared(layer)
        selection = _selection(draft, form)
        with form.showing_errors("layout"):
            if form.text("action"):
                draft, selection = _after_the_step(draft, selection, form, load.unit)
                edited = with_its_side(load, draft.code._replace(columns=code.columns), box)
                return redirect(_address(form, edited, draft, selection))
        report = None
        with form.showing_errors("layout"):
            report = None if draft.empty else _planned(load, backend.db)
        recommended = _recommended(asked.changed(layout=None, layouts=None), backend.db)
        shown = {
            "layers": [_drawing(draft, it, selection, load, report) for it in (ODD, EVEN)],
            "figures": list(
                _figures(draft, load.unit, report.plan if report else None, recommended)
            ),
            "warnings": [*_remarks(draft, load), *(report.plan.warnings if report else ())],
            "size": format_size(box.length, box.width, box.height, unit=load.unit),
            "arrangement": None if isinstance(draft.even, list) else draft.even or "column",
            "done": report and form.link("/", **dict.fromkeys((*_OF_A_STEP, *_OF_THE_EDITOR))),
            "step": "1/16 in" if load.unit in ("in", "ft") else "1 mm",
            "unit": load.unit,
            "untick": form.text("column")
            and draft.even is not None
            and form.link("/edit", column=None),
        }
    kept = dict.fromkeys(_OF_THE_EDITOR, "") | form.typed
    shown["kept"] = {
        name: text for name, text in kept.items() if name not in (*_OF_A_STEP, "layout")
    }
    shown["leave"] = form.link("/", **dict.fromkeys((*_OF_A_STEP, *_OF_THE_EDITOR, *NO_LAYOUT)))
    images = {name: ARRANGEMENTS[name].capitalize() for name in ("column", *IMAGES)}
    return render_template("editor.html", form=form, images=images, **shown), form.status


def _remarks(draft: Draft, load: LoadRequest) -> Iterator[str]:
    if draft.empty:
        yield "A layer is empty. Add a box to it, or undo the step."
    elif load.options.column and draft.even is not None:
        yield "[[column]] is set, so the load repeats the odd layer, and the even one is not used."


def _selection(draft: Draft, form: Form) -> _Selection:
    layer, numbers = EVEN if form.text("layer") == "1" else ODD, form.text("selected").split(",")
    return _Selection(layer, [it for at, it in enumerate(draft.boxes(layer)) if str(at) in numbers])


def _numbers(draft: Draft, selection: _Selection) -> list[int]:
    """Return the indices of the selected boxes. Boxes that share a place each get their own."""
    boxes: list[Rect | None] = [*draft.boxes(selection.layer)]
    for box in selection.boxes:
        boxes[boxes.index(box)] = None
    return [at for at, box in enumerate(boxes) if box is None]


def _after_the_step(
    draft: Draft, selection: _Selection, form: Form, unit: str
) -> tuple[Draft, _Selection]:
    action, _, of_layer = form.text("action").partition(" ")
    if of_layer:
        selection = _Selection(EVEN if of_layer == "1" else ODD, [])
    (layer, chosen), numbers = selection, _numbers(draft, selection)
    others = [box for at, box in enumerate(draft.boxes(layer)) if at not in numbers]
    step = MM_PER["in"] / 16 if unit in ("in", "ft") else Fraction(1)
    if action in ("column", *IMAGES):
        return draft._replace(even=action if action in IMAGES else None), _Selection(ODD, [])
    if action == "clear":
        return draft.cleared(layer), selection
    if action == "add":
        chosen = [draft.new_box(layer)]
    elif not (others or chosen):
        raise InputError("the layer is empty; add a box first")
    elif action == "centre":
        others = draft.centred(others)
    elif action == "all":
        chosen, others = others, []
    elif not chosen:
        raise InputError("select a box first")
    elif action == "delete":
        chosen = []
    elif action == "turn":
        chosen = turned(chosen)
    elif action in _NUDGES:
        ticks = int(step * draft.space.per_mm) * (_STEPS_IN_A_FAR_NUDGE if form.text("far") else 1)
        chosen = shifted(chosen, *(sign * ticks for sign in _NUDGES[action]))
    elif action == "place":
        typed = (
            parse_length(form.text(it), "position", unit=unit, least=-limits.LONGEST_SIDE_MM)
            for it in "xy"
        )
        moves = zip(typed, outline_of(chosen), strict=False)
        chosen = shifted(chosen, *(round(mm * draft.space.per_mm) - now for mm, now in moves))
    elif action == "drag":
        *shift, reach = (
            parse_length(form.text(name), name, least=-limits.LONGEST_SIDE_MM)
            for name in ("dx", "dy", "reach")
        )
        chosen = draft.snapped(chosen, others, shift, reach, step)
    else:
        raise InputError(f"the editor has no step {quoted(action)}")
    return draft.with_boxes(layer, [*others, *chosen]), _Selection(layer, chosen)


def _address(form: Form, code: LayoutCode, draft: Draft, selection: _Selection) -> str:
    state = {
        "layout": "" if draft.empty else str(code),
        "draft": str(code) if draft.empty else "",
        "cleared": "".join(map(str, draft.empty)),
        "layer": selection.layer,
        "selected": ",".join(map(str, _numbers(draft, selection))),
    }
    return form.link("/edit", **dict.fromkeys(_OF_A_STEP), **state)


def _planned(load: LoadRequest, db: Path | None) -> LoadReport:
    with closing(Database(db)) as database:
        budget = Budget(load.options.time_limit, stop_if_abandoned)
        return plan_load(load, LayerFinder(database), budget)


@lru_cache(maxsize=8)
def _recommended(load: LoadRequest, db: Path | None) -> StackPlan | None:
    """Plan the request without a layout. It is kept, because every step is compared with it."""
    with suppress(InputError):
        return _planned(load, db).plan
    return None


def _figures(draft: Draft, unit: str, *plans: StackPlan | None) -> Iterator[list[str]]:
    """Yield the rows of the table that compares the edited load with the recommended one."""
    ours = " and ".join(dict.fromkeys(str(len(draft.boxes(it))) for it in (ODD, EVEN)))
    yield ["Per layer", ours, str(plans[1].boxes_per_layer) if plans[1] else "–"]
    figures: dict[str, Callable[[StackPlan], str]] = {
        "Boxes": lambda plan: f"{plan.boxes:,}",
        "Tilt": lambda plan: degrees(plan.tilt_angle),
        "Support": lambda plan: percent_at_least(plan.min_support),
        "Bonded": lambda plan: yes_no(plan.bonded),
        "Layers": lambda plan: f"{plan.layers:,}",
        f"Height, {unit}": lambda plan: format_length(plan.height, unit, coarse=True),
    }
    for name, written in figures.items():
        yield [name, *((plan and written(plan)) or "–" for plan in plans)]


def _drawing(
    draft: Draft, layer: int, selection: _Selection, load: LoadRequest, report: LoadReport | None
) -> dict[str, Any]:
    space, boxes = draft.space, draft.boxes(layer)
    overlapping, overhanging = draft.overlapping(layer), draft.overhanging(layer)
    weak = draft.weak(layer, load.options.min_support, report.plan.layers if report else 3)
    selected = _numbers(draft, selection) if layer == selection.layer else []
    rim = space.deck_length // 16
    frame = Rect(-rim, -rim, space.deck_length + rim, space.deck_width + rim)
    drawn, labels = [], _labels(draft, layer, load, report)
    for at, box in enumerate(boxes):
        place = space.in_mm(box)
        drawn.append(
            {
                "place": place,
                "fault": "overlaps" if at in overlapping else "weak" if at in weak else "",
                "overhangs": at in overhanging,
                "is_selected": at in selected,
                "corner": [format_length(mm, load.unit) for mm in (place.x, place.y)],
                "label": labels.get((round(place.x, 3), round(place.y, 3)), at + 1),
            }
        )
    return {
        "view": space.in_mm(outline_of([frame, *draft.boxes(ODD), *draft.boxes(EVEN)])),
        "deck": load.pallet.outline,
        "letters": min(space.deck_length / 24, space.b / 2) / space.per_mm,
        "below": [space.in_mm(box) for box in draft.boxes(1 - layer)],
        "boxes": drawn,
    }


def _labels(
    draft: Draft, layer: int, load: LoadRequest, report: LoadReport | None
) -> dict[tuple[float, float], int]:
    """Number the boxes by their corners: in the order of placing, or else as errors count them."""
    code, space = load.options.layout, draft.space
    assert isinstance(code, LayoutCode)
    blocks = code.layers[min(layer, len(code.layers) - 1)]
    corners = [(round(it.x, 3), round(it.y, 3)) for it in map(space.in_mm, boxes_of(space, blocks))]
    drawn = {(round(it.x, 3), round(it.y, 3)) for it in map(space.in_mm, draft.boxes(layer))}
    placed = report.placed.values() if report else ()
    orders = [*([(round(it.x, 3), round(it.y, 3)) for it in each] for each in placed), corners]
    order = next((each for each in orders if set(each) == drawn), [])
    return {corner: number for number, corner in enumerate(order, 1)}
