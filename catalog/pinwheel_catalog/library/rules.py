"""A stored load under its profile as it is today: whether it holds, and what would mend it."""

import shlex
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from math import inf
from typing import Any, NamedTuple

from pinwheel_catalog.errors import blaming
from pinwheel_catalog.inputs.layouts.whole import on_each_side
from pinwheel_catalog.inputs.numbers import parse_count
from pinwheel_catalog.library.content import whole_in
from pinwheel_catalog.loads.limits.acceptance import shortfalls
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.from_file import parse_request
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.request.option_sets import OF_ONE_PRODUCT, OF_ONE_RUN
from pinwheel_catalog.loads.request.options import HANDLING
from pinwheel_catalog.loads.request.sources import merged, pallet_in, written_request
from pinwheel_catalog.loads.results.remarks import shortfall_warnings
from pinwheel_catalog.loads.survey.given import with_its_vehicle
from pinwheel_catalog.mentions import Remark, flag_of
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.search import Memo
from pinwheel_catalog.store.library.profiles import Profile
from pinwheel_catalog.store.library.specs import Content

_ALWAYS_KEPT = "box", "pallet", *HANDLING  # The build has these, whatever a profile drops.


class Rules(NamedTuple):
    """A spec's options by their source, from the weakest: its own, its profile's, typed ones."""

    own: dict[str, Any]
    profile: Profile | None
    typed: dict[str, Any]

    @classmethod
    def of(
        cls,
        request: Mapping[str, Any],
        sources: Mapping[str, str],
        profile: Profile | None,
        unset: Iterable[str] = (),
    ) -> "Rules":
        kept = {name: value for name, value in request.items() if name not in unset}
        own = {name: it for name, it in kept.items() if name not in sources or name in _ALWAYS_KEPT}
        return cls(
            own, profile, {name: it for name, it in kept.items() if sources.get(name) == "typed"}
        )

    @property
    def above_its_own(self) -> dict[str, Any]:
        return merged(self.profile.options if self.profile else {}, self.typed)

    @property
    def options(self) -> dict[str, Any]:
        return merged(self.own, self.above_its_own)

    def sources(self, newly_typed: Iterable[str]) -> dict[str, str]:
        """Say of each option whether it was typed or is the profile's."""
        of_the_profile = dict.fromkeys(self.profile.options if self.profile else (), "profile")
        return of_the_profile | dict.fromkeys([*self.typed, *newly_typed], "typed")

    def lasting(self, content: Content, given: Mapping[str, Any]) -> dict[str, Any]:
        """Return the given options that the spec keeps from now on.

        A `max_layers` that only takes layers off is not kept, because as an exception it would
        hide a lower limit that the profile gets later.
        """
        kept, layers = dict(given), _layers_in(given)
        if 0 < layers <= len(content.layers) and "max_layers" not in {*self.own, *self.typed}:
            overrules_the_profile = layers > int(self.options.get("max_layers", layers))
            if not overrules_the_profile:
                del kept["max_layers"]
        return kept

    def request_for(self, content: Content, given: Mapping[str, Any]) -> LoadRequest:
        """Ask for the stored load under these rules. It is refitted only where it has to be.

        A given `max_layers` takes layers off its top.
        """
        whole = whole_in(content, self.own)
        request = parse_request(
            None, {**self.lasting(content, given), "layout": whole}, self.above_its_own
        )
        assert request.brought is not None
        options, was = request.options, pallet_in(content.request)
        has_moved = was is None or was.deck != request.pallet.deck or options.gap != whole.gap
        has_moved |= request.box.sides not in on_each_side(whole.box)
        layout = replace(request.brought, warnings=())
        if layers := _layers_in(given):
            layout = layout.lowest(layers)
        request = request.changed(layout=layout, refit=options.refit or has_moved)
        return replace(request, profile=self.profile.name if self.profile else None)


def _layers_in(given: Mapping[str, Any]) -> int:
    """Return the given `max_layers`, or 0 if there is none."""
    with blaming("max_layers"):
        return parse_count(given["max_layers"], "maximum layers") if "max_layers" in given else 0


def faults_of(load: Load, memo: Memo, stored: Content | None = None) -> list[str]:
    """Say in each way how a load fails its request. The list is empty if it holds.

    `stored` is the revision that the load comes from, if there is one.
    """
    load, _, refusals = with_its_vehicle(load, Budget(inf, passes_interrupt=True), memo)
    found = (*shortfall_warnings(load, list(shortfalls(load)), can_refit=False), *refusals)
    of_its_kind = _faults_of_its_kind(load, stored) if stored else ()
    return [*(Remark(each).for_reader for each in found), *of_its_kind]


def _faults_of_its_kind(load: Load, stored: Content) -> Iterator[str]:
    """Apply the rules that only steer a search, where they have changed since the revision."""
    was, now = stored.request, load.request.options
    if was.get("mix_sides") and not now.mix_sides and load.is_mixed:
        yield "The layers stand on different sides, which is no longer allowed."
    if was.get("partial_top") and not now.partial_top and not load.top.is_full:
        yield "The top layer is a part layer, which is no longer allowed."
    if now.pinwheel and not (was.get("pinwheel") or stored.details["search"]["notation"]):
        yield "The layers are not pinwheels, which are now required."


def layers_that_hold(load: Load, memo: Memo, stored: Content) -> int:
    """Return the most of a load's lower layers that would meet its request, or 0 if none would."""
    lower = range(len(load.layers) - 1, 0, -1) if load.is_within_its_overhang else ()
    return next(
        (it for it in lower if not faults_of(Load(load.request, load.layers[:it]), memo, stored)), 0
    )


def options_for_a_new_plan(
    rules: Rules, request: LoadRequest, given: Iterable[str]
) -> dict[str, Any]:
    """Return what to type at `library save` to plan the product afresh, under the same rules."""
    typed = {"box", *OF_ONE_PRODUCT, *rules.typed, *given}
    of_the_profile = rules.profile.options if rules.profile else {}
    return {
        name: value
        for name, value in written_request(request).items()
        if (name in typed or name not in of_the_profile)
        and name not in (*OF_ONE_RUN, "per_layer", "pattern")
    }


def command(
    verb: str, sku: str, profile: str | None, options: Mapping[str, Any], library: str | None
) -> str:
    """Write a command line that does this to a spec."""
    named = {
        "profile": profile or ("" if verb == "revise" else None),
        **options,
        "library": library,
    }
    words = [
        word
        for name, value in named.items()
        if value is not None
        for word in ([flag_of(name)] if value is True else [flag_of(name), str(value)])
    ]
    words = [*words, "--", sku] if sku.startswith("-") else [sku, *words]
    return shlex.join(["pinwheel-catalog", "library", verb, *words])
