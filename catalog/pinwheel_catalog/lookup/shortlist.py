"""The patterns that are worth stacking for a table or a page, where stacking all would be slow."""

from math import ceil
from typing import Any

from pinwheel_catalog.inputs.numbers import parse_count
from pinwheel_catalog.inputs.units import parse_box_height, parse_length, parse_size
from pinwheel_catalog.lookup.catalog import Catalog
from pinwheel_catalog.lookup.matches import Match

_MOST_SHOWN, _FEWEST_SHOWN = 30, 10
_LEAST_SHARE = 3 / 4  # Of the fullest pattern's boxes. Smaller layers leave the deck bare.
_QUICK_BOXES = 1150  # Past this, measuring one load grows slow with the square of its boxes.


def fullest_patterns(catalog: Catalog, asked: dict[str, Any]) -> tuple[list[Match], int]:
    """Answer a query with `fits` by its fuller patterns. Also return how many there are in all.

    A query without a height, or with a `limit` above the usual one, keeps all its rows.
    """
    unit = asked.get("unit") or "mm"
    box = parse_size(asked["box"], unit=unit)
    height = parse_box_height(asked.get("box_height"), box, unit)
    limit = asked.get("limit") and parse_count(asked["limit"], "limit")
    if not height or (limit or 0) > _MOST_SHOWN:
        matches = catalog.query(**asked)
        return matches, len(matches)
    flat: dict[str, Any] = {"box": [f"{side}mm" for side in box.base], "sort": "boxes"}
    flat |= {"box_height": None, "max_height": None, "limit": None}
    every = catalog.query(**asked | flat)
    if every:
        most = every[0].boxes
        max_height = parse_length(asked.get("max_height") or "1800mm", "height limit", unit=unit)
        quick = int(_MOST_SHOWN * min(1.0, float(_QUICK_BOXES * height / (most * max_height))) ** 2)
        counts = max(ceil(_LEAST_SHARE * most), every[-1].boxes), most
        asked = asked | {"boxes": counts, "limit": limit or max(_FEWEST_SHOWN, quick)}
    return catalog.query(**asked), len(every)
