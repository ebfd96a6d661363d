"""Options that several commands share. Values stay text, so that they are read exactly."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from pinwheel_catalog.commands.help import HelpedCommand
from pinwheel_catalog.errors import quoted


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


class Command(HelpedCommand):
    """A command that warns of a value which a later one replaces."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        options = [each for each in self.params if each.param_type_name == "option"]
        takes_one = {
            name: not each.multiple
            for each in options
            if not getattr(each, "is_flag", False)
            for name in each.opts
        }
        values: dict[str, str] = {}
        words = iter(args)
        for word in words:
            name, equals, value = word.partition("=")
            if name in takes_one:
                value = value if equals else next(words, "")
                if takes_one[name] and values.get(name, value) != value:
                    from pinwheel_catalog.render.terminal.console import note

                    ignored = f"{quoted(values[name])} is ignored for {quoted(value)}"
                    note(f"{name} is given twice, so {ignored}.", label="Warning")
                values[name] = value
        return super().parse_args(ctx, args)


def option(metavar: str, help: str, *names: str, topic: str | None = None) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel=topic)


def flag(name: str, help: str) -> Any:
    return typer.Option(name, help=help)


def file_option(metavar: str, help: str, *names: str, topic: str | None = None) -> Any:
    # Typer's own check would exit with 2; a file that cannot be read exits with 1.
    return typer.Option(*names, metavar=metavar, help=help, readable=False, rich_help_panel=topic)


_PALLET = option(
    "PALLET", "A code such as P1208 (see `pallets`), or a size such as 48x40in.", "--pallet"
)

DB_HELP = "A catalog to use instead of the shipped one."
OutputFormat = Annotated[Format, typer.Option("--format", help="How to print the result.")]
Db = Annotated[Path | None, file_option("FILE", DB_HELP)]
Library = Annotated[
    Path | None,
    file_option("FILE", "The library. Default: PINWHEEL_LIBRARY, or your own.", "--library"),
]
Profile = Annotated[str | None, option("NAME", "Start from a profile in the library.", "--profile")]
AnyDb = Annotated[
    Path | None, file_option("FILE", "Another catalog, or a library.", "--db", "--library")
]
Beta = Annotated[str | None, option("RATIO", "Box length over width: 3.5, 7/2 or 7:2.")]
BoxForBeta = Annotated[str | None, option("SIZE", "A box such as 400x300, instead of --beta.")]
BoxHeight = Annotated[
    str | None, option("LENGTH", "Say how it stacks. A third number in --box does the same.")
]
MaxHeight = Annotated[
    str | None, option("LENGTH", "The height limit, deck included. Default: 1800mm.")
]
Pallet = Annotated[str, _PALLET]
OptionalPallet = Annotated[str | None, _PALLET]
Limit = Annotated[str | None, option("N", "List at most this many.")]
Draw = Annotated[Path | None, file_option("FILE.svg", "Also write a drawing to this file.")]
LayerBoxes = Annotated[
    int | None,
    option("N", "Store the best layers up to this count, 0 to 100. Default: 76, or the box limit."),
]
Force = Annotated[bool, flag("--force", "Replace what is already there.")]

Unit = Annotated[
    str | None, option("NAME", "For bare lengths, and tables: mm, cm, m, in or ft. Default: mm.")
]
WeightUnit = Annotated[
    str | None, option("NAME", "For weights in tables: kg, g, t, lb or oz. Default: kg.")
]
NoWeights = Annotated[
    str | None,
    option("NAME", "Accepted as everywhere, though no weight is used here.", "--weight-unit"),
]
Box = Annotated[str, option("SIZE", "The box, such as 400x300, 40x30cm or 16x12in.")]
Overhang = Annotated[
    str,
    option("LENGTH", "Allowed past each edge, or 20x10 for ends and sides; negative for a margin."),
]
Gap = Annotated[str, option("LENGTH", "Clearance between neighbouring boxes.")]
TimeLimit = Annotated[str, option("SECONDS", "The longest that the search may take.")]
By = Annotated[str | None, option("NAME", "Who does this. Default: the login name.", "--by")]
Reason = Annotated[str | None, option("TEXT", "Why, for the history.", "--reason")]


def _reading(metavar: str, help: str, name: str) -> Any:
    return option(metavar, help, name, topic="Reading the list")


ListUnit = Annotated[
    str | None, _reading("NAME", "For the list's lengths with no unit. Default: mm.", "--unit")
]
ListWeightUnit = Annotated[
    str | None,
    _reading("NAME", "For the list's weights with no unit. Default: kg.", "--weight-unit"),
]
ListMap = Annotated[
    list[str] | None,
    _reading("ROLE=COLUMN", 'Name a column by heading or number: length="Outer L".', "--map"),
]
Decimal = Annotated[str | None, _reading("MARK", "The decimal mark: point or comma.", "--decimal")]
Encoding = Annotated[
    str | None, _reading("NAME", "The text encoding, such as cp1250.", "--encoding")
]
SheetName = Annotated[str | None, _reading("NAME", "The workbook's sheet to read.", "--sheet-name")]
LoadBox = Annotated[
    str | None, option("SIZE", "The box with its height last, such as 400x300x250.", "--box")
]
LayoutMap = Annotated[
    list[str] | None,
    option("ROLE=COLUMN", "Name a column of a table of positions: x=PosX.", "--map"),
]
SearchDb = Annotated[Path | None, file_option("FILE", DB_HELP, "--db", topic="Search")]
Pdf = Annotated[bool, flag("--pdf", "Write the sheets as PDF.")]
