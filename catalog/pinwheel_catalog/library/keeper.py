"""Shows, saves and revises specs, with the whole report that commands and pages draw from."""

import os
from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, NamedTuple

from pinwheel_catalog.errors import InputError, listed, quoted
from pinwheel_catalog.inputs.numbers import counted, parse_count
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.library.changes import exceptions_of
from pinwheel_catalog.library.checking import Checker
from pinwheel_catalog.library.content import content_for, report_of
from pinwheel_catalog.library.labels import parse_name
from pinwheel_catalog.library.results import Spec, SpecPlan
from pinwheel_catalog.library.rules import (
    Rules,
    command,
    faults_of,
    layers_that_hold,
    options_for_a_new_plan,
)
from pinwheel_catalog.library.saving import Product, store
from pinwheel_catalog.loads.request.option_sets import REVISE_OPTIONS, SHOW_OPTIONS
from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.loads.request.profiles import request_under
from pinwheel_catalog.loads.request.sources import OF_THE_RUN, only_given
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.loads.stack import plan_load, plan_with_catalog
from pinwheel_catalog.mentions import Remark, flag_of
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.store.database import Database
from pinwheel_catalog.store.library import specs
from pinwheel_catalog.store.library.file import Transaction, library_path, reading, writing
from pinwheel_catalog.store.library.profiles import (
    Company,
    Profile,
    all_profiles,
    company_of,
    folded,
)
from pinwheel_catalog.store.library.specs import Content, Stamp


class SpecReport(NamedTuple):
    """A revision with its load, the company for its sheet, and what a save has just changed."""

    spec: Spec
    report: LoadReport
    company: Company | None
    changes: tuple[str, ...] = ()
    own: Mapping[str, Any] = {}
    """The options of a stored revision that did not come from its profile."""

    def as_plan(self) -> SpecPlan:
        plan = self.report.with_placements()
        figures = {each.name: getattr(plan, each.name) for each in fields(plan)}
        return SpecPlan(**figures, spec=self.spec, changes=self.changes)


