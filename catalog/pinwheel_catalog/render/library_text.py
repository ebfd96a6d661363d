"""Specs and profiles in words."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.library.keeper import SpecReport
from pinwheel_catalog.library.results import CheckRows, Spec
from pinwheel_catalog.loads.request.options import OPTIONS
from pinwheel_catalog.render.words import Fact

STATUSES = {
    "ok": "ok",
    "changed": "changed",
    "exceeds": "exceeds a limit",
    "no_longer_fits": "no longer fits",
}


def spec_name(sku: str, profile: str | None) -> str:
    return f"{sku} for {profile}" if profile else sku


def revision_text(spec: Spec) -> str:
    by = f" by {spec.saved_by}" if spec.saved_by else ""
    return f"{spec.revision}, saved on {spec.saved_at[:10]}{by}"


def spec_heading(spec: Spec) -> str:
    product = " ".join(filter(None, [spec.sku, spec.name, spec.gtin and f"(GTIN {spec.gtin})"]))
    return f"{product}: revision {revision_text(spec)}"


def what_was_saved(saved: SpecReport) -> Iterator[str]:
    name, number = spec_name(saved.spec.sku, saved.spec.profile), saved.spec.revision
    if not saved.changes:
        yield f"Nothing changed, so {name} stays at revision {number}."
    else:
        yield f"Saved {name} as revision {number}."
        yield from (
            f"  {change}" for change in saved.changes if number > 1 or "First" not in change
        )


def option_facts(options: Mapping[str, Any]) -> list[Fact]:
    return [(OPTIONS[name].label, "yes" if it is True else str(it)) for name, it in options.items()]


def check_summary(rows: CheckRows) -> str:
    counts = Counter(row.status for row in rows)
    parts = [f"{counts[status]:,} {words}" for status, words in STATUSES.items() if counts[status]]
    text = f"{counted(len(rows), 'spec')}{': ' if parts else ''}{', '.join(parts)}."
    if missing := rows.without_spec:
        named = ", ".join([*missing[:5], "..."] if missing[5:] else missing)
        verb = "have" if missing[1:] else "has"
        text += f" {counted(len(missing), 'SKU')} of the list {verb} no spec: {named}"
    return text
