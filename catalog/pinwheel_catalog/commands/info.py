from pathlib import Path
from typing import Annotated

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.options import Format, flag


def info(
    check: Annotated[bool, flag("--check", "Verify the file and its content hash.")] = False,
    format: options.OutputFormat = Format.table,
    db: options.AnyDb = None,
) -> None:
    """Give the path, versions and counts of a catalog or a library.

    Example: pinwheel-catalog info --check
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.lookup.catalog import Catalog
    from pinwheel_catalog.render.exports.records import record
    from pinwheel_catalog.render.terminal.console import printable, say
    from pinwheel_catalog.render.terminal.tables import Column, print_facts, print_table
    from pinwheel_catalog.store.format import is_library
    from pinwheel_catalog.version import __version__

    if db and is_library(db):
        return _describe_library(db, check, format)
    with Catalog(db) as catalog:
        facts = catalog.info(check=check)
    if format is not Format.table:
        flat = record(facts)
        for group in ("patterns", "existing"):
            flat |= {f"{group}_{name}": count for name, count in flat.pop(group).items()}
        flat |= {name: flat.pop(name) for name in ("layers", "layer_boxes")}  # After older columns.
        common.print_result(facts, [flat], list(flat), format)
        return
    layers = f"{facts.layers:,}, for pallets of under {facts.layer_boxes + 1} box areas"
    print(printable(facts.path))
    print_facts(
        [
            ("Format", str(facts.format_version)),
            ("Built by", f"pinwheel-catalog {facts.software_version} (this is {__version__})"),
            ("Box limit", str(facts.max_boxes)),
            ("Best layers", layers if facts.layers else "none; `upgrade` or `build` stores them"),
            ("Content hash", str(facts.content_hash)),
            ("Source", str(facts.citation)),
            *(
                [("Check", "ok: the file is sound and its content matches the hash")]
                if check
                else []
            ),
        ]
    )
    say()
    counts = [(name, stored, facts.existing[name]) for name, stored in facts.patterns.items()]
    counts.append(("all", sum(facts.patterns.values()), sum(facts.existing.values())))
    print_table(
        [Column("Category"), Column("Patterns", right=True), Column("Exist at some β", right=True)],
        ([name, f"{stored:,}", f"{existing:,}"] for name, stored, existing in counts),
    )


def _describe_library(path: Path, check: bool, format: Format) -> None:
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.render.exports.records import field_names
    from pinwheel_catalog.render.terminal.console import printable
    from pinwheel_catalog.render.terminal.tables import print_facts
    from pinwheel_catalog.store.library.integrity import library_info

    facts = library_info(path, check=check)
    if format is not Format.table:
        return common.print_result(facts, [facts], field_names(facts), format)
    print(printable(facts.path))
    lines = [
        ("Library format", str(facts.format_version)),
        ("Profiles", f"{facts.profiles:,}"),
        ("Specs", f"{facts.specs:,} in use, and {facts.retired:,} retired"),
        ("Revisions", f"{facts.revisions:,}"),
    ]
    print_facts(lines + [("Check", "ok: the file is sound, and each revision is as saved")] * check)
