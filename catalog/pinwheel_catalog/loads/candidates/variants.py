"""The layers that a search for the stack compares: many layouts of one count, each spread.

Layers are shaped [layer, box, edge], in ticks from the deck's centre, so a mirror image is a sign.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pinwheel_catalog.geometry import spreading, stability, structure
from pinwheel_catalog.geometry.layout import Block, Layout
from pinwheel_catalog.geometry.settling import evened, settled
from pinwheel_catalog.geometry.spreading import Ints, Room, Sharing
from pinwheel_catalog.layers.choices import LayerChoices
from pinwheel_catalog.layers.deck import problem_of
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.model import CORNER_REACH_MM
from pinwheel_catalog.solver import candidates
from pinwheel_catalog.solver.candidates import Candidate
from pinwheel_catalog.solver.two_block import two_blocks
from pinwheel_catalog.solver.variety import varied_layouts


class Variants(NamedTuple):
    """`sources` says from which of the pool's layouts each was made."""

    edges: Ints
    sources: Ints
    has_filled_corners: np.typing.NDArray[np.bool_]

    def taken(self, indices: Ints) -> Variants:
        return Variants(
            self.edges[indices], self.sources[indices], self.has_filled_corners[indices]
        )

    @classmethod
    def joined(cls, parts: Sequence[Variants]) -> Variants:
        edges, sources, corners = map(np.concatenate, zip(*parts, strict=True))
        return cls(edges, sources, corners)


def flipped(edges: Ints, x: bool, y: bool) -> Ints:
    order = [2 * x, 1 + 2 * y, 2 - 2 * x, 3 - 2 * y]
    return np.asarray(edges[..., order] * np.array([1 - 2 * x, 1 - 2 * y] * 2))


