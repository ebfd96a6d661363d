"""The library's verbs, for Python."""

from __future__ import annotations

import builtins
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

from pinwheel_catalog import limits
from pinwheel_catalog.errors import FileError, InputError
from pinwheel_catalog.files import shown
from pinwheel_catalog.inputs.numbers import Value
from pinwheel_catalog.inputs.units import SizeValue
from pinwheel_catalog.library.changes import changed_options
from pinwheel_catalog.library.checking import Checker
from pinwheel_catalog.library.keeper import Keeper, checked_options, option_names
from pinwheel_catalog.library.labels import parse_name, parse_text, stamp_of
from pinwheel_catalog.library.results import CheckRows, SpecPlan, SpecRow
from pinwheel_catalog.library.saving import Product, StaleError
from pinwheel_catalog.lists.reading import Reading, SkuList, read_sku_list
from pinwheel_catalog.loads.request.load_request import check_together
from pinwheel_catalog.loads.request.option_sets import PROFILE_OPTIONS
from pinwheel_catalog.loads.request.options import OPTIONS, LoadOptions
from pinwheel_catalog.loads.request.profiles import profile_named, profiles_in, request_under
from pinwheel_catalog.loads.request.sources import merged, written
from pinwheel_catalog.loads.stack import plan_with_catalog
from pinwheel_catalog.store.library import profiles, specs
from pinwheel_catalog.store.library.file import reading, writing
from pinwheel_catalog.store.library.profiles import Company, Profile

_READ_AT_ONCE = 100
_PICTURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}


