"""Reads a whole load from a Pally pattern, a robot list, or the CSV or JSON that `stack` prints."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import FileError, InputError, quoted
from pinwheel_catalog.files import shown
from pinwheel_catalog.inputs.grid import Rows
from pinwheel_catalog.inputs.numbers import DecimalMark, format_exactly, parse_number
from pinwheel_catalog.inputs.text_file import read_text

_OUR_COLUMNS = "layer", "x", "y", "z", "dx", "dy", "dz"
_ROBOT_COLUMNS = "layer", "item", "x", "y", "z", "angle", "length", "width", "height"
ONE_BOX_COLUMNS = "box_length", "box_width"
_LARGEST = 10**7
_ITEMS = "box", "pad"
_KINDS = "a Pally pattern, a robot list, or the CSV or JSON of `stack`"


class Entry(NamedTuple):
    """One box of a file, or a straight row of `boxes`. Lengths are in mm.

    `cx` and `cy` are its centre, and `z` its underside if the file states that. `is_turned` says
    that the boxes' length runs from front to back. `base` is the length and width of one box of a
    row, if the file states them.
    """

    layer: int
    cx: float
    cy: float
    z: float | None
    dx: float
    dy: float
    dz: float
    boxes: int = 1
    is_turned: bool = False
    base: tuple[float, ...] = ()


@dataclass(eq=False)
class LayoutFile:
    """What a file says: its boxes, its `pads`, and the `options` of `stack` that it implies.

    `pads` maps the number of each layer that has a pad under it to the pad's thickness.
    """

    entries: list[Entry] = field(default_factory=list)
    pads: dict[int, float] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)

    def add(self, entries: Iterable[Entry]) -> None:
        boxes = 0
        for entry in entries:
            self.entries.append(entry)
            if (boxes := boxes + entry.boxes) > limits.LAYOUT_FILE_BOXES:
                raise InputError(
                    f"the layout file exceeds the limit of {limits.LAYOUT_FILE_BOXES:,} boxes"
                )


def open_layout_file(path: Path) -> LayoutFile:
    try:
        with path.open("rb") as file:
            return read_layout_file(file.read(limits.LAYOUT_FILE_BYTES + 1))
    except OSError as error:
        raise FileError(f"cannot read the layout file {shown(path)}: {error.strerror}") from error


def read_layout_file(data: bytes) -> LayoutFile:
    """Read a file of any of the four kinds, which is told by its content."""
    if len(data) > limits.LAYOUT_FILE_BYTES:
        megabytes = limits.LAYOUT_FILE_BYTES // 10**6
        raise InputError(f"the layout file exceeds the limit of {megabytes} MB")
    is_json = data[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith((b"{", b"["))
    found = _of_json(data) if is_json else _of_table(data)
    if not found.entries:
        raise InputError("the layout file has no boxes")
    found.options = {name: value for name, value in found.options.items() if value is not None}
    return found


def _of_json(data: bytes) -> LayoutFile:
    try:
        content = json.loads(data)
    except json.JSONDecodeError as error:
        raise InputError(f"the layout file is not valid JSON at line {error.lineno}") from None
    except (ValueError, RecursionError):
        raise InputError("the layout file is not valid JSON; save it as UTF-8") from None
    try:
        if isinstance(content, dict) and "layerTypes" in content:
            return _of_pally(content)
        if isinstance(content, dict) and {"placements", "layer_plans"} <= content.keys():
            return _of_plan(content)
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"the layout file lacks {quoted(error.args[0])}") from None
    except (TypeError, ValueError, AttributeError, IndexError, OverflowError):
        raise InputError("a field of the layout file holds the wrong kind of value") from None
    raise InputError(f"the layout file is not {_KINDS}")


def _number(value: object, what: str, mark: DecimalMark = ".") -> float:
    number = value if isinstance(value, int | float) else parse_number(str(value), what, mark)
    if number is None or not -_LARGEST <= number <= _LARGEST:
        raise InputError(f"{what} is {quoted(value)}, which is not a usable number")
    return float(number)


def _is_turned(angle: float, where: str) -> bool:
    if angle % 90:
        raise InputError(f"{where} is turned by {angle:g}°; only quarter turns can be measured")
    return bool(angle % 180)


def _of_plan(plan: Mapping[str, Any]) -> LayoutFile:
    found = LayoutFile()
    found.add(
        _placed(*(_number(box[name], f"the {name} of box {at}") for name in _OUR_COLUMNS))
        for at, box in enumerate(plan["placements"], 1)
    )
    below = [each["layer"] - 1 for each in plan["layer_plans"] if each["pad_below"]]
    thickness = _number(plan.get("pad_thickness") or 0, "the pad thickness")
    found.pads = {int(at) + 1: thickness for at in plan.get("pads", below)}
    weight = plan.get("box_weight")
    if weight is None and plan.get("weight") and not found.pads:
        weight = plan["weight"] / plan["boxes"]
    found.options = {"pallet": plan.get("pallet") and str(plan["pallet"]), "weight": _kg(weight)}
    found.options |= {"gap": _mm(plan.get("gap")), "pallet_height": _mm(plan.get("pallet_height"))}
    found.options |= {"pad_weight": _kg(plan.get("pad_weight")) if found.pads else None}
    found.options |= {"title": plan.get("title"), "note": plan.get("note")}
    return found


def _placed(layer: float, x: float, y: float, z: float, dx: float, dy: float, dz: float) -> Entry:
    return Entry(int(layer), x + dx / 2, y + dy / 2, z, dx, dy, dz)


def _of_pally(pattern: Mapping[str, Any]) -> LayoutFile:
    """Read a Pally pattern. Its x runs along the pallet's width, and its y along the length."""
    pallet, product, found = pattern["dimensions"], pattern["productDimensions"], LayoutFile()
    length, width = (_number(pallet[side], f"the pallet's {side}") for side in ("length", "width"))
    a, b, height = (_number(product[it], f"the box's {it}") for it in ("length", "width", "height"))
    kinds = {each["name"]: each for each in pattern["layerTypes"]}

    def entries() -> Iterator[Entry]:
        layer = 1
        for kind in map(kinds.__getitem__, pattern["layers"]):
            if kind.get("class") == "separator":
                thickness = _number(kind.get("height") or 0, "a separator's height")
                found.pads[layer] = found.pads.get(layer, 0) + thickness
                continue
            for at, box in enumerate(kind["pattern"], 1):
                where = f"box {at} of the layer type {quoted(kind['name'])}"
                x, y = (_number(box[name], f"the {name} of {where}") for name in "xy")
                angle = _number((box.get("r") or [0])[0], f"the r of {where}")
                along_y, along_x = (b, a) if _is_turned(angle, where) else (a, b)
                if length >= width:
                    yield Entry(layer, y, width - x, None, along_y, along_x, height)
                else:
                    yield Entry(layer, x, y, None, along_x, along_y, height)
            layer += 1

    found.add(entries())
    padding = _number((pattern.get("guiSettings") or {}).get("boxPadding") or 0, "the padding")
    grams, name = _number(product.get("weight") or 0, "the box's weight"), pattern.get("name")
    grip = str(pattern.get("maxGrip"))
    is_inverse = any(each.get("approach") == "inverse" for each in kinds.values())
    found.options = {
        "pallet": f"{_exactly(length)}x{_mm(width)}",
        "pallet_height": _mm(pallet.get("palletHeight")),
        "weight": f"{_exactly(grams)}g" if grams else None,
        "gap": _mm(2 * padding),
        "title": None
        if str(pattern.get("description")).startswith(str(name))
        else name and str(name)[:200],
        "grip": grip if grip in map(str, range(1, 9)) else None,
        "start_corner": "back-left" if is_inverse else None,
    }
    return found


