"""Many layouts of one count, each spread in several ways, for a load to choose among.

Layers are shaped [layer, box, edge], in ticks from the deck's centre, so a mirror image is a sign.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from pinwheel_catalog.geometry import spreading, structure
from pinwheel_catalog.geometry.blocks import count_blocks, shapes_of
from pinwheel_catalog.geometry.layout import Block, Layout
from pinwheel_catalog.geometry.physics import stability
from pinwheel_catalog.geometry.physics.resting import FLIPS, flipped
from pinwheel_catalog.geometry.settling import evened, settled
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.geometry.spreading import Ints, Marks, Slack
from pinwheel_catalog.layers.choices import LayerChoices
from pinwheel_catalog.layers.deck import problem_of
from pinwheel_catalog.solver import candidates
from pinwheel_catalog.solver.candidates import Candidate
from pinwheel_catalog.solver.two_block import two_blocks
from pinwheel_catalog.solver.variety import varied_layouts

# Work is bounded by counts, not by the clock, so that the layers are the same on every machine.
MOST_BOXES_SPREAD = 150  # Moving single boxes is quadratic; in fuller layers only blocks move.
_MOST_NAMED_LAYOUTS, _MOST_NAMED_IN_BLOCKS = 12, 4  # Are moved; the catalog has many alike.
_MOST_DRAWN_LAYOUTS = 100  # Further random draws mostly repeat earlier ones.
_BOXES_DRAWN = 4000  # So that fuller layers get fewer draws, at about the same cost.
_CONTACTS_AMONG_PAIRS = 200_000  # The same, for the ways of moving and pairing layers.
_SHARINGS = spreading.outward, spreading.midway, spreading.packed
_OTHER_WAYS = 6


class Variants(NamedTuple):
    """Layers that were made by spreading layouts, with what is known about each.

    `sources` holds the index of each layer's layout. `symmetries` is shaped [layer, flip], and says
    which of FLIPS leave a layer as it is. `is_repeat` marks a layer that is kept only because it
    has a name of its own.
    """

    edges: Ints
    sources: Ints
    has_filled_corners: Marks
    is_tight: Marks
    is_pinwheel: Marks
    symmetries: Marks
    blocks: Ints
    is_repeat: Marks


class Layouts:
    """The layouts of `count` boxes in one room: those with a name first, then the plainest.

    Without `choices`, there are only the named ones, just as their notations lay them. A layer is
    left out if the deck would carry less than `least_support` of one of its boxes.
    """

    def __init__(
        self,
        space: LayerSpace,
        count: int,
        named: list[Candidate],
        choices: LayerChoices | None,
        least_support: Fraction,
    ) -> None:
        self._least_on_deck = max(1, ceil(least_support * space.box_area))
        self._space, self.count, self._choices = space, count, choices
        self.is_varied = choices is not None
        fewer = choices.shortlist[0].boxes - count if choices else 0
        self._has_fewer_per_layer = fewer > 0
        # Many counts may be tried, and the further below the fullest, the less often they win.
        self.contacts = _CONTACTS_AMONG_PAIRS // (1 + min(3, fewer * count // 64))
        self.is_small = (choices.shortlist[0].boxes if choices else count) <= MOST_BOXES_SPREAD
        self._named = named if count <= MOST_BOXES_SPREAD else named[:_MOST_NAMED_IN_BLOCKS]

    def name(self, source: int) -> Candidate:
        """Return a layout with its kind and notation, which are slow to work out."""
        if source < len(self._named):
            named, layout = self._named[source], self._named[source].layout
            # Square boxes that fill their outline are a grid, whatever pinwheel they also make.
            is_grid = (
                layout.a == layout.b and self.count * layout.a**2 == layout.length * layout.width
            )
            return candidates.of_grid(layout) if is_grid and self.is_varied else named
        if not self.is_small:
            return candidates.under_its_best_name(settled(self._block_layouts[source]))
        a, b, cells = self._space.a, self._space.b, self._cells[source].tolist()
        layout = Layout(a, b, (Block(x, y, 1, 1, right - x < a) for x, y, right, _ in cells))
        return candidates.under_its_best_name(settled(layout))

    @cached_property
    def variants(self) -> Variants:
        """Return the named layouts as they are, and then every layout spread in several ways."""
        parts = [
            _Moved(stability.as_edges(each.layout.boxes())[None], np.array([at]), True)
            for at, each in enumerate(self._named)
        ]
        if self._choices:
            parts += self._spread() if self.is_small else self._moved_in_blocks()
        cells, sources = (np.concatenate([part[at] for part in parts]) for at in (0, 1))
        is_closed = np.concatenate([np.broadcast_to(it.is_closed, len(it.cells)) for it in parts])
        near, far = np.split(np.ascontiguousarray(cells.T), 2)
        ends = (near.min(axis=1) + far.max(axis=1)).T
        inset = self._space.gap // 2
        edges = cells + np.hstack([inset - ends // 2, -inset - ends // 2])[:, None]
        keys, symmetries = _keys(edges, self._space.width // 2)
        firsts: dict[object, int] = {}
        for at in np.flatnonzero((ends % 2 == 0).all(axis=1)).tolist():
            is_closed[firsts.setdefault(keys[at], at)] |= is_closed[at]
        kept = np.array(sorted({*range(len(self._named)), *firsts.values()}))
        if max(self._space.overhang) > 0:
            on_deck = stability.areas_on_deck(edges[kept], self._space.deck)
            kept = kept[on_deck.min(axis=1) >= self._least_on_deck]
        pinwheels = [at for at, each in enumerate(self._named) if is_named_pinwheel(each)]
        corners = stability.have_filled_corners(
            edges[kept], stability.CORNER_REACH_MM * self._space.per_mm
        )
        is_tight = is_closed[kept]
        if self.is_small and is_tight.any():
            touching = is_tight.copy()
            touching[is_tight] = stability.are_one_group(edges[kept[is_tight]], self._space.gap)
            is_tight = touching if touching.any() else is_tight
        marks = corners, is_tight, np.isin(kept, pinwheels), symmetries[kept]
        blocks = count_blocks(edges[kept], self._space.gap)
        is_repeat = np.array([firsts.get(keys[at], at) != at for at in kept.tolist()], dtype=bool)
        return Variants(edges[kept], sources[kept], *marks, blocks, is_repeat)

    @cached_property
    def kinds(self) -> list[object]:
        """Return a key for each layout, which is equal for its mirror images and other spreads.

        Two layouts get the same key if they have the same blocks once each is pushed into some
        corner.
        """
        if not (self._choices and self.is_small):
            layouts = self._block_layouts if self._choices else [it.layout for it in self._named]
            return [tuple(sorted(it[2:] for it in each.blocks)) for each in layouts]
        images = np.concatenate([flipped(self._cells, flip) for flip in range(len(FLIPS))])
        shapes, count = shapes_of(_pushed(_pushed(images)), 0), len(self._cells)
        groups: dict[object, set[Any]] = {}
        for at in range(count):
            group = set().union(*(groups.get(each, {each}) for each in shapes[at::count]))
            groups |= dict.fromkeys(group, group)
        return [min(groups[each]) for each in shapes[:count]]

    @cached_property
    def _block_layouts(self) -> list[Layout]:
        assert self._choices is not None
        layouts = [each.layout for each in self._named]
        layouts += map(settled, two_blocks(problem_of(self._space), self.count))
        return layouts or [_trimmed(self._choices.shortlist[0].layout, self.count)]

    @cached_property
    def _cells(self) -> Ints:
        """Return every layout's boxes with their gaps, measured from the corner of the room."""
        assert self._choices is not None
        draws = min(_MOST_DRAWN_LAYOUTS, _BOXES_DRAWN // self.count)
        if self._has_fewer_per_layer:
            draws = min(draws // 2, max(3, self.contacts // (2 * self.count**2)))
        drawn = varied_layouts(problem_of(self._space), self.count, draws)
        # Of layers with fewer boxes than the deck allows, compact ones hold together best.
        looseness = (
            drawn[:, :, 2:].max(axis=1).sum(axis=1)
            // self._space.per_mm
            * self._has_fewer_per_layer
        )
        drawn = drawn[np.lexsort((_starting_lines(drawn), looseness.astype(np.int64)))]
        layouts = [each.layout for each in self._named]
        if not layouts and not len(drawn):
            layouts = self._block_layouts
        given = np.array([layout.boxes() for layout in layouts], drawn.dtype)
        return np.concatenate([given.reshape(-1, self.count, 4), drawn])

    def _spread(self) -> Iterator[_Moved]:
        every = np.arange(len(self._cells))
        sources = every[(every < _MOST_NAMED_LAYOUTS) | (every >= len(self._named))]
        cells = self._cells[sources]
        pushed = _pushed(cells)
        along = Slack.of(pushed, 0)
        lengths, widths = along.least_spans, pushed[:, :, 3].max(axis=1)
        across = Slack.of(along.shared(spreading.evenly), 1)
        yield _Moved(
            across.shared(spreading.evenly, np.maximum(across.least_spans, widths)), sources, False
        )
        # The first layouts are moved in other ways too, and spread over the largest footprint.
        most = max(1, self.contacts // (_OTHER_WAYS * self.count**2))
        ways = [(spreading.evenly, lengths.max(), widths.max())]
        ways += [(sharing, lengths[:most], widths[:most]) for sharing in _SHARINGS]
        along = along.taken(slice(most))
        halfway = Slack.of(np.concatenate([along.shared(way[0], way[1]) for way in ways]), 1)
        slacks = (
            halfway.taken(slice(at, at + len(along.layers)))
            for at in range(0, len(halfway.layers), len(along.layers))
        )
        wide, outward, *closed = (
            slack.shared(sharing, np.maximum(slack.least_spans, spans))
            for (sharing, _, spans), slack in zip(ways, slacks, strict=True)
        )
        cornered = np.split(spreading.into_corners(np.concatenate(closed)), len(closed))
        others = np.stack([wide, outward, *cornered, *closed], axis=1).reshape(-1, self.count, 4)
        is_closed = np.tile(np.arange(_OTHER_WAYS) >= _OTHER_WAYS - len(closed), len(wide))
        yield _Moved(others, sources[:most].repeat(_OTHER_WAYS), is_closed)

    def _moved_in_blocks(self) -> Iterator[_Moved]:
        for source, layout in enumerate(self._block_layouts[: 1 + _BOXES_DRAWN // self.count]):
            moves = [layout]
            if 1 < len(layout.blocks) <= MOST_BOXES_SPREAD:
                moves += [_blocks_outward(layout), evened(layout)]
            for each in dict.fromkeys(moves):
                yield _Moved(
                    stability.as_edges(each.boxes())[None], np.array([source]), each is layout
                )


class _Moved(NamedTuple):
    """The layouts after their boxes were moved in one way.

    `sources` holds the index of each one's original layout, and `is_closed` marks the layouts whose
    boxes were pushed together.
    """

    cells: Ints
    sources: Ints
    is_closed: Marks | bool


def _pushed(cells: Ints) -> Ints:
    """Push each layout's boxes to the left, and then to the front."""
    return Slack.of(Slack.of(cells, 0).shared(spreading.packed), 1).shared(spreading.packed)


def is_named_pinwheel(layout: Candidate) -> bool:
    return layout.is_pinwheel and layout.notation is not None


def _keys(edges: Ints, reach: int) -> tuple[list[object], Marks]:
    """Return a key for each layer that its mirror images share, and each layer's symmetries.

    `reach` must be at least the largest distance of any box from the centre along y.
    """
    x, y = edges[:, :, 0] + edges[:, :, 2], edges[:, :, 1] + edges[:, :, 3]
    is_turned = edges[:, :, 2] - edges[:, :, 0] < edges[:, :, 3] - edges[:, :, 1]
    stride = 4 * reach + 1
    images = [
        np.sort(((1 - 2 * along) * x * stride + (1 - 2 * across) * y) * 2 + is_turned, axis=1)
        for along, across in FLIPS
    ]
    symmetries = np.stack([(each == images[0]).all(axis=1) for each in images], axis=1)
    if edges.dtype == object:
        keys = [list(map(tuple, each)) for each in images]
    else:  # Each layer's numbers become one string of bytes.
        row = f"V{images[0].shape[1] * images[0].itemsize}"
        keys = [each.ravel().view(row).tolist() for each in images]
    return list(map(min, *keys)), symmetries


def _starting_lines(cells: Ints) -> Ints:
    """Count the different lines on which each layout's boxes start. Fewer make a plainer layer."""
    starts = np.sort(cells[:, :, :2], axis=1)
    return np.asarray((starts[:, 1:] != starts[:, :-1]).sum(axis=(1, 2)))


def _blocks_outward(layout: Layout) -> Layout:
    """Move each block to its nearer edges."""
    outlines = np.array([[(*each, at) for at, each in enumerate(layout.outlines)]], dtype=object)
    for axis in (0, 1):
        outlines = Slack.of(outlines, axis).shared(spreading.outward)
    return layout.with_blocks(layout.blocks[at].at(x, y) for x, y, _, _, at in outlines[0])


def _trimmed(layout: Layout, count: int) -> Layout:
    """Take boxes off the far end until `count` are left, starting in the middle of the last row."""
    boxes = sorted(
        layout.boxes(), key=lambda box: (box.right, -abs(box.bottom + box.top - layout.width))
    )
    kept = (
        Block(box.left, box.bottom, 1, 1, box.right - box.left < layout.a) for box in boxes[:count]
    )
    return structure.merged(layout.with_blocks(kept))