class Library:
    """A company's profiles and approved loads, in one SQLite file.

    Without a `path` it is the file that PINWHEEL_LIBRARY names, or the user's own. Each call is one
    transaction, and only a call that writes creates the file. `db` is a catalog to plan with.

    Bad input raises InputError. A file that cannot be read or written raises FileError.
    """

    def __init__(
        self,
        path: os.PathLike[str] | str | None = None,
        *,
        db: os.PathLike[str] | str | None = None,
    ) -> None:
        self._keeper = Keeper.at(path, db)
        self.path = self._keeper.path

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Do nothing, since no file stays open between two calls."""

    def profile(self, name: str, *, unset: Iterable[str] = (), **options: Any) -> Profile:
        """Create or change a profile, and return it. `unset` names options to remove from it."""
        return change_profile(self.path, name, options, unset)[0]

    def profiles(self) -> builtins.list[Profile]:
        return list(profiles_in(self.path).values())

    def save(
        self,
        sku: str,
        box: SizeValue | None = None,
        pallet: SizeValue | None = None,
        *,
        profile: str | None = None,
        name: str | None = None,
        gtin: str | None = None,
        net_weight: Value | None = None,
        by: str | None = None,
        reason: str | None = None,
        force: bool = False,
        map: Mapping[str, str | int] | Iterable[str] | None = None,
        **options: Any,
    ) -> SpecPlan:
        """Plan or read a load as `stack` does, and store it as the SKU's next revision.

        Saving the same again adds no revision. A load that exceeds a limit needs `force`.
        """
        given = checked_options(options | {"pallet": pallet}, OPTIONS, "save")
        product = Product.parse(name, gtin, net_weight, given.get("weight_unit"))
        chosen, stamp = profile_named(profile, self.path), stamp_of(by, reason)
        report = plan_with_catalog(
            request_under(chosen, box, given | {"map": map}), self._keeper.db
        )
        return self._keeper.save(sku, chosen, report, product, stamp, force=force).as_plan()

    def show(
        self, sku: str, *, profile: str | None = None, revision: Value | None = None, **options: Any
    ) -> SpecPlan:
        """Return a stored load, with no search. `options` may give an order and a vehicle.

        `profile` is needed only if the SKU has several specs, and "" selects the one without any.
        """
        return self._keeper.show(sku, profile, revision, options).as_plan()

    def revise(
        self,
        sku: str,
        *,
        profile: str | None = None,
        name: str | None = None,
        gtin: str | None = None,
        net_weight: Value | None = None,
        by: str | None = None,
        reason: str | None = None,
        unset: Iterable[str] = (),
        force: bool = False,
        **options: Any,
    ) -> SpecPlan:
        """Save a spec's load again with these options and today's profile, keeping Ti and Hi."""
        product = Product.parse(name, gtin, net_weight, options.get("weight_unit"))
        stamp = stamp_of(by, reason)
        return self._keeper.revise(
            sku, profile, options, product, stamp, unset=unset, force=force
        ).as_plan()

    def list(
        self, text: str | None = None, *, profile: str | None = None
    ) -> builtins.list[SpecRow]:
        """Return the specs in use whose SKU, name, GTIN or profile has every word of `text`."""
        chosen, words = profile_named(profile, self.path), parse_text(text, "text") or ""
        with reading(self.path) as connection:
            rows = specs.current_rows(connection, words, chosen) if connection else []
        return [SpecRow.of(row) for row in rows]

    def history(self, sku: str, *, profile: str | None = None) -> builtins.list[SpecRow]:
        """Return a spec's revisions from the first, each with what changed in it."""
        with reading(self.path) as connection:
            latest = specs.select_spec(connection, parse_name(sku, "sku"), profile)
            assert connection is not None
            events, rows = specs.retirements_of(connection, latest.spec_id), []
            for row in specs.revision_rows(connection, latest.spec_id):
                later = [
                    f"{it.event.capitalize()} on {it.changed_at[:10]}"
                    + (f" ({it.reason})" if it.reason else "")
                    for it in events
                    if it.revision == row.revision
                ]
                rows.append(SpecRow.of(row, changes="; ".join([row.changes, *later])))
        return rows

    def retire(
        self,
        sku: str,
        *,
        profile: str | None = None,
        by: str | None = None,
        reason: str | None = None,
    ) -> SpecRow:
        """Take a spec out of the list. Its history stays, and saving it again restores it."""
        return retire(self.path, sku, profile, stamp_of(by, reason))

    def check(
        self,
        skus: os.PathLike[str] | str | None = None,
        *,
        profile: str | None = None,
        map: Mapping[str, str | int] | Iterable[str] = (),
        unit: str | None = None,
        weight_unit: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        sheet_name: str | None = None,
        progress: Callable[[float], None] = lambda share: None,
    ) -> CheckRows:
        """Measure every spec in use against its profile as it is today. Nothing is changed.

        `skus` is a list of cartons to compare them with, which is read as `batch` reads it.
        """
        how = Reading.parse(map, unit, weight_unit, decimal, encoding, sheet_name, self.path)
        return check(
            self._keeper, read_sku_list(Path(skus), how) if skus else None, profile, progress
        )

    def company(self, name: str, *, logo: os.PathLike[str] | str | None = None) -> Company:
        """Set the name and the logo for the sheets. Without a `logo`, the stored one stays."""
        return set_company(self.path, name, _picture(Path(logo)) if logo else None)

    def sheets(
        self,
        folder: os.PathLike[str] | str,
        *,
        profile: str | None = None,
        pdf: bool = False,
        progress: Callable[[float], None] = lambda share: None,
        **options: Any,
    ) -> builtins.list[Path]:
        """Write a sheet for each spec in use, and return the files. `options` are as for `show`."""
        from pinwheel_catalog.render.spec_sheets import write_sheets

        return write_sheets(self.path, Path(folder), profile, pdf, options, progress)