def _of_table(data: bytes) -> LayoutFile:
    def header_score(rows: Rows) -> float:
        known = {*_OUR_COLUMNS, *_ROBOT_COLUMNS}
        return max((len(known & {it.lower() for it in row.cells}) for row in rows), default=0)

    if data.count(b"\n") > 2 * limits.LAYOUT_FILE_BOXES:
        raise InputError(f"the layout file exceeds the limit of {limits.LAYOUT_FILE_BOXES:,} boxes")
    try:
        grid = read_text(data, None, header_score)
    except InputError:
        raise InputError(f"the layout file is not {_KINDS}; save a workbook as CSV") from None
    header = max(grid.rows[:100], key=lambda row: header_score([row]), default=None)
    titles = [cell.lower() for cell in header.cells] if header else []
    is_robot_list = {*_ROBOT_COLUMNS} <= {*titles}
    if header is None or not (is_robot_list or {*_OUR_COLUMNS} <= {*titles}):
        raise InputError(f"the layout file is not {_KINDS}")
    rows = {
        row.number: {title: row.cell(at) for at, title in enumerate(titles)}
        for row in grid.rows
        if row.number > header.number and row.cells != header.cells
    }
    has_commas = any("," in row[name] for row in rows.values() for name in "xyz")
    has_points = any("." in row[name] for row in rows.values() for name in "xyz")
    mark: DecimalMark = "," if has_commas and (grid.delimiter != "," or not has_points) else "."

    def numbers(at: int, names: Iterable[str]) -> list[float]:
        return [_number(rows[at][name], f"the {name} in row {at}", mark) for name in names]

    found = LayoutFile()

    def robot_entries() -> Iterator[Entry]:
        for at, row in rows.items():
            layer, x, y, top, angle, a, b, height = numbers(at, ["layer", *_ROBOT_COLUMNS[2:]])
            if row.get("unit", "").lower() not in ("", "mm") or row["item"].lower() not in _ITEMS:
                raise InputError(f"row {at} of the robot list must be a box or a pad, in mm")
            if row["item"].lower() == "pad":
                found.pads[int(layer)], found.options["pallet"] = height, f"{_exactly(a)}x{_mm(b)}"
                continue
            boxes = max(1, int(numbers(at, ["boxes"])[0])) if row.get("boxes") else 1
            found.options["grip"] = min(8, max(boxes, found.options.get("grip", 1)))
            is_turned = _is_turned(angle, f"the box in row {at}")
            dx, dy = (b, a) if is_turned else (a, b)
            found.options.setdefault("title", row.get("title") or None)
            is_stated = boxes > 1 and all(map(row.get, ONE_BOX_COLUMNS))
            if base := tuple(numbers(at, ONE_BOX_COLUMNS) if is_stated else ()):
                gaps = max(a - boxes * base[0], b - boxes * base[1], 0)
                found.options.setdefault("gap", _mm(round(gaps / (boxes - 1), 6)))
            yield Entry(int(layer), x, y, top - height, dx, dy, height, boxes, is_turned, base)

    ours = (_placed(*numbers(at, _OUR_COLUMNS)) for at in rows)
    found.add(robot_entries() if is_robot_list else ours)
    return found


def _exactly(number: float) -> str:
    return format_exactly(exact_of(number))


def _mm(number: float | None) -> str | None:
    return None if number is None else f"{_exactly(_number(number, 'a length'))}mm"


def _kg(number: float | None) -> str | None:
    return None if number is None else f"{_exactly(_number(number, 'a weight'))}kg"


def exact_of(number: float) -> Fraction:
    """Return the plain fraction that a rounded number stands for: 100/3 for 33.333333333."""
    plain = Fraction(number).limit_denominator(1000)
    return plain if abs(plain - number) < 1e-8 else Fraction(f"{number:.9f}")
