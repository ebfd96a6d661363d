from pathlib import Path
from typing import Annotated, Any

import typer

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.library import shared
from pinwheel_catalog.commands.load_options import with_load_options
from pinwheel_catalog.commands.options import Format, file_option
from pinwheel_catalog.loads.request.option_sets import PROFILE_OPTIONS
from pinwheel_catalog.loads.request.options import OPTIONS

_TAKEN = [*PROFILE_OPTIONS, "unit", "weight_unit"]


@with_load_options(
    _TAKEN,
    hidden=[name for name in OPTIONS if name not in _TAKEN],
    everyday="max_weight overhang interlock pallets_high vehicle library",
)
def profile(
    name: Annotated[str, typer.Argument(help="Such as the customer's.", metavar="NAME")],
    unset: shared.Unset = None,
    format: options.OutputFormat = Format.table,
    library: options.Library = None,
    **given: Any,
) -> None:
    """Create, change or print a customer's rules.

    Example: pinwheel-catalog library profile acme --pallet EUR --max-height 1650
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.library.library import change_profile
    from pinwheel_catalog.loads.request.doubts import doubts_about_options
    from pinwheel_catalog.render.library_text import option_facts
    from pinwheel_catalog.render.terminal.console import note, say
    from pinwheel_catalog.render.terminal.tables import print_facts
    from pinwheel_catalog.store.library.file import library_path

    found, changes = change_profile(path := library_path(library), name, given, unset or ())
    if format is Format.table:
        say(f"Profile {found.name}, last changed on {found.changed_at[:10]}", "bold")
        print_facts(option_facts(found.options) or [("Options", "none")])
    else:
        rows = [{"option": name, "value": value} for name, value in found.options.items()]
        common.print_result(found, rows, ["option", "value"], format)
    common.warn(doubts_about_options(given))
    if changes and changes != ["Created"]:
        note(f"Changed: {'; '.join(changes)}.", label="")
        note("`library check` finds the specs that this affects.")
    shared.note_library(path)


def profiles(format: options.OutputFormat = Format.table, library: options.Library = None) -> None:
    """List the profiles.

    Example: pinwheel-catalog library profiles
    """
    import json

    from pinwheel_catalog.commands import common
    from pinwheel_catalog.library.library import Library
    from pinwheel_catalog.render.exports.records import record
    from pinwheel_catalog.render.library_text import option_facts
    from pinwheel_catalog.render.terminal.console import note
    from pinwheel_catalog.render.terminal.tables import print_facts

    found = (opened := Library(library)).profiles()
    if format is not Format.table:
        flat = [record(each) | {"options": json.dumps(each.options)} for each in found]
        common.print_list(
            found if format is Format.json else flat, ["name", "options", "changed_at"], format
        )
    elif found:
        print_facts((it.name, "; ".join(map(": ".join, option_facts(it.options)))) for it in found)
    if not found:
        note(f"there is no profile in {opened.path}; `library profile NAME` creates one.")


def company(
    name: Annotated[str, typer.Argument(help="Your company's name.", metavar="NAME")],
    logo: Annotated[Path | None, file_option("FILE", "A PNG or JPEG, which is stored.")] = None,
    format: options.OutputFormat = Format.table,
    library: options.Library = None,
) -> None:
    """Set the name and the logo on your sheets.

    Example: pinwheel-catalog library company "Example Foods" --logo logo.png
    """
    import json

    from pinwheel_catalog.commands import common
    from pinwheel_catalog.library.library import Library
    from pinwheel_catalog.render.terminal.console import say

    found = (opened := Library(library)).company(name, logo=logo)
    row = {"name": found.name, "logo": found.logo is not None}
    if format is Format.table:
        say(f"Sheets are headed {found.name}, {'with' if found.logo else 'without'} a logo.")
    elif format is Format.json:
        print(json.dumps(row))
    else:
        common.print_list([row], list(row), format)
    shared.note_library(opened.path)