class LayoutPool:
    """Layouts of just `count` boxes: those with a name first, then, with `draws`, the plainest."""

    def __init__(
        self, choices: LayerChoices, count: int, *, tight: bool, draws: bool = True
    ) -> None:
        self._choices, self._space = choices, choices.space
        self._count, self._tight, self._draws = count, tight, draws
        self._named = [each for each in choices.everything if each.boxes == count][
            : tuning.MOST_NAMED_LAYOUTS
        ]
        if self._named and choices.shortlist[0].boxes == count:
            self._named = list(dict.fromkeys([choices.shortlist[0], *self._named]))
        self._seen: set[object] = set()
        self._rounds: list[Variants] = []
        self._later = self._spread() if self.is_small else self._moved_in_blocks()

    @property
    def is_small(self) -> bool:
        return self._choices.shortlist[0].boxes <= tuning.MOST_BOXES_SPREAD

    def rounds(self) -> Iterator[Variants]:
        """The likeliest variants first; later rounds are made only if they are asked for."""
        yield from self._rounds
        for variants in self._later:
            if len(variants.edges):
                self._rounds.append(variants)
                yield variants

    def name(self, source: int) -> Candidate:
        if source < len(self._named):
            return self._named[source]
        return candidates.under_its_best_name(settled(self._layout(source)))

    def _layout(self, source: int) -> Layout:
        if not self.is_small:
            return self._block_layouts[source]
        a, b, cells = self._space.a, self._space.b, self._cells[source].tolist()
        return Layout(a, b, (Block(x, y, 1, 1, right - x < a) for x, y, right, _ in cells))

    @cached_property
    def _block_layouts(self) -> list[Layout]:
        layouts = [each.layout for each in self._named]
        layouts += map(settled, two_blocks(problem_of(self._space), self._count))
        return layouts or [_trimmed(self._choices.shortlist[0].layout, self._count)]

    @cached_property
    def _cells(self) -> Ints:
        """Boxes with their gaps, from the corner of the room."""
        if self._named and not self._draws:
            return np.stack([stability.as_edges(each.layout.boxes()) for each in self._named])
        draws = min(tuning.MOST_DRAWN_LAYOUTS, tuning.BOXES_DRAWN // self._count)
        if self._count < self._choices.shortlist[0].boxes:
            draws //= 2  # Several thinner counts are tried.
        drawn = varied_layouts(problem_of(self._space), self._count, draws)
        drawn = drawn[np.lexsort((_intricacy(drawn), self._looseness(drawn)))]
        layouts = [each.layout for each in self._named]
        if not layouts and not len(drawn):
            layouts = self._block_layouts
        given = np.array([layout.boxes() for layout in layouts], drawn.dtype)
        return np.concatenate([given.reshape(-1, self._count, 4), drawn])

    def _looseness(self, cells: Ints) -> Ints:
        """Of layers thinner than the deck allows, the compact ones hold together best."""
        if self._count == self._choices.shortlist[0].boxes:
            return np.zeros(len(cells), dtype=np.int64)
        return np.asarray(cells[:, :, 2:].max(axis=1).sum(axis=1) // self._space.per_mm, np.int64)

    def _spread(self) -> Iterator[Variants]:
        cells = self._cells
        sources = np.arange(len(cells))
        pushed = Room.of(Room.of(cells, 0).shared(spreading.packed), 1).shared(spreading.packed)
        along = Room.of(pushed, 0)
        widths = pushed[:, :, 3].max(axis=1)

        def made(sharing: Sharing, length: int = 0, width: int = 0) -> tuple[Ints, Ints]:
            """Within each layout's own footprint, or a larger one."""
            across = Room.of(along.shared(sharing, np.maximum(along.least_spans, length)), 1)
            spans = np.maximum(np.maximum(across.least_spans, widths), width)
            return across.shared(sharing, spans), sources

        as_named = cells[: len(self._named)], sources[: len(self._named)]
        if self._tight:
            closed = self._variants(as_named, made(spreading.midway), made(spreading.packed))
            touching = [stability.is_one_group(each, self._space.gap) for each in closed.edges]
            yield closed.taken(np.flatnonzero(touching)) if any(touching) else closed
            return
        yield self._variants(as_named, made(spreading.evenly))
        pushed_in = made(spreading.midway), made(spreading.packed)
        yield self._variants(
            made(spreading.evenly, along.least_spans.max(), widths.max()),
            made(spreading.outward),
            *((spreading.into_corners(layers), sources) for layers, _ in pushed_in),
            *pushed_in,
        )

    def _moved_in_blocks(self) -> Iterator[Variants]:
        """A layout at a time, since each is slow to measure."""
        layouts = self._block_layouts[: 1 + tuning.BOXES_IN_BLOCK_LAYOUTS // self._count]
        for source, layout in enumerate(layouts):
            moves = [layout]
            if 1 < len(layout.blocks) <= tuning.MOST_BOXES_SPREAD and not self._tight:
                moves += [_blocks_outward(layout), evened(layout)]
            for each in dict.fromkeys(moves):
                yield self._variants((stability.as_edges(each.boxes())[None], np.array([source])))

    def _variants(self, *parts: tuple[Ints, Ints]) -> Variants:
        """Centred, without their gaps, and without those seen before or as a mirror image."""
        cells, sources = map(np.concatenate, zip(*parts, strict=True))
        ends = cells[:, :, :2].min(axis=1) + cells[:, :, 2:].max(axis=1)
        inset = self._space.gap // 2
        edges = cells - np.tile(ends // 2, 2)[:, None] + np.array([inset, inset, -inset, -inset])
        fresh = []
        is_centred = (ends % 2 == 0).all(axis=1).tolist()
        for at, key in enumerate(_keys(edges, self._space.width // 2)):
            if is_centred[at] and key not in self._seen:
                self._seen.add(key)
                fresh.append(at)
        order = np.array(fresh, dtype=np.int64)
        order = order[sources[order].argsort(kind="stable")]
        reach = CORNER_REACH_MM * self._space.per_mm
        edges = edges[order]
        return Variants(edges, sources[order], stability.have_filled_corners(edges, reach))


def _keys(edges: Ints, reach: int) -> list[object]:
    """Equal for a layer and its mirror images. No box lies past `reach` along y."""
    x, y = edges[:, :, 0] + edges[:, :, 2], edges[:, :, 1] + edges[:, :, 3]
    is_turned = edges[:, :, 2] - edges[:, :, 0] < edges[:, :, 3] - edges[:, :, 1]
    stride = 4 * reach + 1
    images = [
        np.sort((along * x * stride + across * y) * 2 + is_turned, axis=1)
        for along in (1, -1)
        for across in (1, -1)
    ]
    key: Callable[[Any], Any] = tuple if edges.dtype == object else np.ndarray.tobytes
    return [min(map(key, four)) for four in zip(*images, strict=True)]


def _intricacy(cells: Ints) -> Ints:
    """How many different lines the boxes start on."""
    starts = np.sort(cells[:, :, :2], axis=1)
    return np.asarray((starts[:, 1:] != starts[:, :-1]).sum(axis=(1, 2)))


def _blocks_outward(layout: Layout) -> Layout:
    """Each block to the nearer edges. Its number rides along after its four edges."""
    outlines = np.array([[(*each, at) for at, each in enumerate(layout.outlines)]], dtype=object)
    for axis in (0, 1):
        outlines = Room.of(outlines, axis).shared(spreading.outward)
    return layout.with_blocks(layout.blocks[at].at(x, y) for x, y, _, _, at in outlines[0])


def _trimmed(layout: Layout, count: int) -> Layout:
    """Without the boxes at the far end; of the last row, those in the middle go first."""
    boxes = sorted(
        layout.boxes(), key=lambda box: (box.right, -abs(box.bottom + box.top - layout.width))
    )
    kept = (
        Block(box.left, box.bottom, 1, 1, box.right - box.left < layout.a) for box in boxes[:count]
    )
    return structure.merged(layout.with_blocks(kept))
