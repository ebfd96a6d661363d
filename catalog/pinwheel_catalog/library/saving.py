"""Adds a planned load to the library as a revision."""

from typing import Any, NamedTuple

from pinwheel_catalog.errors import InputError, blaming, quoted
from pinwheel_catalog.inputs.units import KG_PER, parse_unit, parse_weight
from pinwheel_catalog.library.changes import changes_between
from pinwheel_catalog.library.labels import parse_gtin, parse_text
from pinwheel_catalog.store.library import specs
from pinwheel_catalog.store.library.file import Transaction
from pinwheel_catalog.store.library.profiles import Profile
from pinwheel_catalog.store.library.specs import Content, Stamp


class StaleError(InputError):
    """The spec is no longer at the revision from which a change was made."""


class Product(NamedTuple):
    """What was given about the product. A value that was not is taken from the last revision."""

    given: dict[str, Any]

    @classmethod
    def parse(
        cls, name: object, gtin: object, net_weight: Any, weight_unit: str | None
    ) -> "Product":
        given: dict[str, Any] = {}
        if name is not None:
            given["name"] = parse_text(name, "name")
        if gtin is not None:
            given["gtin"] = parse_gtin(gtin)
        if net_weight is not None:
            with blaming("net_weight"):
                unit = parse_unit(weight_unit, KG_PER) or "kg"
                kg = parse_weight(net_weight, "net weight", unit=unit) if net_weight != "" else None
            given["net_weight"] = kg and float(kg)
        return cls(given)

    def applied(self, content: Content, latest: Any) -> Content:
        known = {
            it: getattr(latest, it, None) for it in ("name", "gtin", "net_weight")
        } | self.given
        net, gross = known["net_weight"], content.figures["box_weight"]
        if net and gross and net > gross:
            raise InputError(
                f"the net weight of {net:g} kg is more than the whole box's {gross:g} kg",
                "net_weight",
                cure="give [[net_weight]] the weight of one box's contents",
            )
        figures = {**content.figures, "net_weight": net}
        return content._replace(name=known["name"], gtin=known["gtin"], figures=figures)


def store(
    connection: Transaction,
    sku: str,
    profile: Profile | None,
    content: Content,
    product: Product,
    stamp: Stamp,
    based_on: int | None = None,
) -> list[str]:
    """Add a revision unless the latest one says the same, and return what changed.

    `based_on` is the revision that the user saw, or 0 if there was none. If another has been saved
    since, nothing is stored.
    """
    latest = specs.latest_row(connection, sku, profile)
    content, changes = product.applied(content, latest), ["First saved"]
    if latest:
        old = specs.content_of(connection, latest)
        changes = changes_between(old, content, has_profile=profile is not None)
    if changes and based_on not in (None, latest.revision if latest else 0):
        raise StaleError(
            f"{quoted(sku)} is at revision {latest.revision if latest else 0} by now",
            "sku",
            cure="look at that first, and then change it",
        )
    if changes:
        specs.add_revision(connection, sku, profile, latest, content, stamp, "; ".join(changes))
    if latest and latest.retired_at:
        specs.set_retired(
            connection, specs.latest_row(connection, sku, profile), stamp, is_retired=False
        )
        changes.append("It is in use again")
    return changes