class Keeper(NamedTuple):
    """Works on the library at `path`. `named` is that path if a printed command must name it."""

    path: Path
    db: Path | None = None
    named: str | None = None

    @classmethod
    def at(
        cls, path: os.PathLike[str] | str | None, db: os.PathLike[str] | str | None = None
    ) -> "Keeper":
        return cls(library_path(path), Path(db) if db else None, os.fspath(path) if path else None)

    def show(
        self, sku: str, profile: str | None, revision: Any = None, given: Mapping[str, Any] = {}
    ) -> SpecReport:
        given = checked_options(given, SHOW_OPTIONS, "show, which never changes a load")
        with reading(self.path) as connection:
            row = specs.select_spec(connection, parse_name(sku, "sku"), profile)
            assert connection is not None
            if revision is not None:
                number = parse_count(revision, "revision", most=row.current)
                row = list(specs.revision_rows(connection, row.spec_id))[number - 1]
            return self.report_on(connection, row, given)

    def report_on(
        self, connection: Transaction, row: Any, given: Mapping[str, Any] = {}
    ) -> SpecReport:
        """Measure a stored revision, and warn where it exceeds its profile as that is today."""
        content, spec, profiles = (
            specs.content_of(connection, row),
            Spec.of(row),
            all_profiles(connection),
        )
        risks = []
        if spec.state != "current":
            words = f"Revision {spec.revision} is {spec.state}, and is not to be built."
            risks.append(Remark(words, for_reader=""))  # The sheet has its own mark for this.
        rules = Rules.of(
            content.request, content.details["sources"], profiles.get(folded(row.profile or ""))
        )
        if rules.profile and rules.options != content.request:
            try:
                problems = Checker(profiles, self.named).verdict(content, rules, {}).problems
            except InputError as error:
                problems = [f"{Remark(error.problem)}."]
            lead = "The load does not meet its profile as that is today."
            risks += [Remark(" ".join([lead, *problems]))] if problems else []
        report = report_of(content, given, row.profile, tuple(risks))
        if row.profile and (exceptions := exceptions_of(content)):
            named = listed([f"[[{name}]]" for name in exceptions])
            note = Remark(f"This spec's exceptions to its profile are {named}.")
            report = replace(report, plan=replace(report.plan, notes=(*report.plan.notes, note)))
        sources = content.details["sources"]
        own = {name: it for name, it in content.request.items() if sources.get(name) != "profile"}
        return SpecReport(spec, report, company_of(connection), own=own)

    def save(
        self,
        sku: str,
        profile: Profile | None,
        report: LoadReport,
        product: Product,
        stamp: Stamp,
        *,
        force: bool = False,
        based_on: int | None = None,
    ) -> SpecReport:
        """Store a load that was planned or read under this profile."""
        sku, options = parse_name(sku, "sku"), report.request.options
        if not force and (faults := faults_of(report.load, {})):
            problem = f"the load was not saved, because it exceeds its limits. {' '.join(faults)}"
            raise InputError(f"{problem} To save it all the same, add [[force]]", "force")
        typed = {"box", *options.typed} - options.inherited
        content = content_for(report, Rules({}, profile, {}).sources(typed))
        product.applied(content, None)  # A refusal must not leave a new, empty library behind.
        with writing(self.path) as connection:
            changes = store(connection, sku, profile, content, product, stamp, based_on)
            row = specs.latest_row(connection, sku, profile)
            return SpecReport(Spec.of(row), report, company_of(connection), tuple(changes))

    def revise(
        self,
        sku: str,
        profile: str | None,
        given: Mapping[str, Any],
        product: Product,
        stamp: Stamp,
        *,
        unset: Iterable[str] = (),
        force: bool = False,
        based_on: int | None = None,
    ) -> SpecReport:
        """Save the current load again, for another carton or under today's profile."""
        given = checked_options(given, ["box", *REVISE_OPTIONS], "revise, which keeps the pattern")
        with reading(self.path) as connection:
            row = specs.select_spec(connection, parse_name(sku, "sku"), profile)
            assert connection is not None
            old, today = (
                specs.content_of(connection, row),
                all_profiles(connection).get(folded(row.profile or "")),
            )
        is_stale = based_on not in (None, row.revision)  # It may repeat what was done already.
        dropped = option_names(
            unset, OPTIONS if is_stale else [it for it in old.request if it != "box"]
        )
        rules = Rules.of(old.request, old.details["sources"], today, dropped)
        request, given = rules.request_for(old, given), rules.lasting(old, given)
        with closing(Database(self.db)) as database:
            report = plan_load(request, LayerFinder(database), Budget(request.options.time_limit))
        if not force and (faults := faults_of(report.load, {}, old)):
            cures = self._cures(row, old, rules, report, given)
            raise InputError(
                f"{quoted(row.sku)} was not revised. {' '.join(faults)} {cures}", "force"
            )
        sources = rules.sources(given)
        content = content_for(report, sources)
        if [it[:2] for it in content.layers] == [
            it[:2] for it in old.layers
        ] and content.boxes == old.boxes:
            # The boxes have not moved, so what the search knew of them still holds.
            search = {
                **content.details["search"],
                **{it: old.details["search"][it] for it in ("notation", "category")},
            }
            content = content._replace(details={**content.details, "search": search})
        with writing(self.path) as connection:
            seen = row.revision if based_on is None else based_on
            changes = store(connection, row.sku, today, content, product, stamp, seen)
            row = specs.latest_row(connection, row.sku, today)
            saved = self.report_on(
                connection,
                row,
                {it: given[it] for it in given.keys() & set(OF_THE_RUN)},
            )
        notes = dict.fromkeys([*report.plan.notes, *saved.report.plan.notes])
        shown = replace(saved.report, plan=replace(saved.report.plan, notes=tuple(notes)))
        return saved._replace(report=shown, changes=tuple(changes))

    def _cures(
        self, row: Any, old: Content, rules: Rules, report: LoadReport, given: Mapping[str, Any]
    ) -> str:
        """Offer fewer layers if that mends a load, and say what a new plan would hold."""
        cures, fewer = [], 0
        if layers := layers_that_hold(report.load, {}, old):
            fewer = sum(map(len, report.load.layers[:layers]))
            cures.append(f"With [[max_layers {layers}]] it holds {counted(fewer, 'box')}")
        options = options_for_a_new_plan(rules, report.request, given)
        try:
            plan = plan_with_catalog(
                request_under(rules.profile, options["box"], options), self.db
            ).plan
        except InputError as error:
            cures += [] if fewer else [f"No new plan was found either: {error.problem}"]
        else:
            line = command("save", row.sku, row.profile, options, self.named)
            holds = f"{counted(plan.boxes, 'box')} ({plan.boxes_per_layer} × {plan.layers})"
            cures += [f"A new plan would hold {holds}: {line}"] if plan.boxes > fewer else []
        return ". ".join(cures)


def checked_options(given: Mapping[str, Any], allowed: Iterable[str], verb: str) -> dict[str, Any]:
    """Return the options that were given, or refuse one that this verb does not take."""
    if unknown := next((name for name in given if name not in ("box", *OPTIONS)), None):
        raise InputError(f"there is no option {quoted(unknown)}")
    found = only_given(given)
    if stray := next((name for name in found if name not in allowed), None):
        raise InputError(f"[[{stray}]] is not for {verb}", stray, cure="drop it")
    return found


def option_names(typed: Iterable[str], known: Iterable[str]) -> list[str]:
    """Read the names of options that are to be unset, as max-height or max_height."""
    typed, known = [typed] if isinstance(typed, str) else typed, list(known)
    names = [each.strip().lstrip("-").replace("-", "_").lower() for each in typed]
    if stray := next((name for name in names if name not in known), None):
        offered = ", ".join(flag_of(name)[2:] for name in known) or "none"
        raise InputError(
            f"cannot unset {quoted(stray)}; the options that are set: {offered}", "unset"
        )
    return names
