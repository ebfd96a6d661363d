"""What every question about one layer states, parsed once."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from pinwheel_catalog.errors import blaming
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.inputs.numbers import Value, parse_seconds, parse_share
from pinwheel_catalog.inputs.pallets import parse_pallet
from pinwheel_catalog.inputs.plausibility import is_bare, pallet_warnings, size_warnings
from pinwheel_catalog.inputs.units import Size, SizeValue, parse_overhang, parse_size, parse_unit
from pinwheel_catalog.layers.carried import USUAL_SUPPORT
from pinwheel_catalog.layers.deck import UsableDeck, parse_gap


class LayerRequest(NamedTuple):
    box: Size
    deck: UsableDeck
    seconds: float
    bare_unit: str
    doubts: tuple[str, ...] = ()
    min_support: Fraction = USUAL_SUPPORT

    @classmethod
    def parse(
        cls,
        box: SizeValue,
        pallet: SizeValue,
        overhang: Value | SizeValue,
        gap: Value,
        time_limit: Value,
        unit: str | None,
        min_support: Value = USUAL_SUPPORT,
    ) -> LayerRequest:
        given = parse_unit(unit)
        bare = given or "mm"
        size = parse_size(box, unit=bare)
        with blaming("pallet"):
            chosen = parse_pallet(pallet, unit=bare)
        with blaming("overhang"):
            reach = parse_overhang(overhang, bare)
        with blaming("gap"):
            deck = UsableDeck(chosen, reach, parse_gap(gap, bare))
        doubts = (
            *pallet_warnings(deck.pallet),
            *size_warnings(size, deck.pallet, is_bare=is_bare(box, size, given)),
        )
        size = size._replace(unit=given or size.unit)
        with blaming("min_support"):
            support = parse_share(min_support, "minimum support")
        return cls(size, deck, parse_seconds(time_limit), bare, doubts, support)

    def spaces(self, base: tuple[Fraction, Fraction]) -> tuple[LayerSpace, LayerSpace]:
        """Return a box on the deck with the overhang that is allowed, and with none."""
        decks = self.deck, self.deck.without_overhang()
        allowed, within_deck = (deck.space(base, self.deck.overhang) for deck in decks)
        return allowed, within_deck
