"""A rough tilt for hundreds of pairs of layers at once. It only proposes: a `Load` decides.

Each wedge turns about one line here, and wedges are not joined, so the figure is mostly too high.
Sets of boxes are rows of 0 and 1, so that a matrix product takes them from layer to layer.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pinwheel_catalog.geometry.spreading import Ints
from pinwheel_catalog.geometry.tilt import PUSH_MM, least_contact

Floats: TypeAlias = NDArray[np.float32]

_SEED_LAYERS = 3  # Wedges that start higher repeat these, and are shorter.
_LEEWAY_MM = 0.01
_ONE = np.float32(1)


def screened_forces(
    odds: Ints, evens: Ints, sequence: Sequence[int], height: float, per_mm: int
) -> Floats:
    """For each pair, shaped [pair, box, edge], the sideways force in g that it seems to stand.

    `sequence` has 0 for each odd layer and 1 for each even one; `height` is one layer's, in mm.
    """
    least = least_contact(odds, per_mm) / per_mm - _LEEWAY_MM
    odd, even = (np.ascontiguousarray((each / per_mm).T, np.float32) for each in (odds, evens))
    rests = _by_pair(np.minimum(_overlap(odd, even, 0), _overlap(odd, even, 1)) >= least)
    wedges = _Wedges([_Layers(odd, least), _Layers(even, least)], rests)
    starts = range(min(_SEED_LAYERS, len(sequence) - 1))
    forces = np.min([wedges.forces(sequence, start) for start in starts], axis=0)
    return np.asarray(forces.min(axis=0).min(axis=1) / height)


def _overlap(ours: Floats, theirs: Floats, axis: int) -> Floats:
    """From [edge, box, pair] to [our box, their box, pair]; negative across a gap."""
    far = np.minimum(ours[axis + 2][:, None], theirs[axis + 2])
    return np.asarray(far - np.maximum(ours[axis][:, None], theirs[axis]))


def _by_pair(related: NDArray[np.bool_]) -> Floats:
    return np.ascontiguousarray(np.moveaxis(related, 2, 0), np.float32)


def _transposed(matrices: Floats) -> Floats:
    return np.ascontiguousarray(matrices.swapaxes(-1, -2))


class _Layers:
    """One layer of each pair, as a push to each side meets it. Shapes start with [side, pair]."""

    def __init__(self, edges: Floats, least: float) -> None:
        along, across = (self._pushing(edges, axis, least) for axis in (0, 1))
        self.pushing = np.stack([along, _transposed(along), across, _transposed(across)])
        left, bottom, right, top = edges.swapaxes(1, 2)
        fronts = np.stack([right, -left, top, -bottom])
        middles = (fronts - np.stack([-left, right, -bottom, top])) / 2
        # Each box gets a power of two by its rank, so that a sum names the foremost member.
        self._half = fronts.shape[2] // 2
        powers = np.ldexp(_ONE, fronts.argsort().argsort() - self._half)
        self.figures = np.stack([np.ones_like(middles), middles, powers], axis=3)
        ranked = np.pad(np.sort(fronts), [(0, 0), (0, 0), (0, 1)], "edge")
        self._fronts = ranked.ravel()
        self._first = np.arange(0, ranked.size, ranked.shape[2]).reshape(4, -1, 1) + self._half - 1

    def foremost(self, powers: Floats) -> Floats:
        """The front of the foremost box in each such sum."""
        return np.where(powers > 0, self._fronts[self._first + np.frexp(powers)[1]], -np.inf)

    @staticmethod
    def _pushing(edges: Floats, axis: int, least: float) -> Floats:
        """1 where a box is, or pushes, another: directly or through those between."""
        gaps = edges[axis] - edges[axis + 2][:, None]
        is_near = (gaps >= -_LEEWAY_MM) & (gaps <= PUSH_MM + _LEEWAY_MM)
        touches = is_near & (_overlap(edges, edges, 1 - axis) >= least)
        reach = _by_pair(touches | np.eye(len(gaps), dtype=bool)[:, :, None])
        for _ in range(len(gaps).bit_length() // 2 + 1):
            reach = np.minimum(reach @ reach, _ONE)
        return reach


class _Grown(NamedTuple):
    """Wedges through some layers of height 1, shaped [side, pair, wedge].

    `members` are those of the top layer. `line` leaves out where the lowest layer rests.
    """

    members: Floats
    front: Floats
    line: Floats
    boxes: Floats
    xs: Floats
    zs: Floats


class _Wedges:
    """Grows a wedge from each box. A layer's *kind* is 0 for odd and 1 for even."""

    def __init__(self, layers: list[_Layers], rests: Floats) -> None:
        self._layers = layers
        self._touching = rests, _transposed(rests)
        self._grown: dict[tuple[int, ...], _Grown] = {}
        self._step = cache(lambda kind: self._touching[1 - kind] @ layers[kind].pushing)

    def forces(self, sequence: Sequence[int], start: int) -> Floats:
        """Of the wedges that start in this layer."""
        kind = sequence[start]
        seed, whole = self._grow((kind,)), self._grow(tuple(sequence[start:]))
        is_offset = start and sequence[start - 1] != kind
        line = np.maximum(whole.line, self._footing(seed, kind) if is_offset else seed.front)
        return np.asarray((whole.boxes * line - whole.xs) / whole.zs)

    def _grow(self, kinds: tuple[int, ...]) -> _Grown:
        if kinds not in self._grown:
            self._grown[kinds] = self._one_higher(kinds)
        return self._grown[kinds]

    def _one_higher(self, kinds: tuple[int, ...]) -> _Grown:
        kind, layer = kinds[-1], self._layers[kinds[-1]]
        below = self._grow(kinds[:-1]) if len(kinds) > 1 else None
        is_offset = below is not None and kinds[-2] != kind
        members = below.members if below else layer.pushing
        if is_offset:
            members = members @ self._step(kind)
            np.minimum(members, _ONE, out=members)
        boxes, xs, powers = np.moveaxis(members @ layer.figures, 3, 0)
        nowhere = np.full_like(xs, -np.inf)
        top = _Grown(
            members, layer.foremost(powers), nowhere, boxes, xs, boxes * (len(kinds) - 0.5)
        )
        if below is None:
            return top
        line = self._footing(top, kind, below.members) if is_offset else nowhere
        sums = below.boxes + boxes, below.xs + xs, below.zs + top.zs
        return _Grown(members, top.front, np.maximum(line, below.line), *sums)

    def _footing(self, top: _Grown, kind: int, under: Floats | int = 0) -> Floats:
        """The foremost point where the top layer's members rest on a box that is not `under`."""
        lower, touched = self._layers[1 - kind], top.members @ self._touching[kind]
        np.minimum(touched, _ONE - under, out=touched)
        return np.minimum(lower.foremost((touched @ lower.figures)[..., 2]), top.front)
