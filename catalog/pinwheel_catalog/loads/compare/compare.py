"""Plans one box on each of several pallets, or under each of several profiles."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

from pinwheel_catalog.errors import InputError, blaming, quoted
from pinwheel_catalog.inputs.pallets import PALLETS
from pinwheel_catalog.inputs.units import SizeValue, parse_size
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.loads.request.load_request import LoadRequest, check_together
from pinwheel_catalog.loads.request.options import OPTIONS, LoadOptions
from pinwheel_catalog.loads.request.profiles import profiles_in, request_under
from pinwheel_catalog.loads.request.sources import only_given, pallet_in
from pinwheel_catalog.loads.results.plan import StackPlan
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.loads.stack import plan_load
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.store.database import Database
from pinwheel_catalog.store.library.profiles import Profile, folded, profile_among

# A comma separates two pallets, unless it is the decimal mark of a size's side.
_SIDE = r"\d+(?:\.\d+|,\d(?!\d))?[a-z\" ]*?"
_PALLET = re.compile(rf"{_SIDE}(?:[x×*] ?{_SIDE})+(?=,|$)|[^,]+", re.IGNORECASE)


@dataclass(frozen=True)
class ComparedRow:
    """The load on one pallet or under one profile, without placements; or why there is none."""

    name: str
    error: str | None
    plan: StackPlan | None


class Compared(NamedTuple):
    """A row with its whole report. `choice` is the pallet and the profile that it was given."""

    name: str
    choice: dict[str, Any]
    error: str | None
    report: LoadReport | None

    def as_row(self) -> ComparedRow:
        plan = replace(self.report.with_placements(), placements=()) if self.report else None
        return ComparedRow(self.name, self.error and str(self.error), plan)


def compare(
    box: SizeValue | None = None,
    pallet: str | Iterable[SizeValue] | None = None,
    *,
    profile: str | Iterable[str] | None = None,
    library: os.PathLike[str] | str | None = None,
    db: os.PathLike[str] | str | None = None,
    progress: Callable[[float], None] | None = None,
    **options: Any,
) -> list[ComparedRow]:
    """Plan a box on each pallet, under each profile, or for each combination of both.

    `pallet` and `profile` are lists, or text with commas. With neither, every standard pallet is
    tried. `options` are those of `stack`, and the time limit is for each row.

    Raises:
        InputError: If a value cannot be read. A pallet that cannot take the box keeps its row.
    """
    if unknown := next((name for name in options if name not in (*OPTIONS, "map")), None):
        raise InputError(f"there is no option {quoted(unknown)}")
    given = options | {"box": box, "pallet": pallet, "profile": profile}
    return [each.as_row() for each in plan_each(given, library, db, progress)]


def plan_each(
    given: Mapping[str, Any],
    library: os.PathLike[str] | str | None,
    db: os.PathLike[str] | str | None,
    progress: Callable[[float], None] | None = None,
    check: Callable[[LoadRequest], None] | None = None,
) -> Iterator[Compared]:
    """Yield the rows. A server gives a `check` for each request, and then no file is opened."""
    shared = {name: it for name, it in given.items() if name not in ("pallet", "profile")}
    rows = _choices(given, library)
    check_together(LoadOptions.parse(only_given(shared) | {"layout": None, "refit": None}))
    if given.get("box"):
        with blaming("box"):
            parse_size(
                given["box"], unit=LoadOptions.parse({"unit": given.get("unit")}).unit or "mm"
            )
    with closing(Database(db)) as database:
        for at, (name, profile, pallet) in enumerate(rows):
            choice = {"pallet": pallet, "profile": profile and profile.name}
            try:
                request = request_under(
                    profile, None, shared | {"pallet": pallet}, opens_files=check is None
                )
            except InputError as error:
                if error.option in ("box", "layout"):  # No other row would fare better.
                    raise
                yield Compared(name, choice, error.remark, None)
                continue
            if check:
                check(request)
            try:
                budget = Budget(request.options.time_limit)
                report = plan_load(request, LayerFinder(database), budget, compare=True)
            except InputError as error:
                yield Compared(name, choice, error.remark, None)
            else:
                yield Compared(name, choice, None, report)
            if progress:
                progress((at + 1) / len(rows))


def _choices(
    given: Mapping[str, Any], library: os.PathLike[str] | str | None
) -> list[tuple[str, Profile | None, Any]]:
    pallets, names = given.get("pallet") or [], given.get("profile") or []
    known = profiles_in(library) if names else {}
    if isinstance(names, str):
        names = [names] if folded(names) in known else [it for it in names.split(",") if it.strip()]
    if isinstance(pallets, str):
        pallets = [each.strip() for each in _PALLET.findall(pallets) if each.strip()]
    profiles: list[Profile | None] = [profile_among(known, name.strip()) for name in names]
    rows = []
    every = [None] if profiles else [each.code for each in PALLETS]
    for profile, typed in product(profiles or [None], list(pallets) or every):
        pallet = pallet_in(only_given({"pallet": typed, "unit": given.get("unit")}))
        parts = profile and profile.name, pallet and (pallet.code or str(typed))
        rows.append((" on ".join(filter(None, parts)), profile, typed))
    return rows
