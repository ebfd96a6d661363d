"""Finds the specs that no longer hold, after a change of carton or of a customer's rules."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.units import MM_PER, parse_size, parse_weight, typed_amount
from pinwheel_catalog.library.changes import changed_options
from pinwheel_catalog.library.content import values_of
from pinwheel_catalog.library.results import CheckRow
from pinwheel_catalog.library.rules import (
    Rules,
    command,
    faults_of,
    layers_that_hold,
    options_for_a_new_plan,
)
from pinwheel_catalog.lists.reading import SkuList
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.lists.rows.items import Item
from pinwheel_catalog.loads.candidates.brought import brought_load
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.option_sets import PROFILE_OPTIONS
from pinwheel_catalog.loads.request.options import HANDLING, OPTIONS
from pinwheel_catalog.mentions import Remark, flag_of
from pinwheel_catalog.solver.search import Memo
from pinwheel_catalog.store.library.profiles import Profile, folded
from pinwheel_catalog.store.library.specs import Content

# A list in other units rounds its figures.
_SAME_SIDE_MM, _SAME_WEIGHT = Fraction(1, 20), Fraction(1, 2000)
_OF_THE_BUILD = "box", "weight", "pallet", "gap", "pads", "pad_every", "pad_thickness", *HANDLING


class Verdict(NamedTuple):
    """Why a load needs attention, and the verb and options that mend it."""

    status: str
    problems: list[str]
    verb: str = ""
    options: Mapping[str, Any] = {}


class Checker:
    """Checks specs against today's profiles, and against a list's cartons if one is given."""

    def __init__(
        self, profiles: Mapping[str, Profile], library: str | None, skus: SkuList | None = None
    ) -> None:
        self._profiles, self._library, self._skus, self._memo = profiles, library, skus, Memo()
        self._items: dict[str, list[Item]] = {}
        for item in skus.items if skus else ():
            self._items.setdefault((item.sku or "").strip(), []).append(item)

    def skus_besides(self, known: set[str]) -> tuple[str, ...]:
        return tuple(sku for sku in self._items if sku and sku not in known)

    def check(self, row: Any, content: Content) -> CheckRow:
        request, sources = content.request, content.details["sources"]
        rules = Rules.of(request, sources, self._profiles.get(folded(row.profile or "")))
        exceptions = [it for it in PROFILE_OPTIONS if it in rules.typed] if rules.profile else []
        named = tuple(
            flag_of(name, None if request[name] is True else request[name]) for name in exceptions
        )
        try:
            carton = self._carton(row, request)
            verdict = self.verdict(content, rules, carton)
        except InputError as error:
            verdict = Verdict("changed", [f"It cannot be measured: {error}."])
        status, problems, verb, options = verdict
        cure = command(verb, row.sku, row.profile, options, self._library) if verb else None
        problems += [f"Its exceptions: {', '.join(named)}."] if named and problems else []
        problems += [f"To mend it: {cure}"] if cure else []
        return CheckRow(
            row.sku, row.profile, status, " ".join(problems), cure, named, (verb, options)
        )

    def verdict(self, content: Content, rules: Rules, carton: Mapping[str, Any]) -> Verdict:
        request = rules.request_for(content, carton)
        was, now = values_of(content), content.details["defaults"] | rules.options | dict(carton)
        of_the_build = ({name: it.get(name) for name in _OF_THE_BUILD} for it in (was, now))
        problems = [f"{change}." for change in changed_options(*of_the_build)]
        assert request.brought is not None
        load: Load | None
        try:  # The order of placing decides no limit, and takes time to check.
            load = brought_load(request, replace(request.brought, is_planned_anew=True))
        except InputError as error:
            load, faults = None, [f"It cannot be built: {Remark(error.problem)}."]
        else:
            faults = faults_of(load, self._memo, content)
        if not faults:
            return Verdict("changed", problems, "revise", carton) if problems else Verdict("ok", [])
        if load and (layers := layers_that_hold(load, self._memo, content)):
            return Verdict("exceeds", problems + faults, "revise", {**carton, "max_layers": layers})
        fits = load and (load.is_within_its_overhang or not request.options.refit)
        afresh = options_for_a_new_plan(rules, request, carton)
        return Verdict("exceeds" if fits else "no_longer_fits", problems + faults, "save", afresh)

    def _carton(self, row: Any, request: Mapping[str, Any]) -> dict[str, Any]:
        """Return the list's box and weight for a spec, as far as they differ from its own."""
        found = []
        for item in self._items.get(row.sku, ()):
            if not isinstance(item.carton, Carton):
                raise InputError(f"row {item.row.number} of the list is unreadable ({item.carton})")
            if item.carton.profile is None or folded(item.carton.profile) == folded(
                row.profile or ""
            ):
                found.append(dict(self._differences(item.carton, request)))
        if any(each != found[0] for each in found):
            raise InputError("the list has it several times, with different cartons")
        return found[0] if found else {}

    def _differences(self, carton: Carton, request: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
        assert self._skus is not None
        length, width, height, _ = parse_size(request["box"])
        ours = [length, width, height or Fraction(0)]
        theirs = [*carton.box.base, carton.box.height or ours[2]]
        may_lie = request.get("any_side") or request.get("mix_sides")
        pairs = zip(*((sorted(ours), sorted(theirs)) if may_lie else (ours, theirs)), strict=True)
        if any(abs(one - other) > _SAME_SIDE_MM for one, other in pairs):
            yield "box", typed_amount(theirs, MM_PER, carton.box.unit, "mm")
        kg = parse_weight(request["weight"], "weight") if "weight" in request else 0
        if carton.weight and abs(carton.weight - kg) > _SAME_WEIGHT * kg:
            yield "weight", OPTIONS["weight"].kind.write(carton.weight, [self._skus.weight_unit])
