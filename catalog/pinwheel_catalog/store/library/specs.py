"""The rows of specs and of their revisions."""

import json
from collections.abc import Iterator, Mapping, Sequence
from hashlib import sha256
from typing import Any, NamedTuple

from sqlalchemy import Connection

from pinwheel_catalog.errors import InputError, listed, quoted
from pinwheel_catalog.store.library import schema
from pinwheel_catalog.store.library.profiles import Profile, folded, nearest, now

_FIGURES = [each.name for each in schema.FIGURES]
_ROWS = """SELECT k.id AS spec_id, k.sku, p.name AS profile, k.revision AS current, k.retired_at,
       r.id AS revision_id, r.*
FROM spec_keys AS k JOIN revisions AS r ON r.spec_id = k.id
LEFT JOIN profiles AS p ON p.id = k.profile_id"""


class Content(NamedTuple):
    """What a revision says of a product and its load. `layers` and `boxes` are table rows."""

    name: str | None
    gtin: str | None
    figures: Mapping[str, Any]
    request: Mapping[str, Any]
    details: Mapping[str, Any]
    layers: Sequence[tuple[Any, ...]]
    boxes: Sequence[tuple[Any, ...]]

    @property
    def digest(self) -> str:
        parts = self.request, self.details, self.layers, self.boxes
        return sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


class Stamp(NamedTuple):
    """Who makes a change, and why."""

    by: str | None
    reason: str | None


def current_rows(
    connection: Connection, text: str = "", profile: Profile | None = None
) -> Sequence[Any]:
    """Return the current revision of each spec in use, or of those that contain every word."""
    words = folded(text).split()[:50]
    conditions = ["r.revision = k.revision AND k.retired_at IS NULL"]
    conditions += ["instr(k.search_text, ?)"] * len(words)
    conditions += [f"k.profile_id = {profile.key}"] if profile else []
    source = _ROWS.replace("AS k JOIN", "AS k NOT INDEXED CROSS JOIN")
    statement = f"{source} WHERE {' AND '.join(conditions)} ORDER BY k.sku, p.folded_name"
    return connection.exec_driver_sql(statement, tuple(words)).all()


def latest_rows(connection: Connection, sku: str) -> Sequence[Any]:
    """Return the latest revision of each of a SKU's specs, also of retired ones."""
    statement = f"{_ROWS} WHERE k.sku = ? AND r.revision = k.revision ORDER BY p.folded_name"
    return connection.exec_driver_sql(statement, (sku,)).all()


def latest_row(connection: Connection, sku: str, profile: Profile | None) -> Any:
    name = profile.name if profile else None
    return next((row for row in latest_rows(connection, sku) if row.profile == name), None)


def select_spec(connection: Connection | None, sku: str, profile: str | None) -> Any:
    """Return the latest revision of the spec that is meant. "" means the one with no profile."""
    rows = latest_rows(connection, sku) if connection else []
    if not rows:
        known = (
            connection.exec_driver_sql("SELECT sku FROM spec_keys").scalars() if connection else ()
        )
        cure = nearest(sku, known) or "`library save` stores one"
        raise InputError(f"the SKU {quoted(sku)} has no spec", "sku", cure=cure)
    if profile is None:
        found = [row for row in rows if row.retired_at is None] or rows
    else:
        found = [row for row in rows if folded(row.profile or "") == folded(profile)]
    if len(found) != 1:
        problem = "several specs" if found else f"no spec under the profile {quoted(profile)}"
        names = listed([quoted(row.profile) if row.profile else '""' for row in rows])
        cure = f"give [[profile]] one of its own: {names}"
        raise InputError(f"the SKU {quoted(sku)} has {problem}", "profile", cure=cure)
    return found[0]


def revision_rows(connection: Connection, spec_id: int | None) -> Iterator[Any]:
    """Yield one spec's revisions from the first, or those of all specs."""
    condition = "" if spec_id is None else f"WHERE k.id = {spec_id:d}"
    yield from connection.exec_driver_sql(f"{_ROWS} {condition} ORDER BY k.id, r.revision")


def retirements_of(connection: Connection, spec_id: int) -> Sequence[Any]:
    statement = "SELECT * FROM retirements WHERE spec_id = ? ORDER BY id"
    return connection.exec_driver_sql(statement, (spec_id,)).all()


def content_of(connection: Connection, row: Any) -> Content:
    def parts(table: str) -> list[tuple[Any, ...]]:
        statement = f"SELECT * FROM {table} WHERE revision_id = ? ORDER BY 2, 3"
        return [tuple(it)[1:] for it in connection.exec_driver_sql(statement, (row.revision_id,))]

    figures = {name: getattr(row, name) for name in _FIGURES}
    texts = json.loads(row.request), json.loads(row.details)
    return Content(
        row.name, row.gtin, figures, *texts, parts("revision_layers"), parts("revision_boxes")
    )


def add_revision(
    connection: Connection,
    sku: str,
    profile: Profile | None,
    latest: Any,
    content: Content,
    stamp: Stamp,
    changes: str,
) -> None:
    """Add the revision that follows `latest`, or a spec's first."""
    number = latest.revision + 1 if latest else 1
    words = folded(
        " ".join(filter(None, [sku, content.name, content.gtin, profile.name if profile else None]))
    )
    if latest:
        update = "UPDATE spec_keys SET revision = ?, search_text = ? WHERE id = ?"
        connection.exec_driver_sql(update, (number, words, spec_id := latest.spec_id))
    else:
        key = {"sku": sku, "profile_id": profile and profile.key, "search_text": words}
        spec_id = _inserted(connection, "spec_keys", key | {"revision": number})
    values = {"spec_id": spec_id, "revision": number, "name": content.name, "gtin": content.gtin}
    values |= {"saved_at": now(), "saved_by": stamp.by, "reason": stamp.reason, "changes": changes}
    values |= {name: json.dumps(getattr(content, name)) for name in ("request", "details")}
    revision_id = _inserted(
        connection, "revisions", {**values, **content.figures, "digest": content.digest}
    )
    for table, rows in (("revision_layers", content.layers), ("revision_boxes", content.boxes)):
        statement = f"INSERT INTO {table} VALUES ({revision_id:d}{', ?' * len(rows[0])})"
        connection.exec_driver_sql(statement, list(rows))


def set_retired(connection: Connection, latest: Any, stamp: Stamp, *, is_retired: bool) -> None:
    """Retire or restore a spec, and record that, unless it is so already."""
    if is_retired != (latest.retired_at is not None):
        update, at = "UPDATE spec_keys SET retired_at = ? WHERE id = ?", now()
        connection.exec_driver_sql(update, (at if is_retired else None, latest.spec_id))
        event = {"event": "retired" if is_retired else "restored", "changed_at": at}
        whose = {"spec_id": latest.spec_id, "revision": latest.revision, "changed_by": stamp.by}
        _inserted(connection, "retirements", {**event, **whose, "reason": stamp.reason})


def _inserted(connection: Connection, table: str, values: Mapping[str, Any]) -> int:
    statement = f"INSERT INTO {table} ({', '.join(values)}) VALUES ({', '.join('?' * len(values))})"
    return connection.exec_driver_sql(statement, tuple(values.values())).lastrowid
