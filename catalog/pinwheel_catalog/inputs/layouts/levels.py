"""Sorts a file's boxes into layers, and reads its pads from their heights."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from statistics import median_low

from pinwheel_catalog.errors import InputError, listed
from pinwheel_catalog.inputs.layouts.stated import Entry, LayoutFile, exact_of
from pinwheel_catalog.inputs.layouts.whole import ROUNDING_MM

_THICKEST_PAD_MM = 50
_DEEPEST_SINKING_MM = 10
_Z_MEANS = {0: "underside", 0.5: "centre", 1: "top"}


def layers_of(file: LayoutFile, height: float) -> dict[int, list[Entry]]:
    """Return each layer's entries under its number, from the bottom.

    Where the file numbers no layers, a rise of half the box's `height` begins a new one.
    """
    number_at, number, last = {}, 0, None
    for z in sorted({each.z or 0 for each in file.entries if each.layer is None}):
        number += last is None or z - last > height / 2
        number_at[z], last = number, z
    layers: dict[int, list[Entry]] = defaultdict(list)
    for each in file.entries:
        layers[number_at[each.z or 0] if each.layer is None else each.layer].append(each)
    return dict(sorted(layers.items()))


def pads_of(
    file: LayoutFile,
    layers: dict[int, list[Entry]],
    heights: list[float],
    note: Callable[[str], None],
    *,
    may_move: bool,
) -> dict[int, tuple[Fraction, ...]]:
    """Return the pads by the number of layers under them, and refuse a box that floats or sinks.

    A thin space under a whole layer is a pad. With `may_move`, any other space is closed.
    """
    pads, top, spaces = _stated_pads(file, layers), 0.0, defaultdict(list)
    share = _height_of_z(file, next(iter(layers.values())), heights[0], sum(pads[0]), note)
    for at, ((number, entries), height) in enumerate(zip(layers.items(), heights, strict=True)):
        bottoms = [it.z - share * (it.dz or height) for it in entries if it.z is not None]
        z = median_low(bottoms) if bottoms else top + sum(pads[at])
        space = round(z - top - sum(pads[at]), 6)
        if 1e-3 < space <= _THICKEST_PAD_MM and not any(pads[at]):
            pads[at] = [space]
            spaces[space].append(str(number))
        elif not at and -_DEEPEST_SINKING_MM <= space < -1e-3:
            note(f"The load sank {-space:g} mm into the deck, and was lifted.")
            top += space
        lifts = [each - top - sum(pads[at]) for each in bottoms]
        for box, lift in enumerate(lifts, 1):
            if abs(lift) > ROUNDING_MM:
                fault = f"floats {lift:g} mm above" if lift > 0 else f"sinks {-lift:g} mm into"
                where = f"in layer {number}, box {box} {fault} what is under it"
                if not may_move:
                    raise InputError(where, "layout", cure="correct its z, or add [[refit]]")
                note(f"In layer {number}, a box was moved {abs(lift):g} mm onto what is under it.")
                break
        top = z + (entries[0].dz or height)
    for space, numbers in spaces.items():
        which = listed([*numbers[:8], "more"] if numbers[8:] else numbers)
        note(f"The space of {space:g} mm under layer {which} was read as a pad.")
    return {at: tuple(map(exact_of, found)) for at, found in sorted(pads.items()) if found}


def _stated_pads(file: LayoutFile, layers: dict[int, list[Entry]]) -> dict[int, list[float]]:
    pads: dict[int, list[float]] = defaultdict(list)
    numbers, levels = list(layers), [entries[0].z or 0 for entries in layers.values()]
    for pad in file.pads:
        if pad.thickness < 0:
            raise InputError("a pad of the layout file has a negative thickness", "layout")
        if pad.z is not None and file.entries[0].z is not None:
            margin = ROUNDING_MM if file.z_at_top else -ROUNDING_MM
            below = bisect_right(levels, pad.z - (pad.thickness if file.z_at_top else 0) + margin)
        else:
            below = bisect_left(numbers, pad.layer or 0)
        pads[below].append(pad.thickness)
    return pads


def _height_of_z(
    file: LayoutFile, lowest: list[Entry], height: float, pads: float, note: Callable[[str], None]
) -> float:
    """Return the share of a box's height at which the file measures z.

    It is the usual one for the file's kind, unless only another puts the load onto the deck.
    """
    usual, stated = float(file.z_at_top), [it.z - pads for it in lowest if it.z is not None]
    z = median_low(stated) if stated else usual * height
    if not -_DEEPEST_SINKING_MM <= z - usual * height <= _THICKEST_PAD_MM:
        for share, meaning in _Z_MEANS.items():
            if abs(z - share * height) <= ROUNDING_MM:
                note(f"The file's z was read as the {meaning} of each box.")
                return share
    return usual