def change_profile(
    path: Path, name: str, given: Mapping[str, Any], unset: Iterable[str], seen: str | None = None
) -> tuple[Profile, list[str]]:
    """Return a profile as it is after the change, and what changed.

    `seen` is the profile's `version` when the user looked at it, or "" if there was none.
    """
    name, readers = parse_name(name, "name"), ("unit", "weight_unit")
    verb = "a profile, which holds nothing about one product or one order"
    typed = written(LoadOptions.parse(checked_options(given, [*PROFILE_OPTIONS, *readers], verb)))
    key = profiles.folded(name)

    def changed(old: Profile | None) -> dict[str, Any]:
        before = old.options if old else {}
        dropped = option_names(unset, PROFILE_OPTIONS)
        options = merged({it: value for it, value in before.items() if it not in dropped}, typed)
        check_together(LoadOptions.parse(options))
        return {it: options[it] for it in OPTIONS if it in options}

    old = profiles_in(path).get(key)
    if old is None and unset:
        profiles.profile_among(profiles_in(path), name)  # This raises, with the nearest names.
    if changed(old) == (old and old.options):
        assert old is not None
        return old, []
    with writing(path) as connection:
        options = changed(old := profiles.all_profiles(connection).get(key))
        changes = list(changed_options(old.options, options)) if old else ["Created"]
        if changes and seen not in (None, old.version if old else ""):
            raise StaleError("the profile has been changed meanwhile; look at it again", "name")
        if changes:
            profiles.add_change(connection, name, old, options, "; ".join(changes))
        return profiles.all_profiles(connection)[key], changes


def set_company(path: Path, name: str, logo: bytes | None) -> Company:
    name = parse_name(name, "name")
    if logo is not None and (not media_type_of(logo) or len(logo) > limits.LOGO_BYTES):
        megabytes = limits.LOGO_BYTES // 10**6
        raise InputError(f"the logo must be a PNG or JPEG of up to {megabytes} MB", "logo")
    with writing(path) as connection:
        old = profiles.company_of(connection)
        profiles.set_company(
            connection, company := Company(name, logo or (old and old.logo) or None)
        )
    return company


def retire(
    path: Path, sku: str, profile: str | None, stamp: specs.Stamp, based_on: int | None = None
) -> SpecRow:
    with reading(path) as connection:  # A wrong name must not create a library.
        specs.select_spec(connection, sku := parse_name(sku, "sku"), profile)
    with writing(path) as connection:
        latest = specs.select_spec(connection, sku, profile)
        if based_on not in (None, latest.revision):
            raise StaleError(
                f"the spec is at revision {latest.revision} by now; look at that first"
            )
        specs.set_retired(connection, latest, stamp, is_retired=True)
        return SpecRow.of(specs.select_spec(connection, sku, latest.profile or ""))


def check(
    keeper: Keeper,
    skus: SkuList | None,
    profile: str | None,
    progress: Callable[[float], None],
    text: str = "",
    at_most: int | None = None,
) -> CheckRows:
    """Check the specs in use, or the first few of those that `list` finds for a text."""
    if skus and "sku" not in skus.columns:
        raise InputError("the list has no column for the SKU; name it, as in [[map sku=1]]")
    with reading(keeper.path) as connection:
        if connection is None:
            raise FileError(f"there is no library at {shown(keeper.path)}")
        today = profiles.all_profiles(connection)
        rows = specs.current_rows(
            connection, text, profiles.profile_among(today, profile) if profile else None
        )
    checker, found = Checker(today, keeper.named, skus), CheckRows()
    for part in in_parts(keeper.path, rows[:at_most], progress):
        found += (checker.check(row, content) for row, content in part)
    found.without_spec = checker.skus_besides({row.sku for row in rows})
    return found


def in_parts(
    path: Path, rows: Sequence[Any], progress: Callable[[float], None]
) -> Iterator[list[tuple[Any, specs.Content]]]:
    """Read revisions, which never change, a few at a time, so that no writer is kept waiting."""
    for start in range(0, len(rows), _READ_AT_ONCE):
        with reading(path) as connection:
            assert connection is not None
            part = [
                (it, specs.content_of(connection, it)) for it in rows[start : start + _READ_AT_ONCE]
            ]
        yield part
        progress(min(1, (start + _READ_AT_ONCE) / len(rows)))


def media_type_of(picture: bytes) -> str | None:
    return next((kind for start, kind in _PICTURES.items() if picture.startswith(start)), None)


def _picture(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(limits.LOGO_BYTES + 1)
    except OSError as error:
        raise FileError(f"cannot read the logo {shown(path)}: {error.strerror}") from error
