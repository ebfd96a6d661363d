"""Sizes whose sides carry their names, in any order: 20"L x 15"W x 13.5"H, or L400 W300 H250."""

import re
from collections.abc import Container

from pinwheel_catalog import words

_SIDE_NAMED = words.key_of("side_labels")
_NUMBER = r"[0-9]+(?:[ -][0-9]+ ?/ ?[0-9]+|/[0-9]+|(?:[.,][0-9]+)*)|\.[0-9]+"
_TOKEN = re.compile(
    rf"(?P<number>{_NUMBER})|(?P<word>[^\W\d_x]+|\"|'')\.?|(?P<other>[^ x×*✕,;:=()])"
)


def in_order(text: str, units: Container[str]) -> list[str] | None:
    """Return labelled sides with their units, the height last; None if the labels are unclear."""
    sides: list[str] = []
    labels: dict[int, str] = {}
    labels_lead = False
    for token in _TOKEN.finditer(words.spaced(words.plain(text))):
        if token["number"]:
            sides.append(token["number"])
            continue
        if (word := token["word"] or "") in words.marked("times"):
            continue
        is_joined = word not in _SIDE_NAMED and word not in units and word[:-1] in units
        for part in (word[:-1], word[-1]) if is_joined else (word,):
            if part in _SIDE_NAMED:
                labels_lead |= not sides
                at = len(sides) if labels_lead else len(sides) - 1
                if at in labels:
                    return None
                labels[at] = _SIDE_NAMED[part]
            elif part in units and sides:
                sides[-1] += part
            else:
                return None
    return _height_last(sides, labels)


def _height_last(sides: list[str], labels: dict[int, str]) -> list[str] | None:
    heights = [at for at, side in labels.items() if side == "height"]
    if not labels or max(labels) >= len(sides) or len(heights) > len(sides) - 2:
        return None
    if len(sides) != 3:
        return sides
    # Depth is the height where no other side is; and so is a side with no label.
    depths = [at for at, side in labels.items() if side == "depth"]
    upright = heights or depths or [at for at in range(3) if at not in labels]
    return (
        [*sides[: upright[-1]], *sides[upright[-1] + 1 :], sides[upright[-1]]] if upright else None
    )
