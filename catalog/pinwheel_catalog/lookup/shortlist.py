"""The patterns that are worth stacking for a table or a page, where stacking all would be slow."""

from collections.abc import Callable
from math import ceil

from pinwheel_catalog.lookup.catalog import Catalog
from pinwheel_catalog.lookup.matches import Match
from pinwheel_catalog.lookup.request import QueryRequest

_MOST_SHOWN, _FEWEST_SHOWN = 30, 10
_LEAST_SHARE = 3 / 4  # Of the fullest pattern's boxes. Smaller layers leave the deck bare.
_QUICK_BOXES = 1150  # Past this, measuring one load grows slow with the square of its boxes.


def matches_for(
    catalog: Catalog, asked: QueryRequest, progress: Callable[[float], None] | None = None
) -> list[Match]:
    """Answer a query that has been read already."""
    return catalog._matches(asked, progress)


def fullest_patterns(
    catalog: Catalog, asked: QueryRequest, progress: Callable[[float], None]
) -> tuple[list[Match], int]:
    """Answer a query with `fits` by its fuller patterns. Also return how many there are in all.

    A query without a height, or with a `limit` above the usual one, keeps all its rows.
    """
    height, limit = asked.height, asked.limit
    if not height or (limit or 0) > _MOST_SHOWN:
        matches = matches_for(catalog, asked, progress)
        return matches, len(matches)
    every = matches_for(catalog, asked.unstacked())
    if every:
        most = every[0].boxes
        max_height = asked.max_height or 1800
        quick = int(_MOST_SHOWN * min(1.0, float(_QUICK_BOXES * height / (most * max_height))) ** 2)
        counts = max(ceil(_LEAST_SHARE * most), every[-1].boxes), most
        asked = asked._replace(boxes=counts, limit=limit or max(_FEWEST_SHOWN, quick))
    return matches_for(catalog, asked, progress), len(every)
