"""Builds a catalog file, or brings one to the newest format."""

from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

from pinwheel_catalog import limits
from pinwheel_catalog.builder.chart import chart_rows
from pinwheel_catalog.builder.classes import MAX_BETA
from pinwheel_catalog.builder.enumeration import embedded_candidates, symmetric_parameters
from pinwheel_catalog.builder.layers import Domain, LayerRows
from pinwheel_catalog.builder.rows import PatternRows, format_rows, pallet_rows, reference_rows
from pinwheel_catalog.errors import FileError, InputError, quoted
from pinwheel_catalog.files import shipped, shown
from pinwheel_catalog.geometry.pinwheels.patterns import Embedded, Pinwheel
from pinwheel_catalog.store import integrity, schema
from pinwheel_catalog.store.copies import copy_database, names_in_the_way
from pinwheel_catalog.store.database import Database
from pinwheel_catalog.store.format import FORMAT_VERSION
from pinwheel_catalog.store.queries import pallet_codes, stored_layers
from pinwheel_catalog.store.replacing import whole_database
from pinwheel_catalog.store.writer import Rows, upgrade_catalog, write_catalog

_PATTERNS_AT_ONCE = 2000
_USUAL_LAYER_BOXES = 76


def build(
    output: Path,
    max_boxes: int = 76,
    layer_boxes: int | None = None,
    *,
    force: bool = False,
    progress: Callable[[float], None] = lambda share: None,
) -> None:
    """Write every pattern of up to `max_boxes` boxes, and the best layers of up to `layer_boxes`.

    `progress` is called with the share that is done.
    """
    _check("--max-boxes", max_boxes, limits.CATALOG_BOXES)
    layer_boxes = _layer_boxes(layer_boxes, max_boxes)
    # Rough costs, so that the bar moves evenly.
    split = max_boxes**3 / (max_boxes**3 + 20 * layer_boxes**3)

    def batches() -> Iterator[Rows]:
        yield format_rows()
        yield reference_rows(max_boxes)
        yield from _pattern_batches(max_boxes, lambda share: progress(share * split))
        layers = LayerRows()
        yield layers.up_to(layer_boxes, lambda share: progress(split + share * (1 - split)))
        yield chart_rows(layers.layers, layer_boxes)

    with whole_database(output, replace=force) as draft:
        write_catalog(draft, batches())


def upgrade(
    source: Path,
    output: Path,
    layer_boxes: int | None = None,
    *,
    force: bool = False,
    progress: Callable[[float], None] = lambda share: None,
) -> bool:
    """Write a copy in the newest format. Return whether the source was still as it was built."""
    with closing(Database(source)) as old:
        covered = None
        if "layer_boxes" in old.metadata:
            covered = Domain(*(int(old.metadata[it]) for it in ("layer_boxes", "layer_max_beta")))
        layer_boxes = _layer_boxes(layer_boxes, old.max_boxes, covered)
        if clashes := names_in_the_way(old):
            raise FileError(
                f"{shown(source)} has its own {quoted(clashes[0])}, a name that format "
                f"{FORMAT_VERSION} needs; rename it in a copy, and upgrade that"
            )
        with whole_database(
            output, inputs=[source, shipped("pinwheel.db")], replace=force
        ) as draft:
            integrity.check_pages(old)
            is_as_built = integrity.is_as_built(old)
            copy_database(old, draft)
            if old.format_version < FORMAT_VERSION or covered != (layer_boxes, MAX_BETA):
                layers = LayerRows(stored_layers(old), covered)
                rows = [format_rows(), _pallet_rows(old)]
                rows += [
                    layers.up_to(layer_boxes, progress),
                    chart_rows(layers.layers, layer_boxes),
                ]
                upgrade_catalog(draft, rows, is_as_built=is_as_built)
    return is_as_built


def _pallet_rows(old: Database) -> Rows:
    """Return the rows of the pallets that a catalog lacks. Those that it has stay as they are."""
    known = pallet_codes(old)
    pallets = [row for row in pallet_rows() if row[0] not in known]
    batches = _pattern_batches(old.max_boxes, lambda share: None)
    perfect = (row for batch in batches for row in batch.get(schema.perfect_pinwheels, ()))
    return {
        schema.pallets: pallets,
        schema.perfect_pinwheels: [row for row in perfect if row[0] not in known],
    }


def _layer_boxes(given: int | None, max_boxes: int, covered: Domain | None = None) -> int:
    """Return the count up to which layers are stored. A catalog never loses those that it has."""
    if given is None:
        return covered.boxes if covered else min(_USUAL_LAYER_BOXES, max_boxes)
    _check("--layer-boxes", given, limits.STORED_LAYER_BOXES)
    return max(given, covered.boxes if covered else 0)


def _check(option: str, count: int, allowed: range) -> None:
    if count not in allowed:
        raise InputError(
            f"{option} {quoted(count)} exceeds the limit; give {allowed[0]} to {allowed[-1]}"
        )


def _pattern_batches(max_boxes: int, progress: Callable[[float], None]) -> Iterator[Rows]:
    symmetric = symmetric_parameters(max_boxes)
    embedded = list(embedded_candidates(symmetric, max_boxes))
    total = len(symmetric) + sum(map(len, embedded))
    rows, done = PatternRows(), 0
    for parameters in (symmetric, *embedded):
        for start in range(0, len(parameters), _PATTERNS_AT_ONCE):
            chunk = parameters[start : start + _PATTERNS_AT_ONCE].tolist()
            yield rows.of(
                Pinwheel(*row)
                if parameters is symmetric
                else Embedded(Pinwheel(1, 1, *row[4:]), Pinwheel(1, 1, *row[:4]))
                for row in chunk
            )
            done += len(chunk)
            progress(done / total)
